// Words that one side has moved into a block that is in conflict. The app sees them in only one version, as if they were new.
// But they have left their old place, so an answer without them would remove words that neither side has deleted.

import type { Node } from "prosemirror-model"
import { EXACT } from "../compare/equivalence.ts"
import { isBlank, wordsIn } from "../compare/tokens.ts"
import { Placed } from "../compare/tree.ts"
import { keysOf, type Word, wordsOf } from "../compare/words.ts"
import { isTablePart } from "../host/structure.ts"
import { obtain } from "../memo.ts"
import { mapVersions, otherSide, SIDES, type Side, type Versions } from "./chunks.ts"
import type { Merge } from "./session.ts"

type Blocks = readonly Node[]

/** A word, alone or with the two tokens after it. One that each version has just once is the same text in all of them. */
type Phrase = Word[]

const textBlocksIn = (block: Placed): Placed[] =>
  block.node.inlineContent ? [block] : block.children.flatMap(textBlocksIn)

const tokensIn = (node: Node): Word[] =>
  wordsOf(textBlocksIn(new Placed(EXACT, node))).filter(({ key }) => !isBlank(key))

const textOf = (phrase: Phrase): string => keysOf(phrase).join(" ")

const phrasesOf = (tokens: readonly Word[]): Phrase[] =>
  tokens.flatMap((token, index) => {
    if (token.isText && wordsIn(token.key).length === 0) return []
    return index + 3 > tokens.length ? [[token]] : [[token], tokens.slice(index, index + 3)]
  })

function countPhrases(blocks: Blocks): Map<string, number> {
  const counts = new Map<string, number>()
  for (const text of blocks.flatMap((node) => phrasesOf(tokensIn(node)).map(textOf)))
    counts.set(text, (counts.get(text) ?? 0) + 1)
  return counts
}

/** The part of a node from the first of some tokens to the last, with the punctuation that touches those. */
function cutAround(node: Node, tokens: readonly Word[], some: ReadonlySet<Word>): Node {
  const own = tokens.filter((token) => some.has(token))
  const from = tokens.reduceRight((at, token) => (token.to === at ? token.from : at), (own[0] as Word).from)
  const to = tokens.reduce((at, token) => (token.from === at ? token.to : at), (own.at(-1) as Word).to)
  return node.cut(from, to)
}

/** Adds the moved words that an answer lacks, in a block after it. `conflicts` are all those that the app is asked about. */
export function keepingMovedWords(
  { roles, ask }: Pick<Merge, "roles" | "ask">,
  docs: Versions<Node>,
  conflicts: readonly Versions<Blocks>[],
): Merge["ask"] {
  const shown = mapVersions(docs, (_, version) => conflicts.flatMap((blocks) => blocks[version]))
  const counts = new Map<Blocks, Map<string, number>>()
  const countIn = (blocks: Blocks, phrase: Phrase): number =>
    obtain(counts, blocks, countPhrases).get(textOf(phrase)) ?? 0

  function leftOut(node: Node, side: Side, answer: Blocks): Node[] {
    const tokens = tokensIn(node)
    const moved = phrasesOf(tokens).filter(
      (phrase) =>
        countIn(shown.base, phrase) + countIn(shown[otherSide(side)], phrase) === 0 &&
        Object.values(docs).every(({ children }) => countIn(children, phrase) === 1),
    )
    // An answer that has some of them has dealt with them.
    if (moved.length === 0 || moved.some((phrase) => countIn(answer, phrase) > 0)) return []
    return [isTablePart(roles, node.type) ? node : cutAround(node, tokens, new Set(moved.flat()))]
  }

  return (blocks) => {
    const answer = ask(blocks)
    return (
      answer && [...answer, ...SIDES.flatMap((side) => blocks[side].flatMap((node) => leftOut(node, side, answer)))]
    )
  }
}
