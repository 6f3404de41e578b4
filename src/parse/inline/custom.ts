import type { Mark } from "prosemirror-model"
import { MarkdownError } from "../../errors.ts"
import { blanksStart, charAt, charBefore, isSpace } from "../../grammar/characters.ts"
import { decodeEscapes } from "../../grammar/escapes.ts"
import { obtain } from "../../memo.ts"
import type { ForeignMatch } from "../../syntax/foreign.ts"
import type { SpanSyntax, TokenSyntax } from "../../syntax/table.ts"
import { markOfTag } from "../../syntax/tags.ts"
import { addPiece, canStand, holdsMark, holdsNode, loseAt, type Piece, type Scan, sourceOffset } from "./scan.ts"

function open(scan: Scan, closer: string, piece: Piece, mark: Mark | null, custom: boolean | undefined): void {
  scan.openers ??= new Map()
  obtain(scan.openers, closer, () => []).push({ piece, mark, custom })
}

function close(scan: Scan, closer: string, piece: Piece): void {
  const { piece: opener, mark } = scan.openers?.get(closer)?.pop() ?? {}
  if (!opener || !mark || opener.to === piece.from || !holdsMark(scan, mark.type, mark.type.name, opener.from)) return
  scan.spans.push({ mark, from: opener.from, to: piece.from, opener: opener.text, closer: piece.text })
  for (const marker of [opener, piece]) {
    marker.text = ""
    marker.isHtml = false
  }
}

/** Pairs an HTML tag that stands for a mark: one of the syntax table's, or else the one that the schema reads it as. */
export function pairTag(scan: Scan, piece: Piece, schemas?: Mark | null): void {
  const [, slash, name = ""] = /^<(\/?)([a-z][a-z\d-]*)/i.exec(piece.text) ?? []
  const { tags, html } = scan.reader.table
  const tag = tags.get(name.toLowerCase())
  if (!(tag || (html && name)) || piece.text.endsWith("/>")) return
  const closer = `</${name.toLowerCase()}>`
  if (slash) {
    close(scan, closer, piece)
    return
  }
  const mark =
    (tag && markOfTag(piece.text, tag, (value) => decodeEscapes(value.replaceAll("\\", "\\\\")))) ?? schemas ?? null
  const isLost = tag ? tag.keepsApart && wouldMerge(scan, closer, piece) : mark && isInside(scan, closer, mark)
  open(scan, closer, piece, isLost ? null : mark, tag?.custom)
}

/** A mark would put out the one of its type around it, as an inner colour does an outer size. */
const isInside = ({ openers }: Scan, closer: string, { type }: Mark): boolean =>
  type.excludes(type) &&
  Boolean(
    openers
      ?.get(closer)
      ?.slice(-MAX_OUTER)
      .some(({ mark }) => mark?.type === type),
  )

const MAX_OUTER = 20

/** Marks are sets, so a tag inside one of its kind, or directly after it, would vanish. */
function wouldMerge({ openers, spans }: Scan, closer: string, { from }: Piece): boolean {
  const last = spans.at(-1)
  return Boolean(openers?.get(closer)?.length) || (last?.closer === closer && last.to + closer.length === from)
}

/** Reads the custom opener or closer at `at`, if it can act as one there. */
export function readMarker(scan: Scan, at: number, marker: string, span: SpanSyntax): number | null {
  const { text } = scan
  const to = at + marker.length
  const innermost = scan.openers?.get(span.closer)?.at(-1)
  if (marker === span.closer && innermost && !span.raw && !(span.sticky && isSpace(charBefore(text, at)))) {
    close(scan, marker, addPiece(scan, at, to))
    return to
  }
  if (marker !== span.opener || (span.sticky && isSpace(charAt(text, to)))) return null

  // An open raw marker means that an earlier search found no closer.
  const end = span.raw && !innermost ? rawEnd(text, to, span) : -1
  if (end < 0) {
    open(scan, span.closer, addPiece(scan, at, to), span.mark?.create() ?? null, true)
    return to
  }
  const piece = addPiece(scan, at, end + span.closer.length)
  if (holdsMark(scan, span.mark, span.name, at)) {
    piece.text = text
      .slice(to, end)
      .split("\n")
      .map((line, index, { length }) => (index < length - 1 ? line.slice(0, blanksStart(line, line.length)) : line))
      .join(" ")
    piece.start = piece.text.length === end - to ? to : -1
    piece.mark = span.mark.create()
  }
  return piece.to
}

function rawEnd(text: string, from: number, { closer, sticky }: SpanSyntax): number {
  let end = text.indexOf(closer, from + 1)
  while (end >= 0 && sticky && isSpace(charBefore(text, end))) end = text.indexOf(closer, end + 1)
  return end
}

export function readToken(scan: Scan, token: TokenSyntax, match: RegExpExecArray): number {
  const at = match.index
  const piece = addPiece(scan, at, at + match[0].length, token.text)
  const { node, mark } = token
  if (node && holdsNode(scan, node, node.name, at)) piece.node = node.create(token.attrs(match))
  if (mark && holdsMark(scan, mark, mark.name, at)) piece.mark = mark.create(token.attrs(match))
  return piece.to
}

export function readForeign(scan: Scan, name: string, at: number, match: ForeignMatch): number {
  const { reader, block } = scan
  const nodes = match.build(reader.inside(reader, block.from))
  const to = at + match.length
  if (nodes.length === 0 || !nodes.every(({ type }) => canStand(scan, type))) {
    loseAt(scan, at, name)
    return addPiece(scan, at, to).to
  }
  // The last of its nodes is spelled by all of it, and the others by nothing.
  for (const node of nodes) addPiece(scan, at, node === nodes.at(-1) ? to : at).node = node
  return to
}

export function checkAllClosed(scan: Scan): void {
  const unclosed = [...(scan.openers?.values() ?? [])].flat().filter(({ custom }) => custom)
  const first = unclosed.sort((a, b) => a.piece.from - b.piece.from)[0]?.piece
  if (!first) return
  const place = scan.reader.source.place(sourceOffset(scan, first.from))
  throw new MarkdownError("unclosed", `"${first.text}" is never closed`, place)
}
