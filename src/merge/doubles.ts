// A sentence that both sides have moved. Each has added it at a place of its own, so a merge would have it twice.

import type { Node } from "prosemirror-model"
import { Transform } from "prosemirror-transform"
import { sentencesIn } from "../compare/diff.ts"
import { EXACT } from "../compare/equivalence.ts"
import { wordsIn } from "../compare/tokens.ts"
import { Placed, textBlocksIn } from "../compare/tree.ts"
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

/** Anything shorter may well have been typed twice. */
const MIN_WORDS = 3

const textBlocksOf = (nodes: readonly Node[]): Placed[] =>
  nodes.flatMap((node) => textBlocksIn(new Placed(EXACT, node)))

/** The sentences and lines of some text blocks, by their content. */
function sentencesOf(roles: Roles, blocks: readonly Placed[]): Map<string, Cut[]> {
  const found = new Map<string, Cut[]>()
  for (const block of blocks) {
    const { node, pos, end } = block
    const words = wordsOf([block])
    for (const { from, to, text } of sentencesIn(keysOf(words))) {
      if (wordsIn(text).length < MIN_WORDS) continue
      const [first, last, before, after] = [words[from] as Word, words[to - 1] as Word, words[from - 1], words[to]]
      const key = JSON.stringify(node.content.cut(first.from - pos - 1, last.to - pos - 1))
      const isAll = !before && !after && !isTablePart(roles, node.type)
      const cut: Cut = before ? [before.from, last.to] : [first.from, (after ?? last).to]
      obtain(found, key, () => []).push(isAll ? [pos, end] : cut)
    }
  }
  return found
}

/** Merges again with such sentences taken out of theirs, so that the person's place wins. */
export function withoutDoubles(roles: Roles, first: Attempt, attempt: (docs: Versions<Node>) => Attempt): Attempt {
  const { docs } = first
  const all = mapVersions(docs, (doc) => textBlocksOf([doc]))
  const texts = Object.values(all).map((blocks) => new Set(blocks.map(({ node }) => node.textContent)))
  const changedIn = (blocks: readonly Placed[]): Map<string, Cut[]> =>
    sentencesOf(
      roles,
      blocks.filter(({ node }) => !texts.every((own) => own.has(node.textContent))),
    )
  const [versions, merged] = [mapVersions(all, changedIn), changedIn(textBlocksOf(first.blocks))]
  const disputed = sentencesOf(roles, textBlocksOf(first.conflicts.flatMap(({ mine, theirs }) => [...mine, ...theirs])))
  const doubles = [...versions.theirs].filter(
    ([key]) =>
      merged.get(key)?.length === 2 &&
      !disputed.has(key) &&
      Object.values(versions).every((own) => own.get(key)?.length === 1),
  )
  if (doubles.length === 0) return first

  const tr = new Transform(docs.theirs)
  for (const [from, to] of doubles.flatMap(([, cuts]) => cuts)) tr.deleteRange(tr.mapping.map(from), tr.mapping.map(to))
  const second = attempt({ ...docs, theirs: tr.doc })
  const left = changedIn(textBlocksOf(second.blocks))
  const isBetter = second.conflicts.length <= first.conflicts.length
  return isBetter && doubles.every(([key]) => left.get(key)?.length === 1) ? second : first
}
