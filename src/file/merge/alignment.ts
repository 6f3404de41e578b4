// What has become of each block of the base on one side.

import type { Node } from "prosemirror-model"
import { mapVersions, type Side, type Versions } from "../../align/chunks.ts"
import { type Difference, differencesByKey } from "../../align/differences.ts"
import { obtain } from "../../memo.ts"
import { pairUp } from "../../update/pairs.ts"
import type { Merge } from "./session.ts"

/** Both lists go by the indexes of the base. */
export interface Alignment {
  /** The block as it is on this side, unless it was deleted. */
  partners: (Node | undefined)[]
  /** The new blocks before it. One more entry has those at the end. */
  inserted: Node[][]
}

function pairsIn(
  base: readonly Node[],
  side: readonly Node[],
  { from, to, start, end }: Difference,
): [number, number][] {
  // One block in the place of another stands for it, however unlike they are.
  if (to - from === 1 && end - start === 1) return [[from, start]]
  return pairUp(base.slice(from, to), side.slice(start, end)).map(([old, next]) => [from + old, start + next])
}

export function align({ keyOf }: Merge, base: readonly Node[], side: readonly Node[]): Alignment {
  const alignment: Alignment = { partners: [], inserted: [] }
  let taken = 0
  function pair(old: number, next: number): void {
    alignment.inserted[old] = side.slice(taken, next)
    alignment.partners[old] = side[next]
    taken = next + 1
  }
  let [old, next] = [0, 0]
  const atEnd = { from: base.length, to: base.length, start: side.length, end: side.length }
  for (const difference of [...differencesByKey(base, side, keyOf), atEnd]) {
    while (old < difference.from) pair(old++, next++)
    for (const indexes of pairsIn(base, side, difference)) pair(...indexes)
    old = difference.to
    next = difference.end
  }
  pair(base.length, side.length)
  return alignment
}

/** Each key's index, or -1 if several blocks have it. */
function indexesByKey({ keyOf }: Merge, blocks: readonly Node[]): Map<string, number> {
  const indexes = new Map<string, number>()
  for (const [index, key] of blocks.map(keyOf).entries()) indexes.set(key, indexes.has(key) ? -1 : index)
  return indexes
}

/** Where one side has moved a block that the other has edited, all three get the edit. Only the move is then left to merge. */
export function withMovedEdits(merge: Merge, given: Versions<readonly Node[]>): Versions<readonly Node[]> {
  const { keyOf } = merge
  const lists = mapVersions(given, (blocks) => [...blocks])
  const indexes = mapVersions(given, (blocks) => indexesByKey(merge, blocks))
  const alignments = new Map<Side, Alignment>()
  const partnerOn = (side: Side, index: number): Node | undefined =>
    obtain(alignments, side, () => align(merge, given.base, given[side])).partners[index]
  for (const [key, index] of indexes.base) {
    for (const [mover, editor] of [
      ["mine", "theirs"],
      ["theirs", "mine"],
    ] as const) {
      const place = indexes[mover].get(key) ?? -1
      if (index < 0 || place < 0 || indexes[editor].has(key) || partnerOn(mover, index) === given[mover][place])
        continue
      const edited = partnerOn(editor, index)
      if (edited && !indexes.base.has(keyOf(edited))) lists.base[index] = lists[mover][place] = edited
    }
  }
  return lists
}
