// From changed ranges to patches. A range is widened where its neighbours have to change with it. For example, when the
// paragraph between two `-` lists is deleted, the second list needs another bullet, or else the two would read as one.

import type { Node } from "prosemirror-model"
import type { Block } from "../parse/block.ts"
import { type ChangedRange, Effort, type Patch, type Save, type WriteRange } from "./session.ts"

interface PatchedRange extends ChangedRange {
  patch: Patch
}

/** One range from `first` up to `end`, with these in it and the untouched blocks between them. */
function merged({ source }: Save, inside: readonly ChangedRange[], first: number, end: number): ChangedRange {
  const untouched = (from: number, to: number): Node[] =>
    source.root.children.slice(from, to).map(({ node }) => node as Node)
  const nodes = inside.flatMap((one, index) => [...untouched(inside[index - 1]?.end ?? first, one.first), ...one.nodes])
  return { first, end, nodes: [...nodes, ...untouched(inside.at(-1)?.end ?? first, end)] }
}

/**
 * The tries for one range: how many blocks it takes in before and after it, and how much may then be written afresh. What
 * follows a change is the likeliest to be misread: a list joins a list, and code joins an item.
 */
const WIDENINGS: readonly [before: number, after: number, maxEffort: number][] = [
  [0, 0, Effort.gaps],
  [0, 1, Effort.gaps],
  [0, 0, Effort.structure],
  [0, 1, Effort.structure],
  [0, 0, Effort.all],
  [1, 1, Effort.all],
]

/**
 * Whether a block reads rightly only together with its neighbours. A paragraph with half of a span does, and so does
 * kramdown's `{: .note}`, which is a block only while it touches another.
 */
function needsNeighbours({ source: { root, parsed } }: Save, index: number): boolean {
  const block = root.children[index]
  return (
    block !== undefined &&
    (parsed.shares.has(block) || parsed.table.touching.some((one) => one === block.custom?.syntax))
  )
}

/** The blocks from `first` up to `end`, which have the ranges from index `firstRange` up to `endRange` in them. */
interface BlockWindow {
  first: number
  end: number
  firstRange: number
  endRange: number
}

/** Grows a window until both of its neighbours are untouched, and can be read by themselves. */
function grownToStandAlone(save: Save, ranges: readonly ChangedRange[], window: BlockWindow): BlockWindow {
  let { first, end, firstRange, endRange } = window
  for (;;) {
    const [previous, next] = [ranges[firstRange - 1], ranges[endRange]]
    if (needsNeighbours(save, first - 1)) first--
    else if (needsNeighbours(save, end)) end++
    else if (previous && previous.end >= first) [first, firstRange] = [Math.min(first, previous.first), firstRange - 1]
    else if (next && next.first <= end) [end, endRange] = [Math.max(end, next.end), endRange + 1]
    else return { first, end, firstRange, endRange }
  }
}

/** Patches the range at an index, and puts the result in the place of all ranges that it took in. Gives the next index. */
function patchAt(save: Save, ranges: ChangedRange[], index: number, writeRange: WriteRange): number | null {
  const own = ranges[index] as ChangedRange
  for (const [before, after, maxEffort] of WIDENINGS) {
    const { first, end, firstRange, endRange } = grownToStandAlone(save, ranges, {
      first: Math.max(0, own.first - before),
      end: Math.min(save.source.root.children.length, own.end + after),
      firstRange: index,
      endRange: index + 1,
    })
    const range = merged(save, ranges.slice(firstRange, endRange), first, end)
    const patch = writeRange(save, range, maxEffort)
    if (!patch) continue
    ranges.splice(firstRange, endRange - firstRange, { ...range, patch } as PatchedRange)
    return firstRange + 1
  }
  return null
}

function patchEach(save: Save, given: readonly ChangedRange[], writeRange: WriteRange): PatchedRange[] | null {
  const ranges = [...given]
  let index: number | null = 0
  while (index !== null && index < ranges.length) index = patchAt(save, ranges, index, writeRange)
  return index === null ? null : (ranges as PatchedRange[])
}

