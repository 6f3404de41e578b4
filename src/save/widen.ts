// From the ranges that differ to patches. A range grows where its neighbours have to change with it.

import type { Node } from "prosemirror-model"
import type { Block } from "../parse/block.ts"
import { Effort, type Save } from "./session.ts"
import type { ChangedRange, Patch } from "./write-range.ts"

/** Settles a range, or remembers how that went. */
export type Settle = (range: ChangedRange, mostEffort: number) => Patch | null

interface Settled extends ChangedRange {
  patch: Patch
}

/** One range from `first` up to `end`, with these in it and the untouched blocks between them. */
export function merged(
  blocks: readonly Block[],
  inside: readonly ChangedRange[],
  first: number,
  end: number,
): ChangedRange {
  const [only] = inside
  if (inside.length === 1 && only?.first === first && only.end === end) return only
  const untouched = (from: number, to: number): Node[] => blocks.slice(from, to).map(({ node }) => node as Node)
  const nodes = inside.flatMap((one, index) => [...untouched(inside[index - 1]?.end ?? first, one.first), ...one.nodes])
  return { first, end, nodes: [...nodes, ...untouched(inside.at(-1)?.end ?? first, end)] }
}

/**
 * How many blocks a range takes in before and after it, and how much may then be written afresh. What follows a change
 * is the likeliest to be misread: a list joins a list, and code joins an item.
 */
const STEPS: readonly [before: number, after: number, mostEffort: number][] = [
  [0, 0, Effort.gaps],
  [0, 1, Effort.gaps],
  [0, 0, Effort.structure],
  [0, 1, Effort.structure],
  [1, 0, Effort.structure],
  [0, 0, Effort.all],
  [1, 1, Effort.all],
  [4, 4, Effort.all],
]

function settleAll({ source }: Save, ranges: readonly ChangedRange[], settle: Settle): Settled[] | null {
  const blocks = source.root.children
  const { shares, table } = source.parsed
  // A share of a span, and a line that is a block because it touches one, read rightly only with their neighbours.
  const hasShares = (index: number): boolean => {
    const block = blocks[index]
    return block !== undefined && (shares.has(block) || table.touching.some((one) => one === block.custom?.syntax))
  }
  const done: Settled[] = []
  for (let next = 0; next < ranges.length; ) {
    const own = ranges[next] as ChangedRange
    const settles = STEPS.some(([before, after, mostEffort]) => {
      let [first, end] = [Math.max(0, own.first - before), Math.min(blocks.length, own.end + after)]
      let [kept, taken] = [done.length, next + 1]
      // A span across paragraphs is read as a whole, and a neighbour must be untouched.
      for (let size = -1; size < end - first + taken - kept; ) {
        size = end - first + taken - kept
        while (hasShares(first - 1)) first--
        while (hasShares(end)) end++
        for (; kept > 0 && (done[kept - 1] as Settled).end >= first; kept--)
          first = Math.min(first, (done[kept - 1] as Settled).first)
        for (; taken < ranges.length && (ranges[taken] as ChangedRange).first <= end; taken++)
          end = Math.max(end, (ranges[taken] as ChangedRange).end)
      }
      const range = merged(blocks, [...done.slice(kept), ...ranges.slice(next, taken)], first, end)
      const patch = settle(range, mostEffort)
      if (!patch) return false
      done.length = kept
      done.push({ first, end, nodes: range.nodes, patch })
      next = taken
      return true
    })
    if (!settles) return null
  }
  return done
}

/** Joins each range that may have made or broken a pair across paragraphs with the runs that could be in it. */
function withLooseRuns({ source }: Save, settled: readonly Settled[]): ChangedRange[] | null {
  const blocks = source.root.children
  const { loose, paragraph } = source.parsed
  const isTouchy = ({ first, end, nodes, patch }: Settled): boolean =>
    patch.isLoose ||
    blocks
      .slice(first, end)
      .some(
        (block) => loose.has(block) || (block.name !== "paragraph" && nodes.every(({ type }) => type === paragraph)),
      )

  /** The farthest loose run that only paragraphs and other ranges part from this one. */
  function reach(index: number, step: 1 | -1): number {
    const edgeOf = ({ first, end }: ChangedRange): number => (step > 0 ? end : first)
    let farthest = edgeOf(settled[index] as Settled)
    for (let at = farthest, other = index + step; ; ) {
      const range = settled[other]
      const block = blocks[step > 0 ? at : at - 1]
      if (range && (step > 0 ? range.first : range.end) === at) {
        at = edgeOf(range)
        other += step
        if (range.patch.isLoose) farthest = at
      } else if (block?.name === "paragraph") {
        at += step
        if (loose.has(block)) farthest = at
      } else return farthest
    }
  }

  const extents: [first: number, end: number][] = []
  let hasGrown = false
  for (const [index, one] of settled.entries()) {
    const grows = isTouchy(one) && (extents.at(-1)?.[1] ?? -1) < one.end
    let [first, end] = grows ? [reach(index, -1), reach(index, 1)] : [one.first, one.end]
    hasGrown ||= first < one.first || end > one.end
    for (let last = extents.at(-1); last && last[1] >= first; last = extents.at(-1)) {
      extents.pop()
      first = Math.min(first, last[0])
      end = Math.max(end, last[1])
    }
    extents.push([first, end])
  }
  const inside = (first: number, end: number): ChangedRange[] =>
    settled.filter((one) => first <= one.first && one.end <= end)
  return hasGrown ? extents.map(([first, end]) => merged(blocks, inside(first, end), first, end)) : null
}

/** The patches in order, or `null` if some range cannot be written so that it reads rightly. */
export function patchesFor(save: Save, ranges: readonly ChangedRange[], settle: Settle): Patch[] | null {
  const near = settleAll(save, ranges, settle)
  const grown = near && withLooseRuns(save, near)
  return (grown ? settleAll(save, grown, settle) : near)?.map(({ patch }) => patch) ?? null
}
