// Words that both sides have moved. Each has added them at a place of its own, so a merge has them twice.

import type { Node } from "prosemirror-model"
import { Transform } from "prosemirror-transform"
import { countEach } from "../../align/counts.ts"
import { sentencesIn } from "../../compare/diff.ts"
import type { Placed } from "../../compare/tree.ts"
import { keysOf, type Word, wordsOf } from "../../compare/words.ts"
import type { Roles } from "../../host/roles.ts"
import { isTablePart } from "../../host/structure.ts"
import { mapVersions, type Versions } from "../chunks.ts"
import { countPhrases, type Phrase, phrasesIn, textBlocksIn } from "./phrases.ts"

type Blocks = readonly Node[]

/** Gives the phrases that each version has once, and a merge more often. The app already hears of those in its conflicts. */
export function doubleFinder(
  roles: Roles,
  docs: Versions<Node>,
): (merged: Blocks, conflicts: readonly Versions<Blocks>[]) => Set<string> {
  const all = mapVersions(docs, textBlocksIn)
  const texts = Object.values(all).map((blocks) => new Set(blocks.map(({ node }) => node.textContent)))
  const isChanged = ({ node }: Placed): boolean => texts.some((own) => !own.has(node.textContent))
  const countChanged = (blocks: readonly Placed[]): Map<string, number> => countPhrases(roles, blocks.filter(isChanged))
  const phrases = all.base.filter(isChanged).flatMap((block) => phrasesIn(roles, block))
  const counts = [countEach(phrases.map(({ text }) => text)), countChanged(all.mine), countChanged(all.theirs)]
  const singles = phrases.filter(({ text }) => counts.every((own) => own.get(text) === 1))
  // A word by itself may well have been typed twice, unless the document has it nowhere else.
  const isTelling = ({ text, tokens }: Phrase): boolean =>
    tokens.length > 1 ||
    !all.base.some(
      (block) => !isChanged(block) && block.node.textContent.includes(text) && countPhrases(roles, [block]).has(text),
    )
  return (merged, conflicts) => {
    const standing = countChanged(merged.flatMap(textBlocksIn))
    const disputed = countChanged(conflicts.flatMap(({ mine, theirs }) => [...mine, ...theirs]).flatMap(textBlocksIn))
    const doubles = singles.filter(({ text }) => (standing.get(text) ?? 0) > 1 && !disputed.has(text))
    return new Set(doubles.filter(isTelling).map(({ text }) => text))
  }
}

/** The sentences and lines that have one of some phrases, by their content. Each has what to delete to be rid of it. */
function sentencesWith(roles: Roles, doc: Node, texts: ReadonlySet<string>): Map<string, [from: number, to: number]> {
  const found = new Map<string, [number, number]>()
  for (const block of textBlocksIn(doc)) {
    const { node, pos, end } = block
    const tokens = phrasesIn(roles, block).flatMap(({ text, tokens }) => (texts.has(text) ? tokens : []))
    const words = tokens.length > 0 ? wordsOf([block]) : []
    for (const { from, to } of sentencesIn(keysOf(words))) {
      const [first, last, before, after] = [words[from] as Word, words[to - 1] as Word, words[from - 1], words[to]]
      if (!tokens.some((token) => first.from <= token.from && token.to <= last.to)) continue
      const key = JSON.stringify(node.content.cut(first.from - pos - 1, last.to - pos - 1))
      if (!before && !after && !isTablePart(roles, node.type)) found.set(key, [pos, end])
      else found.set(key, before ? [before.from, last.to] : [first.from, (after ?? last).to])
    }
  }
  return found
}

/** Takes the doubled sentences that are the same on both sides out of theirs, so that the person's place wins. */
export function withoutDoubles(roles: Roles, docs: Versions<Node>, doubles: ReadonlySet<string>): Versions<Node> {
  const mine = sentencesWith(roles, docs.mine, doubles)
  const tr = new Transform(docs.theirs)
  for (const [key, [from, to]] of sentencesWith(roles, docs.theirs, doubles))
    if (mine.has(key)) tr.deleteRange(tr.mapping.map(from), tr.mapping.map(to))
  return { ...docs, theirs: tr.doc }
}
