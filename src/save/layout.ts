import { obtain } from "../memo.ts"
import { ownText } from "../parse/source.ts"
import { type Position, writeBlock } from "../serialize/block/write.ts"
import type { Pairing } from "./align.ts"
import { type Attempt, copy, hasBlankLine, patch, type Slot } from "./patch.ts"
import { Effort, type Save } from "./session.ts"
import type { Window } from "./window.ts"

export interface Entry extends Pairing {
  effort: number
}

/** An entry's text and the gap before it. After the last entry comes a piece with only a gap. */
export interface Piece {
  gap: string
  text: string
  /** The gap is the source's, and stands between the same two blocks. */
  isOldSeam: boolean
}

export function layOut(save: Save, window: Window, entries: readonly Entry[]): Piece[] {
  const copied: Attempt["copied"] = []
  const pieces: Piece[] = []
  for (let index = 0; index <= entries.length; index++) {
    const [above, entry] = [entries[index - 1], entries[index]]
    const position: Position = {
      parent: "other",
      previous: pieces.at(-1)?.text ?? "",
      atStart: window.atStart && !above,
      atEnd: window.atEnd && index === entries.length - 1,
    }
    const slot: Slot = { prefix: "", tight: false, write: (writer, node) => writeBlock(writer, node, position) }
    const attempt: Attempt = { ...save, effort: entry?.effort ?? Effort.merge, copied }
    const text = entry ? patch(attempt, window.blocks[entry.origin], entry, slot) : ""
    pieces.push({ ...gapBetween(attempt, window, above, entry), text })
  }
  rescueDefinitions(save, window, entries, pieces, copied)
  return pieces
}

/** The gaps at the window's edges stay there. Any other goes with the block after it, where it can. */
function gapBetween(attempt: Attempt, window: Window, above?: Entry, below?: Entry): Omit<Piece, "text"> {
  const { blocks } = window
  const { lineEnd, parsed } = attempt
  const origin = below?.origin ?? blocks.length
  const index = above ? origin : 0
  const [from, to] = [blocks[index - 1]?.to ?? window.from, blocks[index]?.from ?? window.to]
  const wereNeighbours = above ? above.origin >= 0 && above.origin === origin - 1 : origin === 0
  const isRewritten = above?.effort === Effort.block || below?.effort === Effort.block
  const { clean } = parsed.source

  const fits =
    above && below
      ? (wereNeighbours && !isRewritten) || (index > 0 && isRoomyGap(clean, from, to))
      : blocks.length > 0 && !(isRewritten && clean.slice(from, to).trim())
  if (fits) return { gap: copy(attempt, from, to), isOldSeam: wereNeighbours }
  return { gap: above ? lineEnd.repeat(below ? 2 : 1) : "", isOldSeam: false }
}

/** A gap with a blank line at both ends, which any two blocks can stand around. */
const isRoomyGap = (text: string, from: number, to: number): boolean =>
  hasBlankLine(text, from) && /\n[ \t]*\n$/.test(text.slice(Math.max(from, to - 80), to))

/** A link definition outlives the block or gap that held it, and stays about where it was. */
function rescueDefinitions(
  save: Save,
  window: Window,
  entries: readonly Entry[],
  pieces: Piece[],
  copied: Attempt["copied"],
): void {
  const { source, definitions } = save.parsed
  const { lineEnd } = save
  const orphans = new Map<number, string[]>()
  copied.sort(([a], [b]) => a - b)
  let range = 0
  let index = 0
  for (const { from, to } of definitions) {
    if (from < window.from || to > window.to) continue
    while ((copied[range]?.[1] ?? to) < to) range++
    if ((copied[range]?.[0] ?? to) <= from) continue
    while (index < entries.length && (window.blocks[entries[index]?.origin ?? -1]?.from ?? -1) < from) index++
    const text = ownText(source.clean, from, to).trimStart().replaceAll("\n", lineEnd)
    obtain(orphans, index, () => []).push(text)
  }
  for (const [at, texts] of orphans) {
    const piece = pieces[at] as Piece
    const [before, after] = [at > 0 ? lineEnd.repeat(2) : "", at < entries.length ? lineEnd.repeat(2) : lineEnd]
    piece.gap = before + [...texts, piece.gap.trim()].filter(Boolean).join(lineEnd) + after
    piece.isOldSeam = false
  }
}
