// Spans that cross paragraphs. They are made of the runs that CommonMark leaves over.

import type { MarkType } from "prosemirror-model"
import { charAt, charBefore } from "../../grammar/characters.ts"
import { closesAcross, opensAcross } from "../../grammar/flanking.ts"
import { obtain } from "../../memo.ts"
import type { Block } from "../block.ts"
import { contentOffsets } from "../lines.ts"
import { keptAsText, lose, type Reader, rereader, type Share } from "../reader.ts"
import { scanInline } from "./read.ts"
import type { Scan } from "./scan.ts"

/** A run that CommonMark left over. */
interface End {
  paragraph: number
  from: number
  marker: string
}

/** The search for spans across consecutive paragraphs. It keeps offsets only, as there can be very many. */
export interface Crossing {
  paragraphs: Block[]
  /** By marker. */
  openers: Map<string, End[]>
  pairs: [opener: End, closer: End][]
}

export const createCrossing = (): Crossing => ({ paragraphs: [], openers: new Map(), pairs: [] })

/** Adds the next paragraph, and pairs its leftover runs with those before. */
export function addParagraph({ paragraphs, openers, pairs }: Crossing, { reader, block, runs, text }: Scan): void {
  const paragraph = paragraphs.push(block) - 1
  for (const { piece, char, left } of runs) {
    if (left === 0) continue
    const marker = char.repeat(left)
    const before = charBefore(text, piece.from)
    const after = charAt(text, piece.to)
    const opens = opensAcross(marker, before, after)
    const closes = closesAcross(marker, before, after)
    if (opens || closes) reader.loose.add(block)
    const end = { paragraph, from: piece.from, marker }
    const opener = closes ? openers.get(marker)?.pop() : undefined
    if (!opener && opens) obtain(openers, marker, () => []).push(end)
    // Two runs in one paragraph answer each other, and stay as CommonMark read them.
    if (opener && opener.paragraph < paragraph) pairs.push([opener, end])
  }
}

/** Gives each paragraph its shares of the spans, and hands those that have any to `build`, read once more. */
export function finishCrossing(reader: Reader, { paragraphs, pairs }: Crossing, build: (scan: Scan) => void): void {
  if (pairs.length === 0) return
  const share = (index: number, one: Share): unknown =>
    obtain(reader.shares, paragraphs[index] as Block, () => []).push(one)
  /** The paragraphs before this index have each mark already, from a span further out. */
  const covered = new Map<MarkType, number>()
  for (const [opener, closer] of pairs.sort(([a], [b]) => a.paragraph - b.paragraph || a.from - b.from)) {
    const { marker: run } = opener
    for (const marker of run.length === 3 ? [run.slice(2), run.slice(1)] : [run]) {
      const { mark: type, name = marker } = reader.table.spans.get(marker) ?? {}
      if (!type || !reader.paragraph.allowsMarkType(type)) {
        const offset = (): number =>
          contentOffsets(reader.lines, paragraphs[opener.paragraph] as Block)[opener.from] ?? 0
        lose(reader, name, keptAsText(name), offset)
        continue
      }
      const between: Share = { mark: type.create(), marker, opensAt: -1, closesAt: -1 }
      share(opener.paragraph, { ...between, opensAt: opener.from })
      const first = Math.max(opener.paragraph + 1, covered.get(type) ?? 0)
      for (let index = first; index < closer.paragraph; index++) share(index, between)
      share(closer.paragraph, { ...between, closesAt: closer.from })
      covered.set(type, Math.max(first, closer.paragraph))
    }
  }
  const quiet = rereader(reader)
  for (const block of paragraphs) {
    if (!reader.shares.has(block)) continue
    reader.loose.add(block)
    build(withShares(scanInline(quiet, block, reader.paragraph)))
  }
}

/** Applies a paragraph's shares to a scan of it. */
export function withShares(scan: Scan): Scan {
  const shares = scan.reader.shares.get(scan.block)
  const pieces = shares && new Map(scan.runs.map(({ piece }) => [piece.from, piece]))
  for (const { mark, marker, opensAt, closesAt } of shares ?? []) {
    const piece = pieces?.get(Math.max(opensAt, closesAt))
    if (piece) piece.text = piece.text.slice(marker.length)
    const [opener, closer] = [opensAt < 0 ? "" : marker, closesAt < 0 ? "" : marker]
    const to = closesAt < 0 ? scan.text.length : closesAt
    scan.spans.push({ mark, from: opensAt, to, opener, closer, across: marker })
  }
  return scan
}
