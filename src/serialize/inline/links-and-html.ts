import type { Mark, Node } from "prosemirror-model"
import { htmlBlockKind, openTagEnd } from "../../grammar/html.ts"
import { hasUnsafeUrl, urlOf } from "../../host/urls.ts"
import { type Writer, writtenAsText } from "../writer.ts"
import type { Draft } from "./draft.ts"
import { destination } from "./literals.ts"
import { addAlt } from "./raw.ts"
import { add, addText } from "./white-space.ts"

export function openLink(draft: Draft, opener: string): void {
  add(draft, "syntax", opener)
  draft.linkDepth++
}

export function closeLink(draft: Draft, owner: Mark | Node, closer?: string): void {
  const { roles, table } = draft.writer
  draft.linkDepth--
  add(draft, "syntax", closer ?? `]${destination(table, urlOf(roles, owner), roles.read(owner, "title"))}`)
}

export function addAsText(draft: Draft, node: Node, kind: string, text: string, what: string = kind): void {
  draft.writer.lose(node, kind, writtenAsText(what))
  addText(draft, text)
}

export function addImage(draft: Draft, image: Node, closer?: string): void {
  const { roles } = draft.writer
  const alt = String(roles.read(image, "alt") ?? "")
  if (hasUnsafeUrl(roles, image)) {
    addAsText(draft, image, "unsafe-url", alt, "image with an unsafe URL")
    return
  }
  openLink(draft, "![")
  addAlt(draft, alt)
  closeLink(draft, image, closer)
}

/** Whether a value is HTML from its first character to its last, and leaves alone what follows it. */
function isRawHtml({ roles, read }: Writer, html: string): boolean {
  const tag = html.replace(/^<\//, "<")
  const { to, isWhole } = openTagEnd(tag, 0)
  if (isWhole && to === tag.length) return true
  const after = " --> ?> ]]> \"'> ` z"
  const content = read(`a${html.replace(/\s+/g, " ")}${after}`).firstChild
  const isEmptyLink = content?.childCount === 3 && content.child(1).type === roles.nodes.htmlInline
  return content?.lastChild?.text === after && (isEmptyLink || /^<.*>$/s.test(html))
}

/** Four spaces keep a line inside its paragraph, whatever it starts with. */
export function addHtml(draft: Draft, node: Node): void {
  const html = String(draft.writer.roles.read(node, "html") ?? "").replace(/\r\n?/g, "\n")
  if (html && !isRawHtml(draft.writer, html)) {
    addAsText(draft, node, "html", html, "unfinished HTML")
    return
  }
  const startsBlock =
    draft.parts.at(-1)?.text.endsWith("\n") && !draft.waiting.length && htmlBlockKind(html)?.interrupts
  const text = draft.multiline
    ? html.replace(/\n\s*([^a-z])?/gi, (_, first) => (first ? `\n    ${first}` : "\n"))
    : html.replaceAll("\n", " ")
  if (text) add(draft, "html", startsBlock ? `    ${text}` : text)
}
