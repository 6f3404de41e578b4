// The end of a text block that is still arriving. Open pairs are closed, and what is not known yet is held back.

import { breaksWord, charBefore, isEscaped, OPAQUE, runEnd } from "../../grammar/characters.ts"
import type { Replacement } from "../../grammar/replace.ts"
import { canOpen, markerOf, scopeOf } from "../../matcher/scope.ts"
import type { Block } from "../../parse/block.ts"
import { scanInline } from "../../parse/inline/read.ts"
import { type Piece, type Scan, sourceOffset } from "../../parse/inline/scan.ts"
import type { Parsed } from "../../parse/parser.ts"
import { rereader } from "../../parse/reader.ts"
import { isOpen, nextOpener, openersAt } from "../../syntax/raw.ts"
import { customMarkers } from "../../syntax/search.ts"
import type { SyntaxTable } from "../../syntax/table.ts"

/** A bracket that has been open for more characters than this is text. */
const LONGEST_LABEL = 300
const LONGEST_DESTINATION = 4000

/** The text with all that has been read as code, a node or a link's destination made opaque. */
function plainText({ text, pieces }: Scan): string {
  const isPlain = ({ node, mark, isHtml, text: own, from }: Piece): boolean =>
    !node && !mark && !isHtml && (own !== "" || text[from] !== "]")
  return pieces
    .map((piece) => (isPlain(piece) ? text.slice(piece.from, piece.to) : OPAQUE.repeat(piece.to - piece.from)))
    .join("")
    .padEnd(text.length, OPAQUE)
}

/** Markers that may open or close, and the start of an entity, an image or a tag. */
const PENDING = /(?:[*_~`\\]+|&#?\w{0,32}|\B!|<(?:\/?[a-z][^\s<>]*(?: +[\w-]*(?:=[^<>]*)?)?|\/|![^>]*)?)$/i

/** A link's `]` and what has come of its destination. */
const DESTINATION =
  /\](?:\((?:\{[{%][^}]*(?:\}|$)|[^\s(){]|\{(?![{%])|\([^\s()]*(?:\)|$))*(?: +(?:["'][^)]*)?)?|\[[^\]]*)?$/

/** Where the characters start that the next ones may give another meaning. */
function pendingFrom(table: SyntaxTable, text: string, plain: string): number {
  const start = Math.max(0, text.length - LONGEST_LABEL)
  const index = text.slice(start).search(PENDING)
  // A tag that stands in code has nothing to wait for.
  const isLive = index >= 0 && (plain[start + index] !== OPAQUE || text[start + index] === "`")
  let from = isLive ? start + index : text.length
  const markers = [
    ...customMarkers(table).map(([marker]) => marker),
    ...table.raws.flatMap(({ name, opener }) => (name ? opener : [])),
  ]
  for (const marker of markers) {
    for (let length = 1; length <= marker.length; length++)
      if (text.endsWith(marker.slice(0, length))) from = Math.min(from, text.length - length)
  }
  return from
}

/** After a lone `$`, a price and a word, or two words, show that this is no formula. `$1 \le n$` starts as a price does. */
const PROSE = /^\d\S*\s+\p{L}{2}|^[^\\{]*\p{L}{2}\s+\p{L}{2}/u

/** Each costs a search of the rest of the text, and a real text has few that are unclosed. */
const MAX_OPENERS = 16

/** Where the first raw text starts that more text could finish, or else the text's end. */
function openRaw({ raws }: SyntaxTable, text: string, plain: string): number {
  const openers: number[] = []
  for (let at = nextOpener(raws, plain, 0); at < text.length; at = nextOpener(raws, plain, at + 1)) openers.push(at)
  const line = text.replaceAll("\n", " ")
  const isOpenAt = (at: number): boolean =>
    !isEscaped(text, at) && openersAt(raws, text, at).some((syntax) => syntax.name && isOpen(syntax, line, at, PROSE))
  return openers.slice(-MAX_OPENERS).find(isOpenAt) ?? text.length
}

function openCode(plain: string): number {
  let at = plain.indexOf("`")
  while (at >= 0 && isEscaped(plain, at)) at = plain.indexOf("`", at + 1)
  return at < 0 ? plain.length : at
}

/** The brackets that may yet be a link's, unlike that of `a[0]`. */
function openBrackets({ brackets, text }: Scan): Piece[] {
  const isIndex = (before: string): boolean => !breaksWord(before) || /[=\])]/.test(before)
  return brackets.filter(({ from }) => text.length - from < LONGEST_LABEL && !isIndex(charBefore(text, from)))
}

