// Words that one side has moved into a block that is in conflict. The app sees them in only one version, as if they were new.
// But they have left their old place, so an answer without them would remove words that neither side has deleted.

import type { Node } from "prosemirror-model"
import type { Word } from "../../compare/words.ts"
import { isTablePart } from "../../host/structure.ts"
import { obtain } from "../../memo.ts"
import { mapVersions, otherSide, SIDES, type Side, type Versions } from "../chunks.ts"
import type { Merge } from "../session.ts"
import { countPhrases, type Phrase, phrasesIn, textBlocksIn, tokensIn } from "./phrases.ts"

type Blocks = readonly Node[]

/** The part of a node from the first of some tokens to the last, with the punctuation that touches those. */
function cutAround(node: Node, tokens: readonly Word[], some: readonly Word[]): Node {
  const from = tokens.reduceRight((at, token) => (token.to === at ? token.from : at), (some[0] as Word).from)
  const end = some.reduce((at, { to }) => Math.max(at, to), 0)
  const to = tokens.reduce((at, token) => (token.from === at ? token.to : at), end)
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
  const countIn = (blocks: Blocks, { text }: Phrase): number =>
    obtain(counts, blocks, () => countPhrases(roles, blocks.flatMap(textBlocksIn))).get(text) ?? 0

  function leftOut(node: Node, side: Side, answer: Blocks): Node[] {
    const blocks = textBlocksIn(node)
    const moved = blocks
      .flatMap((block) => phrasesIn(roles, block))
      .filter(
        (phrase) =>
          countIn(shown.base, phrase) + countIn(shown[otherSide(side)], phrase) === 0 &&
          Object.values(docs).every(({ children }) => countIn(children, phrase) === 1),
      )
    // An answer that has some of them has dealt with them.
    if (moved.length === 0 || moved.some((phrase) => countIn(answer, phrase) > 0)) return []
    const [all, some] = [blocks.flatMap((block) => tokensIn(roles, block)), moved.flatMap(({ tokens }) => tokens)]
    return [isTablePart(roles, node.type) ? node : cutAround(node, all, some)]
  }

  return (blocks) => {
    const answer = ask(blocks)
    return (
      answer && [...answer, ...SIDES.flatMap((side) => blocks[side].flatMap((node) => leftOut(node, side, answer)))]
    )
  }
}
