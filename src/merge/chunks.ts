// Two lists that were made from one base, side by side:
//
//   base     a | b | c | d
//   mine     a | x | c | y
//   theirs   a | b | c | z
//   changed  neither, mine, neither, both

import type { Difference } from "../align/differences.ts"

export type Side = "mine" | "theirs"
export type Versions<Value> = Record<"base" | Side, Value>

export const SIDES = ["mine", "theirs"] as const
export const otherSide = (side: Side): Side => (side === "mine" ? "theirs" : "mine")

export const mapVersions = <Value, Result>(
  { base, mine, theirs }: Versions<Value>,
  convert: (value: Value, version: keyof Versions<Value>) => Result,
): Versions<Result> => ({ base: convert(base, "base"), mine: convert(mine, "mine"), theirs: convert(theirs, "theirs") })

/** One side has put these items in the place of the base's from index `from` up to `to`. */
export interface Replacement<Item> {
  side: Side
  from: number
  to: number
  items: Item[]
}

/** What each version has in the place of one part of the base. */
export interface Chunk<Item> extends Versions<Item[]> {
  changedBy: Side | "neither" | "both"
  /** In order, with an insertion before a replacement that starts at its place. */
  changes: Replacement<Item>[]
}

/** Changes that overlap or touch are in one chunk. `compare` gives the differences of one side from the base. */
export function chunksOf<Item>(lists: Versions<readonly Item[]>, compare: (side: Side) => Difference[]): Chunk<Item>[] {
  const changesOf = (side: Side): Replacement<Item>[] =>
    compare(side).map(({ from, to, start, end }) => ({ side, from, to, items: lists[side].slice(start, end) }))
  const all = [...changesOf("mine"), ...changesOf("theirs")].sort((a, b) => a.from - b.from || a.to - b.to)
  const taken = { base: 0, mine: 0, theirs: 0 }
  const chunks: Chunk<Item>[] = []

  function takeUpTo(end: number, changes: Replacement<Item>[]): void {
    const lengths = mapVersions(taken, () => end - taken.base)
    for (const { side, from, to, items } of changes) lengths[side] += items.length - (to - from)
    const parts = mapVersions(lists, (list, version) => list.slice(taken[version], taken[version] + lengths[version]))
    const [first, second] = new Set(changes.map(({ side }) => side))
    if (first || lengths.base > 0) chunks.push({ ...parts, changedBy: second ? "both" : (first ?? "neither"), changes })
    Object.assign(
      taken,
      mapVersions(taken, (count, version) => count + lengths[version]),
    )
  }

  for (let index = 0; index < all.length; ) {
    const first = index
    let end = (all[index] as Replacement<Item>).from
    takeUpTo(end, [])
    for (let next = all[index]; next && next.from <= end; next = all[++index]) end = Math.max(end, next.to)
    takeUpTo(end, all.slice(first, index))
  }
  takeUpTo(lists.base.length, [])
  return chunks
}

/** The items of the side that has changed them. Where both have, they are theirs. */
export const preferringTheirs = <Item>(chunks: readonly Chunk<Item>[]): Item[] =>
  chunks.flatMap((chunk) => (chunk.changedBy === "mine" ? chunk.mine : chunk.theirs))
