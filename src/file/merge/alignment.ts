// What has become of each block of the base on one side.

import type { Node } from "prosemirror-model"
import { mapVersions, type Versions } from "../../align/chunks.ts"
import { type Difference, differences } from "../../align/differences.ts"
import { pairUp } from "../../update/pairs.ts"
import type { Merge } from "./session.ts"

/** Both lists go by the indexes of the base. */
export interface Alignment {
  /** The block as it is on this side, unless it was deleted. */
  partners: (Node | undefined)[]
  /** The new blocks before it. One more entry has those at the end. */
  inserted: Node[][]
}

const blockDifferences = ({ keyOf }: Merge, olds: readonly Node[], news: readonly Node[]): Difference[] =>
  differences(olds, news, {
    isSame: (old, next) => old.eq(next) || keyOf(old) === keyOf(next),
    oldKey: keyOf,
    newKey: keyOf,
  })

function pairsIn(
  base: readonly Node[],
  side: readonly Node[],
  { from, to, start, end }: Difference,
): [number, number][] {
  // One block in the place of another stands for it, however unlike they are.
  if (to - from === 1 && end - start === 1) return [[from, start]]
  return pairUp(base.slice(from, to), side.slice(start, end)).map(([old, next]) => [from + old, start + next])
}

export function align(merge: Merge, base: readonly Node[], side: readonly Node[]): Alignment {
  const alignment: Alignment = { partners: [], inserted: [] }
  let taken = 0
  function pair(old: number, next: number): void {
    alignment.inserted[old] = side.slice(taken, next)
    alignment.partners[old] = side[next]
    taken = next + 1
  }
  let [old, next] = [0, 0]
  const atEnd = { from: base.length, to: base.length, start: side.length, end: side.length }
  for (const difference of [...blockDifferences(merge, base, side), atEnd]) {
    while (old < difference.from) pair(old++, next++)
    for (const indexes of pairsIn(base, side, difference)) pair(...indexes)
    old = difference.to
    next = difference.end
  }
  pair(base.length, side.length)
  return alignment
}

/** The indexes of the blocks that a side lacks where they were, and of those that it has anew, by their keys. */
function changedOn(
  merge: Merge,
  base: readonly Node[],
  side: readonly Node[],
): Record<"gone" | "come", Map<string, number>> {
  const [gone, come] = [new Map<string, number>(), new Map<string, number>()]
  for (const { from, to, start, end } of blockDifferences(merge, base, side)) {
    for (let index = from; index < to; index++) gone.set(merge.keyOf(base[index] as Node), index)
    for (let index = start; index < end; index++) come.set(merge.keyOf(side[index] as Node), index)
  }
  return { gone, come }
}

/** Where one side has moved a block that the other has edited, all three get the edit. Only the move is then left to merge. */
export function withMovedEdits(merge: Merge, given: Versions<readonly Node[]>): Versions<readonly Node[]> {
  const lists = mapVersions(given, (blocks) => [...blocks])
  const changes = { mine: changedOn(merge, given.base, given.mine), theirs: changedOn(merge, given.base, given.theirs) }
  for (const [mover, editor] of [
    ["mine", "theirs"],
    ["theirs", "mine"],
  ] as const) {
    const { gone, come } = changes[editor]
    let alignment: Alignment | undefined
    for (const [key, index] of changes[mover].gone) {
      const place = changes[mover].come.get(key)
      if (place === undefined || gone.get(key) !== index || come.has(key)) continue
      alignment ??= align(merge, given.base, given[editor])
      const edited = alignment.partners[index]
      if (edited && !gone.has(merge.keyOf(edited))) lists.base[index] = lists[mover][place] = edited
    }
  }
  return lists
}
