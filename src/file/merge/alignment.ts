// What has become of each block of the base on one side.

import type { Node } from "prosemirror-model"
import { type Difference, differences } from "../../align/differences.ts"
import { pairUp } from "./pairs.ts"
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
