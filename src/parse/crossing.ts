import type { MarkType } from "prosemirror-model"
import { charAt, charBefore } from "../syntax/characters.ts"
import { flanksAcross } from "../syntax/emphasis.ts"
import { holdsMark, type Piece, type Scan } from "./scan.ts"

interface End {
  scan: Scan
  index: number
  piece: Piece
}

/** Pairs the runs that CommonMark left over in consecutive paragraphs. */
export function pairAcross(paragraphs: readonly Scan[]): void {
  const openers: Record<string, End[]> = {}
  // For each paragraph, the marks that start in it and the paragraph in which each ends.
  const starts: [MarkType, number][][] = []

  for (const [index, scan] of paragraphs.entries()) {
    for (const { piece, char, left } of scan.runs) {
      const marker = char.repeat(left)
      const [before, after] = [charBefore(scan.text, piece.from), charAt(scan.text, piece.to)]
      const opens = left > 0 && flanksAcross(marker, before, after)
      const closes = left > 0 && flanksAcross(marker, after, before)
      scan.block.loose ||= opens || closes
      const end = { scan, index, piece }
      const opener = closes ? openers[marker]?.pop() : undefined
      // Two runs in one paragraph answer each other, and stay as CommonMark read them.
      if (opener && opener.index < index) {
        starts[opener.index] ??= []
        for (const type of join(opener, end, marker)) starts[opener.index]?.push([type, index])
      } else if (!opener && opens) {
        openers[marker] ??= []
        openers[marker].push(end)
      }
    }
  }

  const lastCovered = new Map<MarkType, number>()
  for (const [index, scan] of starts.length > 0 ? paragraphs.entries() : []) {
    for (const [type, end] of lastCovered) {
      if (index >= end) continue
      scan.block.loose = true
      scan.spans.push({ mark: type.create(), from: -1, to: scan.text.length })
    }
    for (const [type, end] of starts[index] ?? []) lastCovered.set(type, Math.max(end, lastCovered.get(type) ?? 0))
  }
}

/** Marks the two ends of a span, and returns its marks. */
function join(opener: End, closer: End, marker: string): MarkType[] {
  const types: MarkType[] = []
  for (const part of marker.length === 3 ? [marker.slice(1), marker.slice(2)] : [marker]) {
    const { mark, name = part } = opener.scan.reader.table.spans.get(part) ?? {}
    if (!holdsMark(opener.scan, mark, name, opener.piece.from)) continue
    for (const { piece } of [opener, closer]) piece.text = piece.text.slice(part.length)
    opener.scan.spans.push({ mark: mark.create(), from: opener.piece.from, to: opener.scan.text.length })
    closer.scan.spans.push({ mark: mark.create(), from: -1, to: closer.piece.from })
    types.push(mark)
  }
  return types
}
