// A sentence that both sides have moved. Each has added it at a place of its own, so a merge would have it twice.

import { Fragment, type Node } from "prosemirror-model"
import { Transform } from "prosemirror-transform"
import { sentencesIn } from "../compare/diff.ts"
import { EXACT } from "../compare/equivalence.ts"
import { wordsIn } from "../compare/tokens.ts"
import { Placed } from "../compare/tree.ts"
import { keysOf, type Word, wordsOf } from "../compare/words.ts"
import type { Roles } from "../host/roles.ts"
import { isTablePart } from "../host/structure.ts"
import { obtain } from "../memo.ts"
import { mapVersions, type Versions } from "./chunks.ts"

/** A merge in which both versions of each conflict stay. */
export interface Attempt {
  docs: Versions<Node>
  blocks: Node[]
  conflicts: Versions<readonly Node[]>[]
}

/** What to delete to be rid of a sentence. */
type Cut = [from: number, to: number]

/** For each sentence, where theirs has it, and how often some blocks have it. */
type CountSentences = (blocks: readonly Node[]) => { cut: Cut; count: number }[]

/** Anything shorter may well have been typed twice. */
const MIN_WORDS = 3

interface TextBlock {
  node: Node
  pos: number
  text: string
}

function textBlocksIn(content: Fragment): TextBlock[] {
  const blocks: TextBlock[] = []
  content.descendants((node, pos) => {
    if (node.inlineContent) blocks.push({ node, pos, text: node.textContent })
    return !node.inlineContent
  })
  return blocks
}

/** The sentences and lines of some text blocks, by their content. */
function sentencesOf(roles: Roles, blocks: readonly TextBlock[]): Map<string, Cut[]> {
  const found = new Map<string, Cut[]>()
  for (const { node, pos } of blocks) {
    const words = wordsOf([new Placed(EXACT, node, pos)])
    for (const { from, to, text } of sentencesIn(keysOf(words))) {
      if (wordsIn(text).length < MIN_WORDS) continue
      const [first, last, before, after] = [words[from] as Word, words[to - 1] as Word, words[from - 1], words[to]]
      const key = JSON.stringify(node.content.cut(first.from - pos - 1, last.to - pos - 1))
      const isAll = !before && !after && !isTablePart(roles, node.type)
      const cut: Cut = before ? [before.from, last.to] : [first.from, (after ?? last).to]
      obtain(found, key, () => []).push(isAll ? [pos, pos + node.nodeSize] : cut)
    }
  }
  return found
}

/** It counts the sentences that the changed blocks of each version have once. */
export function sentenceCounter(roles: Roles, docs: Versions<Node>): CountSentences {
  const all = mapVersions(docs, ({ content }) => textBlocksIn(content))
  const texts = Object.values(all).map((blocks) => new Set(blocks.map(({ text }) => text)))
  const isChanged = ({ text }: TextBlock): boolean => !texts.every((own) => own.has(text))
  const versions = mapVersions(all, (blocks) => sentencesOf(roles, blocks.filter(isChanged)))
  const single = [...versions.theirs].filter(([key]) =>
    Object.values(versions).every((own) => own.get(key)?.length === 1),
  )
  return (blocks) => {
    const merged = sentencesOf(roles, single.length > 0 ? textBlocksIn(Fragment.from(blocks)).filter(isChanged) : [])
    return single.map(([key, [cut]]) => ({ cut: cut as Cut, count: merged.get(key)?.length ?? 0 }))
  }
}

/** Merges again with the doubled sentences taken out of theirs, so that the person's place wins. */
export function withoutDoubles(
  countIn: CountSentences,
  first: Attempt,
  attempt: (docs: Versions<Node>) => Attempt,
): Attempt {
  // An answer to a conflict may remove the copy that is in it.
  function standing({ blocks, conflicts }: Attempt, times: number): Cut[] {
    const disputed = countIn(conflicts.flatMap(({ mine, theirs }) => [...mine, ...theirs]))
    return countIn(blocks).flatMap(({ cut, count }, index) => (count === times && !disputed[index]?.count ? [cut] : []))
  }
  const doubles = standing(first, 2)
  if (doubles.length === 0) return first
  const tr = new Transform(first.docs.theirs)
  for (const [from, to] of doubles) tr.deleteRange(tr.mapping.map(from), tr.mapping.map(to))
  const second = attempt({ ...first.docs, theirs: tr.doc })
  const singles = new Set(standing(second, 1))
  return doubles.every((cut) => singles.has(cut)) ? second : first
}
