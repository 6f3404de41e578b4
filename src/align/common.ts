import { diffArrays } from "diff"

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
