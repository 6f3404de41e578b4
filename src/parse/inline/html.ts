// What starts with `<`: an autolink or raw HTML.

import { isVoidTag, openTagEnd, SEPARATOR, tagsOf } from "../../grammar/html.ts"
import { spendWork } from "../budget.ts"
import { addBreak } from "./breaks.ts"
import { pairTag } from "./custom.ts"
import { addAutolink } from "./links.ts"
import { addPiece, canStand, type Scan } from "./scan.ts"

const URI = /<([a-z][a-z\d+.-]{1,31}:[!-;=?-~\u0080-\uffff]*)>/iy
const DOMAIN_LABEL = "[a-z\\d](?:[a-z\\d-]{0,61}[a-z\\d])?"
const EMAIL = new RegExp(`<([\\w.!#$%&'*+/=?^\`{|}~-]+@${DOMAIN_LABEL}(?:\\.${DOMAIN_LABEL}){0,127})>`, "iy")
const CLOSING_TAG = /<\/[a-z][a-z\d-]*[ \t\n]*>/iy

/** What starts a comment, an instruction, character data or a declaration, and what ends it. */
const ENCLOSED: readonly [opener: RegExp, closer: string][] = [
  [/<!(?=--)/y, "-->"],
  [/<\?/y, "?>"],
  [/<!\[CDATA\[/y, "]]>"],
  [/<![a-z]/iy, ">"],
]

function matchAt(pattern: RegExp, text: string, at: number): RegExpExecArray | null {
  pattern.lastIndex = at
  return pattern.exec(text)
}

/** Where the raw HTML that starts at `at` ends, or -1. */
function htmlEnd(scan: Scan, at: number): number {
  const { text } = scan
  if (text[at + 1] === "/") return matchAt(CLOSING_TAG, text, at) ? CLOSING_TAG.lastIndex : -1
  if (text[at + 1] !== "!" && text[at + 1] !== "?") {
    const { to, isWhole } = openTagEnd(text, at)
    if (!isWhole) spendWork(scan.reader.budget, to - at, scan.block.from)
    return isWhole ? to : -1
  }
  for (const [opener, closer] of ENCLOSED) {
    if (!matchAt(opener, text, at) || scan.missingClosers?.has(closer)) continue
    const end = text.indexOf(closer, opener.lastIndex)
    if (end >= 0) return end + closer.length
    scan.missingClosers = new Set(scan.missingClosers).add(closer)
  }
  return -1
}

/** Whether the serializer may have written a separator here: beside custom syntax, or after a URL that stays bare. */
function needsSeparator({ reader: { roles, table }, pieces }: Scan, at: number): boolean {
  const last = pieces.at(-1)
  return (
    table.tokens.length + table.raws.length > 0 ||
    Boolean(last?.to === at && last.mark && roles.read(last.mark, "bare"))
  )
}

export function readAngle(scan: Scan, at: number): number {
  const { text, reader } = scan
  const uri = matchAt(URI, text, at)?.[1]
  const address = uri ?? matchAt(EMAIL, text, at)?.[1]
  if (address) return addAutolink(scan, at, at + address.length + 2, uri ?? `mailto:${address}`, address)

  const to = htmlEnd(scan, at)
  if (to < 0) return at + 1
  const html = text.slice(at, to)
  if (/^<br ?\/?>$/i.test(html) && reader.roles.nodes.hardBreak) return addBreak(scan, at, to)
  if (html === SEPARATOR && needsSeparator(scan, at)) return addPiece(scan, at, to, "").to
  const name = reader.table.html && /^<([a-z][a-z\d-]*)/i.exec(html)?.[1]?.toLowerCase()
  const meaning = name ? reader.table.html?.readOpener(html, name) : null
  const end = name && meaning === "node" ? readElement(scan, at, name) : -1
  if (end >= 0) return end
  const piece = addPiece(scan, at, to)
  piece.isHtml = true
  pairTag(scan, piece, meaning === "node" ? null : meaning)
  return to
}

/** Reads the element at `at` as a node. Gives its end, or -1. */
function readElement(scan: Scan, at: number, own: string): number {
  const { text, reader, block } = scan
  let depth = 0
  for (const { name, closes, to } of tagsOf(text, at)) {
    if (name === own && !isVoidTag(name)) depth += closes ? -1 : 1
    if (depth > 0) continue
    spendWork(reader.budget, to - at, block.from)
    const node = reader.table.html?.readInline(text.slice(at, to))
    if (!node || !canStand(scan, node.type)) return -1
    addPiece(scan, at, to).node = node
    return to
  }
  spendWork(reader.budget, text.length - at, block.from)
  return -1
}
