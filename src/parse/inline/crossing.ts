import type { MarkType } from "prosemirror-model"
import { charAt, charBefore } from "../../grammar/characters.ts"
import { flanksAcross } from "../../grammar/flanking.ts"
import { obtain } from "../../memo.ts"
import type { Block } from "../outline.ts"
import { holdsMark, type Scan } from "./scan.ts"

/** A run that CommonMark left over. */
interface End {
  paragraph: number
  from: number
  marker: string
}

/** The search for spans across a run of consecutive paragraphs. It keeps offsets only, as a run can be very long. */
export interface Crossing {
  paragraphs: Block[]
  /** By marker. */
  openers: Map<string, End[]>
  /** The spans that start or end in each paragraph. */
  spans: Map<number, [opener: End, closer: End][]>
}

export const createCrossing = (): Crossing => ({ paragraphs: [], openers: new Map(), spans: new Map() })

/** Adds the next paragraph, and pairs its leftover runs with those before. */
export function addParagraph({ paragraphs, openers, spans }: Crossing, { block, runs, text }: Scan): void {
  const paragraph = paragraphs.push(block) - 1
  for (const { piece, char, left } of runs) {
    if (left === 0) continue
    const marker = char.repeat(left)
    const [before, after] = [charBefore(text, piece.from), charAt(text, piece.to)]
    const [opens, closes] = [flanksAcross(marker, before, after), flanksAcross(marker, after, before)]
    block.loose ||= opens || closes
    const end = { paragraph, from: piece.from, marker }
    const opener = closes ? openers.get(marker)?.pop() : undefined
    if (!opener && opens) obtain(openers, marker, () => []).push(end)
    // Two runs in one paragraph answer each other, and stay as CommonMark read them.
    if (!opener || opener.paragraph === paragraph) continue
    for (const index of [opener.paragraph, paragraph]) obtain(spans, index, () => []).push([opener, end])
  }
}

/** Reads each paragraph that a span touches once more, and hands it to `finish` with the span applied. */
export function applySpans(
  { paragraphs, spans }: Crossing,
  rescan: (block: Block) => Scan,
  finish: (scan: Scan) => void,
): void {
  /** The paragraph in which each open mark ends. */
  const ends = new Map<MarkType, number>()
  for (const [index, block] of spans.size > 0 ? paragraphs.entries() : []) {
    const covering = [...ends].filter(([, end]) => index < end)
    if (covering.length === 0 && !spans.has(index)) continue
    const scan = rescan(block)
    const { length } = scan.text
    const pieces = new Map(scan.runs.map(({ piece }) => [piece.from, piece]))
    block.loose = true
    for (const [type] of covering) scan.spans.push({ mark: type.create(), from: -1, to: length })

    for (const [opener, closer] of spans.get(index) ?? []) {
      const { marker, from } = opener.paragraph === index ? opener : closer
      const piece = pieces.get(from)
      for (const part of marker.length === 3 ? [marker.slice(1), marker.slice(2)] : [marker]) {
        const { mark, name = part } = scan.reader.table.spans.get(part) ?? {}
        if (!piece || !holdsMark(scan, mark, name, from)) continue
        piece.text = piece.text.slice(part.length)
        scan.spans.push({
          mark: mark.create(),
          ...(opener.paragraph === index ? { from, to: length } : { from: -1, to: from }),
        })
        ends.set(mark, Math.max(closer.paragraph, ends.get(mark) ?? 0))
      }
    }
    finish(scan)
  }
}
