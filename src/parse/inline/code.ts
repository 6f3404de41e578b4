import { runEnd } from "../../grammar/characters.ts"
import { addPiece, holdsMark, type Scan } from "./scan.ts"

/** Where the next run of exactly `length` backticks starts, or -1. */
function closerOf(scan: Scan, from: number, length: number): number {
  const { text } = scan
  if (scan.lastTicks && (scan.lastTicks.get(length) ?? -1) < from) return -1
  let at = text.indexOf("`", from)
  for (; at >= 0 && runEnd(text, at) - at !== length; ) at = text.indexOf("`", runEnd(text, at))
  if (at >= 0) return at
  // One search has failed at the end of the text. No other has to go there to fail.
  scan.lastTicks = new Map()
  for (at = text.indexOf("`", from); at >= 0; at = text.indexOf("`", runEnd(text, at))) {
    scan.lastTicks.set(runEnd(text, at) - at, at)
  }
  return -1
}

export function readCode(scan: Scan, at: number): number {
  const from = runEnd(scan.text, at)
  const end = closerOf(scan, from, from - at)
  if (end < 0) return from
  const piece = addPiece(scan, at, end + from - at)
  const { code } = scan.reader.roles.marks
  if (holdsMark(scan, code, "code", at)) {
    const written = scan.text.slice(from, end)
    const text = written.includes("\n") ? written.replaceAll("\n", " ") : written
    piece.text = text[0] === " " && text.endsWith(" ") && /[^ ]/.test(text) ? text.slice(1, -1) : text
    piece.start = from + (text.length - piece.text.length) / 2
    piece.mark = code.create()
  }
  return piece.to
}