/** The closers of the runs, custom markers and tags that are open, innermost first. */
function closersOf({ text, runs, spans, openers }: Scan): string {
  const scope = scopeOf(text, text.length, {})
  const open: [at: number, closer: string][] = []
  for (const { piece, char, left, canOpen: flanks } of runs) {
    const marker = char.repeat(left)
    const isEnclosed = spans.some(({ from, to }) => from < piece.from && piece.from < to)
    const isOpener = flanks && left > 0 && marker !== "~" && !isEnclosed
    // The typing policy knows `2*3` and `*.js` for text.
    if (isOpener && canOpen(scope, piece, markerOf(scope, marker), text.length)) open.push([piece.from, marker])
  }
  for (const [closer, own] of openers ?? [])
    for (const { piece, mark } of own) if (mark) open.push([piece.from, closer])
  return open
    .sort(([a], [b]) => b - a)
    .map(([, closer]) => closer)
    .join("")
}

/** A change to the source. After a cut or a closed code span, the block has to be read again. */
export interface Mending {
  kind: "cut" | "code" | "rest"
  changes: Replacement[]
}

/** `mayWait` is false once a closer of ours ends the text. */
export function mendInline(parsed: Parsed, block: Block, mayWait: boolean): Mending {
  const scan = scanInline(rereader(parsed), block, parsed.paragraph)
  const { text } = scan
  const { table, source } = parsed
  const offset = (at: number): number => sourceOffset(scan, at)
  const end = offset(text.length)
  const from = (at: number, added = ""): Replacement => ({ from: offset(at), to: source.clean.length, text: added })
  const cut = (at: number): Mending => ({ kind: "cut", changes: [from(at)] })
  const plain = plainText(scan)
  // A block's text lacks the white space at its end.
  const arrived = text + source.clean.slice(end)

  const pending = mayWait ? pendingFrom(table, arrived, plain) : text.length
  const [raw, code] = [openRaw(table, text, plain), openCode(plain)]
  if (raw < code) return cut(raw)
  if (pending < text.length && (code === text.length || /^`+$/.test(text.slice(pending)))) return cut(pending)
  if (code < text.length) {
    const closer = text.slice(code, runEnd(text, code))
    return code + closer.length === text.length ? cut(code) : { kind: "code", changes: [from(text.length, closer)] }
  }
  const recent = Math.max(0, arrived.length - LONGEST_DESTINATION)
  const found = mayWait && plain.includes("[") ? arrived.slice(recent).search(DESTINATION) : -1
  const destination = found < 0 ? -1 : recent + found
  if (plain[destination] === "]" && !isEscaped(text, destination)) return cut(destination)

  const brackets = openBrackets(scan)
  const hidden = brackets.find((bracket) => bracket.text === "![" || /^(?:[!@^]|$)/.test(text.charAt(bracket.to)))
  if (hidden) return cut(hidden.from)
  const emptyTag = [...(scan.openers?.values() ?? [])].flat().find(({ piece }) => piece.to === text.length)
  if (emptyTag) return cut(emptyTag.piece.from)
  const changes = brackets.map((bracket) => ({ from: offset(bracket.from), to: offset(bracket.to), text: "" }))
  const closers = closersOf(scan)
  return { kind: "rest", changes: closers ? [...changes, from(text.length, closers)] : changes }
}
