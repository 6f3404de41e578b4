import { inlineParts, rawNode, rawReader } from "../../syntax/raw.ts"
import { addLineEnd } from "./breaks.ts"
import type { Scan } from "./scan.ts"
import { addPiece, holdsNode } from "./scan.ts"

/** Reads the raw text whose opener is at `at`, if it is closed. */
export function readRaw(scan: Scan, at: number): number | null {
  const { text, reader } = scan
  scan.readRaw ??= rawReader(reader.table.raws, text)
  const match = scan.readRaw(at)
  if (!match) return null
  const { syntax, to } = match
  if (syntax.name && holdsNode(scan, syntax.node, syntax.name, at)) {
    // The piece keeps its text, for an image around it.
    const piece = addPiece(scan, at, to)
    const parts = inlineParts(syntax, piece.text)
    piece.node = rawNode(syntax.node, syntax, parts)
    piece.start += parts.opener.length
    return to
  }
  for (const [index, line] of text.slice(at, to).split("\n").entries()) {
    if (index > 0) addLineEnd(scan, scan.taken, scan.taken + 1)
    const from = index > 0 ? scan.taken : at
    addPiece(scan, from, from + line.length)
  }
  return to
}
