import type { Attrs, MarkType, NodeType } from "prosemirror-model"
import { bareHref, bareUrlAt, startsBareUrl } from "../../grammar/bare-links.ts"
import { FOOTNOTE_LABEL, normalizeLabel } from "../../grammar/labels.ts"
import type { AttrValues } from "../../host/roles.ts"
import { allowsUrl } from "../../host/urls.ts"
import { leavesUrls, linksBare } from "../../syntax/autolinks.ts"
import { revised } from "../revise.ts"
import type { FindVerbatim, Part } from "./destination.ts"
import { destinationAt, labelAt, MAX_LABEL, skipSpace, titleAt, verbatimFinder } from "./destination.ts"
import { pairRuns } from "./emphasis.ts"
import { addPiece, canStand, holdsMark, holdsNode, loseAt, type Piece, type Run, type Scan } from "./scan.ts"

interface Target {
  href: string
  title: string
  /** Where the link's syntax ends. */
  to: number
  /** A reference's label, as it is spelled. */
  label?: string
}

const FOOTNOTE = new RegExp(FOOTNOTE_LABEL, "y")

function verbatimFinderOf(scan: Scan): FindVerbatim | undefined {
  scan.findVerbatim ??= verbatimFinder(scan.reader.table, scan.text)
  return scan.findVerbatim
}

export function readOpeningBracket(scan: Scan, at: number): number {
  const { text, reader } = scan
  const type = reader.roles.nodes.footnoteReference
  FOOTNOTE.lastIndex = at
  const label = type && text[at + 1] === "^" && FOOTNOTE.exec(text)?.[1]
  if (label && reader.labels.footnotes.has(normalizeLabel(label)) && holdsNode(scan, type, "footnote", at)) {
    addPiece(scan, at, at + label.length + 3).node = type.create(reader.roles.attrs(type, { label }))
  } else {
    scan.brackets.push(addPiece(scan, text.charAt(at - 1) === "!" && scan.taken < at ? at - 1 : at, at + 1))
    scan.lastBracket = at
  }
  return scan.taken
}

export function readClosingBracket(scan: Scan, at: number): number {
  const opener = scan.brackets.pop()
  const isImage = opener?.text === "!["
  if (!opener || (!isImage && opener.from < scan.lastLink)) return at + 1
  const target = inlineTarget(scan, at + 1) ?? referenceTarget(scan, opener, at)
  if (!target) return at + 1

  let inner = scan.runs.length
  while (inner > 0 && (scan.runs[inner - 1] as Run).piece.from > opener.from) inner--
  if (inner < scan.runs.length) pairRuns(scan, scan.runs.splice(inner))
  const closer = addPiece(scan, at, target.to)
  if (isImage) addImage(scan, opener, target)
  else {
    scan.lastLink = opener.from
    addLink(scan, opener, closer, target)
  }
  return target.to
}

function inlineTarget(scan: Scan, from: number): Target | null {
  const { text } = scan
  if (text[from] !== "(") return null
  const start = skipSpace(text, from + 1)
  if (text[start] === ")") return { href: "", title: "", to: start + 1 }
  const destination = destinationAt(text, start, verbatimFinderOf(scan))
  if (!destination) return null
  const gap = skipSpace(text, destination.to)
  const title = gap > destination.to ? titleAt(text, gap) : null
  const end = title ? skipSpace(text, title.to) : gap
  return text[end] === ")" ? { href: destination.value, title: title?.value ?? "", to: end + 1 } : null
}

function referenceTarget({ text, reader, lastBracket }: Scan, opener: Piece, at: number): Target | null {
  const { isClassic } = reader.table
  const ownLabel = lastBracket < opener.to && at - opener.to <= MAX_LABEL ? text.slice(opener.to, at) : ""
  function targetOf(second: Part | null): Target | null {
    const label = second?.value || ownLabel
    const definition = reader.labels.links[normalizeLabel(label)]
    return definition ? { href: definition.href, title: definition.title, to: second?.to ?? at + 1, label } : null
  }
  if (!isClassic) return targetOf(labelAt(text, at + 1))
  const second = labelAt(text, /[ \n]/.test(text.charAt(at + 1)) ? at + 2 : at + 1)
  // The `[x]` in `[x] [label]` may be a task's box, and `[label](url)` is a link of its own.
  const isReference = second && text[second.to] !== "(" && (!/^[ xX]?$/.test(ownLabel) || text[at + 1] === "[")
  return (isReference && targetOf(second)) || targetOf(null)
}

