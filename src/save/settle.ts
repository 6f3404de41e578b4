import type { Labels } from "../grammar/labels.ts"
import type { Block } from "../parse/block.ts"
import { type Entry, layOut, type Piece } from "./layout.ts"
import { Effort, type Save } from "./session.ts"
import { verify } from "./verify.ts"
import type { Window } from "./window.ts"

/** The indexes of a first and a last piece. */
type Region = [first: number, last: number]

/** Enough to try every effort, and then to rewrite a few neighbours. */
const MAX_ROUNDS = 12

/** The window's new text, with no more written afresh than it takes to parse right, or `null` if that is all of it. */
export function settle(save: Save, window: Window, entries: Entry[], labels: Labels): string | null {
  const verified = new Map<string, boolean>()

  function check(pieces: readonly Piece[], [first, last]: Region): { hasLooseMarker: boolean } | null {
    const atStart = window.atStart && first === 0
    const text = pieces
      .slice(first, last + 1)
      .map(({ gap, text }, index) => (index > 0 || first === 0 ? gap + text : text))
      .join("")
    const key = `${first} ${last} ${text}`
    if (!verified.has(key)) {
      const nodes = entries.slice(first, last + 1).map(({ node }) => node)
      const parsed = verify(save, { text, nodes, atStart, atEnd: window.atEnd && last >= entries.length - 1 }, labels)
      if (!parsed) return null
      verified.set(
        key,
        parsed.blocks.some((block) => parsed.loose.has(block)),
      )
    }
    return { hasLooseMarker: verified.get(key) ?? false }
  }

  const originOf = (index: number): Block | undefined => window.blocks[entries[index]?.origin ?? -1]
  const isLoose = (index: number): boolean => save.parsed.loose.has(originOf(index) as Block)
  const isChanged = (index: number): boolean => entries[index]?.same === false || (entries[index]?.effort ?? 0) > 0

  /** Most edits leave the blocks as they stood and involve no loose marker. Then far paragraphs need no second look. */
  function holdsNearby(pieces: readonly Piece[], region: Region): boolean {
    for (let index = region[0]; index <= region[1]; index++) {
      const block = originOf(index)
      if (!pieces[index]?.isOldSeam || isLoose(index) || block?.node?.type !== entries[index]?.node.type) return false
    }
    return check(pieces, region)?.hasLooseMarker === false
  }

  /** Grows a region over the paragraphs that could share a span with it. */
  function withLooseParagraphs([first, last]: Region): Region {
    const grow = (from: number, step: number): number => {
      let farthest = from
      for (
        let index = from;
        entries[index] && (isChanged(index) || originOf(index)?.name === "paragraph");
        index += step
      ) {
        if (isChanged(index) || isLoose(index)) farthest = index
      }
      return farthest
    }
    return [grow(first, -1), grow(last, 1)]
  }

  function escalate(pieces: readonly Piece[], [first, last]: Region): boolean {
    const inside = entries.slice(first, last + 1).map((entry, offset) => ({ entry, index: first + offset }))
    const open = inside.filter(({ entry }) => entry.effort < Effort.block)
    const edited = open.filter(({ entry }) => !entry.same)
    for (const { entry } of edited) entry.effort++
    if (edited.length > 0) return true
    // What follows a change is the likeliest to be misread: a list joins a list, and code joins an item.
    const following = open.filter(({ index }) => !pieces[index]?.isOldSeam || isChanged(index - 1))
    const loose = open.filter(({ index }) => isLoose(index))
    const next = [loose, following, open].find(({ length }) => length > 0) ?? []
    for (const { entry } of next) entry.effort = Effort.block
    return next.length > 0
  }

  for (let round = 0; round < MAX_ROUNDS; round++) {
    const pieces = layOut(save, window, entries)
    const around = pieces.flatMap(({ isOldSeam }, index): Region[] =>
      isOldSeam && !isChanged(index)
        ? []
        : [[Math.max(0, index - 1), Math.min(entries.length, index + Number(isChanged(index)))]],
    )
    const doubtful = joinOverlapping(around).filter((region) => !holdsNearby(pieces, region))
    const grown: Region[] = []
    for (const region of doubtful) if (region[1] > (grown.at(-1)?.[1] ?? -1)) grown.push(withLooseParagraphs(region))
    const failed = joinOverlapping(grown).filter((region) => !check(pieces, region))
    if (failed.length === 0) return pieces.map(({ gap, text }) => gap + text).join("")
    if (!failed.every((region) => escalate(pieces, region))) break
  }
  return null
}

function joinOverlapping(regions: Region[]): Region[] {
  const joined: Region[] = []
  for (const [first, last] of regions.sort(([a], [b]) => a - b)) {
    const previous = joined.at(-1)
    if (previous && first <= previous[1]) previous[1] = Math.max(previous[1], last)
    else joined.push([first, last])
  }
  return joined
}
