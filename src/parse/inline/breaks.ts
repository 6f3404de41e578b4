import { blanksEnd, blanksStart } from "../../grammar/characters.ts"
import { addPiece, holdsNode, type Scan } from "./scan.ts"

export function addBreak(scan: Scan, from: number, to: number): number {
  const { hardBreak } = scan.reader.roles.nodes
  const piece = addPiece(scan, from, blanksEnd(scan.text, to), "\n")
  if (holdsNode(scan, hardBreak, "hardBreak", from)) piece.node = hardBreak.create()
  return piece.to
}

function breaksAt({ reader: { options }, text }: Scan, lineEnd: number): boolean {
  if (options.softBreaks === "break" || options.softBreaks === "keep") return true
  return options.shortLine !== undefined && lineEnd - text.lastIndexOf("\n", lineEnd - 1) - 1 < options.shortLine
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
