import { blanksEnd, blanksStart } from "../../grammar/characters.ts"
import { obtain } from "../../memo.ts"
import { addPiece, holdsNode, type Scan } from "./scan.ts"

export function addBreak(scan: Scan, from: number, to: number): number {
  const { hardBreak } = scan.reader.roles.nodes
  const piece = addPiece(scan, from, blanksEnd(scan.text, to), "\n")
  if (holdsNode(scan, hardBreak, "hardBreak", from)) piece.node = hardBreak.create()
  return piece.to
}

const WIDE = /[\p{sc=Han}\p{scx=Hira}\p{scx=Kana}\p{sc=Hang}\p{EPres}\uff01-\uff60]/gu
/** A line can be wrapped after any wide character. */
const FIRST_WORD = new RegExp(`${WIDE.source}|\\S*`, "uy")

const widthOf = (text: string): number => text.replace(WIDE, "..").length
const widest = new WeakMap<Scan, number>()

/** A line was ended on purpose if it is short, and the next word would have fitted on it. */
function isEndedEarly(scan: Scan, lineEnd: number, shortLine: number): boolean {
  const { text } = scan
  const width = widthOf(text.slice(text.lastIndexOf("\n", lineEnd - 1) + 1, lineEnd))
  const margin = obtain(widest, scan, () => text.split("\n").reduce((most, line) => Math.max(most, widthOf(line)), 0))
  FIRST_WORD.lastIndex = text.indexOf("\n", lineEnd) + 1
  return width < shortLine && (margin < shortLine || width + 1 + widthOf(FIRST_WORD.exec(text)?.[0] ?? "") <= margin)
}

function breaksAt(scan: Scan, lineEnd: number): boolean {
  const { softBreaks, shortLine } = scan.reader.options
  return (
    softBreaks === "break" ||
    softBreaks === "keep" ||
    (shortLine !== undefined && isEndedEarly(scan, lineEnd, shortLine))
  )
}

export function readLineEnd(scan: Scan, at: number): number {
  const { text } = scan
  const from = blanksStart(text, at, scan.taken)
  if (from <= at - 2 && text.startsWith("  ", at - 2)) return addBreak(scan, from, at + 1)
  // The line end after a `<br>` only tidies the source.
  const last = from === scan.taken ? scan.pieces.at(-1) : undefined
  if (last?.text === "\n" && text[last.from] === "<") return addPiece(scan, from, at + 1, "").to
  return addLineEnd(scan, from, at + 1)
}

/** A line end that is no hard break. */
export function addLineEnd(scan: Scan, from: number, to: number): number {
  const { options, roles } = scan.reader
  const { softBreak } = roles.nodes
  if (options.softBreaks === "keep" && softBreak && scan.parent.contentMatch.matchType(softBreak)) {
    addPiece(scan, from, to, "\n").node = softBreak.create()
    return to
  }
  return breaksAt(scan, from) ? addBreak(scan, from, to) : addPiece(scan, from, to, " ").to
}