function isSafe(scan: Scan, url: string, use: "link" | "image", at: number): boolean {
  scan.reader.onUrl?.(url, use)
  if (allowsUrl(scan.reader.roles, url, use)) return true
  loseAt(scan, at, "unsafe-url", `This ${use} has an unsafe URL, so it stays as text`)
  return false
}

const OPTIONAL = ["title", "alt"] as const

/** The attributes for a link or image. Reports those that the type has no room for. */
function heldAttrs(scan: Scan, type: MarkType | NodeType, values: AttrValues, at: number): Attrs {
  const { roles } = scan.reader
  for (const attr of OPTIONAL) {
    if (values[attr] && !roles.attrName(type, attr))
      loseAt(scan, at, attr, `"${type.name}" has no room for its ${attr}`)
  }
  return roles.attrs(type, values)
}

function addLink(scan: Scan, opener: Piece, closer: Piece, { href, title, label }: Target): void {
  const { roles, table } = scan.reader
  const { link } = roles.marks
  if (!isSafe(scan, href, "link", opener.from) || !holdsMark(scan, link, "link", opener.from)) return
  if (opener.to === closer.from && closer.text[1] === "(") {
    // A mark needs text, so a link without any is carried like raw HTML.
    opener.text += closer.text.replaceAll("\n", " ")
    opener.to = closer.to
    opener.isHtml = true
    closer.text = ""
  } else if (opener.to === closer.from) loseAt(scan, opener.from, "link")
  else {
    const text = scan.text.slice(opener.to, closer.from)
    const bare = leavesUrls(table) && bareHref(text) === href ? false : undefined
    const values = { href, title: title || undefined, bare }
    const mark = revised(scan, link.create(heldAttrs(scan, link, values, opener.from)), text)
    const span = { mark, from: opener.from, to: closer.from, opener: opener.text, closer: closer.text }
    const isShortcut = label && !closer.text.endsWith(`[${label}]`)
    scan.spans.push(isShortcut ? { ...span, full: { ...span, closer: `][${label}]` } } : span)
    opener.text = closer.text = ""
  }
}

function addImage(scan: Scan, opener: Piece, { href, title, to, label }: Target): void {
  const { image } = scan.reader.roles.nodes
  if (!isSafe(scan, href, "image", opener.from)) return
  if (!image || !canStand(scan, image)) {
    loseAt(scan, opener.from, "image")
    return
  }
  const content = scan.pieces.splice(scan.pieces.lastIndexOf(opener) + 1).slice(0, -1)
  opener.text = content.reduce((alt, { text }) => alt + text, "")
  const values = { src: href, alt: opener.text || undefined, title: title || undefined }
  opener.to = to
  opener.label = label
  opener.node = revised(scan, image.create(heldAttrs(scan, image, values, opener.from)), opener.text)
}

/** Links what stands from `from` to `to`. `text` is given where that has angle brackets around it. */
export function addAutolink(scan: Scan, from: number, to: number, href: string, text?: string): number {
  const { roles, table, markers } = scan.reader
  const { link } = roles.marks
  const piece = addPiece(scan, from, to)
  if (isSafe(scan, href, "link", from) && holdsMark(scan, link, "link", from)) {
    piece.text = text ?? piece.text
    const spelling = text ? "<" : "bare"
    markers[spelling] = (markers[spelling] ?? 0) + 1
    piece.start += text ? "<".length : 0
    const bare = leavesUrls(table) ? !text && !linksBare(table, piece.text, scan.text, from, to) : undefined
    piece.mark = link.create(roles.attrs(link, { href, bare }))
  }
  return to
}

export function readBareUrl(scan: Scan, at: number): number {
  const url = scan.brackets.length === 0 && startsBareUrl(scan.text, at) && bareUrlAt(scan.text, at)
  // With a template in it, a URL is not known yet.
  return url && !verbatimFinderOf(scan)?.(at, url.to - 1) ? addAutolink(scan, at, url.to, url.href) : at + 1
}

/** Reads the email address that starts at `from`. It is found ahead of time, since an `_` in it is no run. */
export function readEmail(scan: Scan, from: number, to: number): number | null {
  return scan.brackets.length === 0 ? addAutolink(scan, from, to, `mailto:${scan.text.slice(from, to)}`) : null
}
