import { obtain } from "../memo.ts"
import type { Block } from "../parse/outline.ts"
import { ownText } from "../parse/text.ts"
import { writeBlock } from "../serialize/blocks.ts"
import type { Pairing } from "./align.ts"
import { type Attempt, hasBlankLine, patch } from "./patch.ts"
import { Effort, type Save } from "./session.ts"

/** The top-level blocks that a save looks at: the changed ones and their surroundings. */
export interface Window {
  blocks: readonly Block[]
  /** Its extent in the source. It takes in the gaps at the edges of the document, and no other outer gap. */
  from: number
  to: number
  atStart: boolean
  atEnd: boolean
}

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
  const { blocks, atStart, atEnd } = window
  const { source } = save.parsed
  const blank = save.lineEnd.repeat(2)
  const copied: Attempt["copied"] = []
  const pieces: Piece[] = []

  for (let index = 0; index <= entries.length; index++) {
    const [above, entry] = [entries[index - 1], entries[index]]
    const origin = entry ? entry.origin : blocks.length
    const isAdjacent = origin >= 0 && (above ? above.origin >= 0 && above.origin === origin - 1 : origin === 0)
    // The gaps at the window's edges stay there. Any other goes with the block after it.
    const gapIndex = above ? origin : 0
    const [from, to] = [blocks[gapIndex - 1]?.to ?? window.from, blocks[gapIndex]?.from ?? window.to]
    const isEdge = !above || !entry
    const isRoomy = isEdge ? !source.clean.slice(from, to).trim() : gapIndex > 0 && isRoomyGap(source.clean, from, to)
    const needsRoom = above?.effort === Effort.block || entry?.effort === Effort.block || !(isAdjacent || isEdge)
    const keepsGap = (isRoomy || !needsRoom) && (blocks.length > 0 || Boolean(!above && !entry))
    if (keepsGap) copied.push([from, to])
    const gap = keepsGap ? source.slice(from, to) : !above ? "" : entry ? blank : save.lineEnd

    const previous = pieces.at(-1)?.text ?? ""
    const position = {
      parent: "other",
      previous,
      atStart: atStart && !above,
      atEnd: atEnd && index === entries.length - 1,
    } as const
    const text = entry
      ? patch({ ...save, effort: entry.effort, copied }, blocks[origin], entry, {
          prefix: "",
          tight: false,
          write: (writer, node) => writeBlock(writer, node, position),
        })
      : ""
    pieces.push({ gap, text, isOldSeam: isAdjacent && keepsGap })
  }
  rescueDefinitions(save, window, entries, pieces, copied)
  return pieces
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