/** Whether a range has or had a loose run, or has taken away a block that kept two paragraphs apart. */
function mayPairRuns({ source: { root, parsed } }: Save, { first, end, nodes, patch }: PatchedRange): boolean {
  const hasOnlyParagraphs = nodes.every(({ type }) => type === parsed.paragraph)
  const matters = (block: Block): boolean =>
    parsed.loose.has(block) || (hasOnlyParagraphs && block.name !== "paragraph")
  return patch.hasLooseRun || root.children.slice(first, end).some(matters)
}

/** Walks away from the range at an index, over paragraphs and other ranges, and gives the far edge of the last loose run. */
function farthestLooseRun({ source }: Save, ranges: readonly PatchedRange[], index: number, step: 1 | -1): number {
  const [near, far] = step > 0 ? (["first", "end"] as const) : (["end", "first"] as const)
  let farthest = (ranges[index] as PatchedRange)[far]
  for (let edge = farthest, next = index + step; ; ) {
    const range = ranges[next]
    const block = source.root.children[step > 0 ? edge : edge - 1]
    if (range?.[near] === edge) {
      edge = range[far]
      next += step
      if (range.patch.hasLooseRun) farthest = edge
    } else if (block?.name === "paragraph") {
      edge += step
      if (source.parsed.loose.has(block)) farthest = edge
    } else return farthest
  }
}

/** Widens each range to the loose runs that it could pair with, as `**` does across paragraphs. It is `null` if none grows. */
function withLooseRuns(save: Save, ranges: readonly PatchedRange[]): ChangedRange[] | null {
  const windows: [first: number, end: number][] = []
  let hasGrown = false
  for (const [index, range] of ranges.entries()) {
    const grows = (windows.at(-1)?.[1] ?? -1) < range.end && mayPairRuns(save, range)
    let first = grows ? farthestLooseRun(save, ranges, index, -1) : range.first
    let end = grows ? farthestLooseRun(save, ranges, index, 1) : range.end
    hasGrown ||= first < range.first || end > range.end
    for (let last = windows.at(-1); last && last[1] >= first; last = windows.at(-1)) {
      windows.pop()
      first = Math.min(first, last[0])
      end = Math.max(end, last[1])
    }
    windows.push([first, end])
  }
  const inside = (first: number, end: number): ChangedRange[] =>
    ranges.filter((one) => first <= one.first && one.end <= end)
  return hasGrown ? windows.map(([first, end]) => merged(save, inside(first, end), first, end)) : null
}

/** Whether the result starts with a rule of dashes, which any later one would turn into front matter. */
function mayOpenFrontMatter({ source: { parsed, root } }: Save, [range]: readonly PatchedRange[]): boolean {
  const { source, roles } = parsed
  const firstNode = range?.first === 0 ? range.nodes[0] : root.children[0]?.node
  const start =
    range?.patch.from === 0 ? range.patch.text + source.slice(range.patch.to, range.patch.to + 80) : source.clean
  return firstNode?.type !== roles.nodes.frontMatter && /^---[ \t]*(?:\r\n?|\n)[ \t]*\S/.test(start)
}

/** The patches in order, or `null` if not even the whole document can be written so that it reads back rightly. */
export function patchesFor(save: Save, ranges: readonly ChangedRange[], writeRange: WriteRange): Patch[] | null {
  const narrow = patchEach(save, ranges, writeRange)
  const widened = narrow && withLooseRuns(save, narrow)
  const patched = widened ? patchEach(save, widened, writeRange) : narrow
  if (patched && !mayOpenFrontMatter(save, patched)) return patched.map(({ patch }) => patch)
  const whole = writeRange(save, merged(save, ranges, 0, save.source.root.children.length), Effort.all)
  return whole && [whole]
}
