// Nodes as HTML text. This follows `toDOM` without a DOM, which would spell colours and styles in its own way.

import type { DOMOutputSpec, Mark, Node } from "prosemirror-model"
import { htmlBlockKind, isVoidTag } from "../grammar/html.ts"
import { walkNested } from "../host/nesting.ts"
import type { Tags } from "../syntax/html.ts"

/** It stands for the content, while the tags around that are written. */
const HOLE = "\0"

const SAYS_NOTHING = /^(?:(?:col|row)span=1|class=|style=)$/

const entity = (char: string): string =>
  ({ "&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;" })[char] ?? `&#${char.charCodeAt(0)};`

/** In a block, a blank line would end the HTML. In a line, other parsers read the text between tags as Markdown. */
const escapeText = (text: string, isInLine: boolean): string =>
  text.replace(isInLine ? /[&<>\n\r\\`*_~[\]${]/g : /[&<>\r{]|\n(?=[ \t]*(?:\n|$))/g, entity)

function attributesOf(attrs: object): string {
  const isNeeded = ([name, value]: [string, unknown]): boolean =>
    value != null && /^[a-z_:][\w:.-]*$/i.test(name) && !SAYS_NOTHING.test(`${name}=${value}`)
  const entries = Object.entries(attrs).map(([name, value]): [string, unknown] => [
    name.slice(name.indexOf(" ") + 1),
    value,
  ])
  return entries
    .filter(isNeeded)
    .map(([name, value]) => ` ${name}="${String(value).replace(/[&<>"\n\r]/g, entity)}"`)
    .join("")
}

function writeSpec(spec: DOMOutputSpec | 0 | null | undefined, isInLine: boolean): string {
  if (spec === 0) return HOLE
  if (!spec || typeof spec === "string") return escapeText(spec ?? "", isInLine)
  if (!Array.isArray(spec)) return writeElement(spec as Element | { dom: Element; contentDOM?: Element })
  const [qualified, ...rest] = spec
  const name = String(qualified).slice(String(qualified).indexOf(" ") + 1)
  const [first] = rest
  const hasAttrs = first && typeof first === "object" && !Array.isArray(first) && !("nodeType" in first)
  const content = rest
    .slice(hasAttrs ? 1 : 0)
    .map((child) => writeSpec(child, isInLine))
    .join("")
  return `<${name}${hasAttrs ? attributesOf(first) : ""}>${isVoidTag(name) ? "" : `${content}</${name}>`}`
}

/** A `toDOM` may make its elements itself. */
function writeElement(given: Element | { dom: Element; contentDOM?: Element }): string {
  const { dom, contentDOM } = "dom" in given ? given : { dom: given, contentDOM: undefined }
  contentDOM?.append(HOLE)
  return dom.outerHTML.replace(/\n(?=\s*\n)/g, entity)
}

/** The HTML before and after the content. For a leaf, the first is all of it. */
export function tagsOfItem(item: Node | Mark, isInLine = false): Tags {
  const spec = "content" in item ? item.type.spec.toDOM?.(item) : item.type.spec.toDOM?.(item, true)
  const html = writeSpec(spec, isInLine)
  // A mark with no hole has its content at the end of its element.
  const at = html.includes(HOLE) ? html.indexOf(HOLE) : "content" in item ? html.length : html.lastIndexOf("</")
  return [html.slice(0, at), html.slice(at).replace(HOLE, "")]
}

/** A block that holds several others, or a container, has each on a line of its own. */
function writeContent({ children, inlineContent }: Node, margin: string, isInLine: boolean): string {
  const isOneLine =
    inlineContent ||
    isInLine ||
    (children.length <= 1 && children.every((child) => child.isLeaf || child.inlineContent))
  const inner = isOneLine ? margin : `${margin}  `
  let html = ""
  const closers: string[] = []
  const lineStart = (): string => (isOneLine ? "" : `\n${inner}`)
  walkNested(children, {
    open(mark) {
      const [opener, closer] = tagsOfItem(mark, isInLine)
      html += opener
      closers.push(closer)
    },
    close() {
      html += closers.pop()
    },
    node(node) {
      html += lineStart() + writeHtml(node, isInLine, inner)
    },
    staysWhole: () => false,
  })
  return isOneLine ? html : `${html}\n${margin}`
}

export function writeHtml(node: Node, isInLine: boolean, margin = ""): string {
  if (node.text) return escapeText(node.text, isInLine)
  const [opener, closer] = tagsOfItem(node, isInLine)
  return opener + (closer ? writeContent(node, margin, isInLine) : "") + closer
}

/** An element that CommonMark does not know starts a block only if its opening tag has a line to itself. */
export const asBlock = (html: string): string => (htmlBlockKind(html) ? html : html.replace(">", ">\n"))
