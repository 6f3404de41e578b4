import { diffArrays } from "diff"
import type { Difference } from "./differences.ts"

/** The indexes in both lists of the words that they share, in order. Lists that differ in more than `most` share none. */
export function commonWords(olds: string[], news: string[], most: number): [old: number, next: number][] {
  const pairs: [number, number][] = []
  let [old, next] = [0, 0]
  for (const { added, removed, count } of diffArrays(olds, news, { maxEditLength: most }) ?? []) {
    for (let index = 0; !added && !removed && index < count; index++) pairs.push([old + index, next + index])
    if (!added) old += count
    if (!removed) next += count
  }
  return pairs
}

/** The fewest differences between two lists of words. With more than `most`, all between their equal ends is one. */
export function wordDifferences(olds: readonly string[], news: readonly string[], most: number): Difference[] {
  const shorter = Math.min(olds.length, news.length)
  let [head, tail] = [0, 0]
  while (head < shorter && olds[head] === news[head]) head++
  while (head + tail < shorter && olds.at(-1 - tail) === news.at(-1 - tail)) tail++
  const middles = [olds, news].map((list) => list.slice(head, list.length - tail)) as [string[], string[]]
  const common = head + tail < shorter ? commonWords(...middles, most) : []
  const found: Difference[] = []
  let [from, start] = [head, head]
  for (const [old, next] of [...common, [middles[0].length, middles[1].length] as const]) {
    const [to, end] = [head + old, head + next]
    if (from < to || start < end) found.push({ from, to, start, end })
    from = to + 1
    start = end + 1
  }
  return found
}
