// Myers' algorithm. After each number of edits, it knows how far the two lists can be matched along each diagonal: with
// `diagonal` more items taken from the old list than from the new. The `diff` package takes over ten times as long for that.

import type { Difference } from "./differences.ts"

/** The index in the old list that each diagonal has reached, from `-edits` to `edits` in steps of two. */
type Front = Int32Array

/** Whether the best way to a place of the next front adds an item. Otherwise it removes one. */
const adds = (front: Front, place: number): boolean =>
  place === 0 || (place < front.length && (front[place - 1] as number) < (front[place] as number))

/** Walks back from the end, which the last front has reached at `place`. */
function differencesAlong(fronts: readonly Front[], place: number): Difference[] {
  const found: Difference[] = []
  for (let edits = fronts.length - 1; edits > 0; edits--) {
    const front = fronts[edits - 1] as Front
    const isAdded = adds(front, place)
    if (!isAdded) place--
    const from = front[place] as number
    const start = from - (2 * place - (edits - 1))
    const [to, end] = isAdded ? [from, start + 1] : [from + 1, start]
    const below = found.at(-1)
    if (below?.from === to && below.start === end) Object.assign(below, { from, start })
    else found.push({ from, to, start, end })
  }
  return found.reverse()
}

/** The differences with the fewest items added and removed, or `null` if that is more than `most`. */
export function fewestDifferences<Item>(
  olds: readonly Item[],
  news: readonly Item[],
  most: number,
): Difference[] | null {
  const fronts: Front[] = []
  let last: Front = new Int32Array(1)
  for (let edits = 0; edits <= most; edits++) {
    const front = new Int32Array(edits + 1)
    fronts.push(front)
    for (let place = 0; place <= edits; place++) {
      let old = adds(last, place) ? (last[place] as number) : (last[place - 1] as number) + 1
      let next = old - (2 * place - edits)
      for (; old < olds.length && next < news.length && olds[old] === news[next]; old++) next++
      front[place] = old
      if (old >= olds.length && next >= news.length) return differencesAlong(fronts, place)
    }
    last = front
  }
  return null
}
