// People make room between blocks with empty paragraphs and breaks. In Markdown the blocks have that room anyway.

import type { Roles } from "../../host/roles.ts"

const LINES = "p, div, h1, h2, h3, h4, h5, h6"
const BLOCKS = `${LINES}, ul, ol, li, dl, dt, dd, blockquote, pre, hr, table, td, th, figure, section, article`

/** Content has text or is a node of the schema's, such as an image. An edge is where a block starts or ends. */
type Piece = "content" | "edge" | Element

/** The selector for what the schema reads as a node, even with no text in it. */
function nodeSelector({ schema, nodes }: Roles): string {
  const blank = [nodes.paragraph, nodes.heading, nodes.hardBreak, nodes.softBreak]
  const rules = Object.values(schema.nodes).flatMap((type) => (blank.includes(type) ? [] : (type.spec.parseDOM ?? [])))
  return ["img", "pre", ...rules.map(({ tag }) => tag)].join()
}

/** Lists the content, the edges and the `br` elements in their order. */
function piecesOf(node: Node, isNode: (element: Element) => boolean): Piece[] {
  if (!(node instanceof Element)) return node instanceof Text && node.data.trim() ? ["content"] : []
  if (node.matches("br")) return [node]
  if (node.matches("style, script, title")) return []
  const isWhole = node.matches("pre") || (!node.matches(BLOCKS) && isNode(node))
  const inner: Piece[] = isWhole ? ["content"] : [...node.childNodes].flatMap((child) => piecesOf(child, isNode))
  return node.matches(BLOCKS) ? ["edge", ...inner, "edge"] : inner
}

/** The breaks that follow an edge with no content between. */
function breaksAfterEdges(pieces: readonly Piece[]): Element[] {
  let isAtEdge = false
  return pieces.flatMap((piece) => {
    if (typeof piece !== "string") return isAtEdge ? piece : []
    isAtEdge = piece === "edge"
    return []
  })
}

/** ProseMirror does not know these as blocks, and would run their text together. */
const UNKNOWN_BLOCKS = "details, summary, nav, main, center, legend, dialog, menu, search"

/** Tiptap's items start with a paragraph, so another first block would end up outside its list. */
function addFirstLines({ nodes: { listItem, blockquote } }: Roles, root: DocumentFragment): void {
  if (!listItem || !blockquote || listItem.contentMatch.matchType(blockquote)) return
  for (const block of root.querySelectorAll(
    "li > :first-child:is(h1, h2, h3, h4, h5, h6, ul, ol, blockquote, pre, table)",
  ))
    if (!block.previousSibling?.textContent?.trim()) block.before(root.ownerDocument.createElement("p"))
}

export function mendSpacing(roles: Roles, root: DocumentFragment): void {
  const selector = nodeSelector(roles)
  const isNode = (element: Element): boolean => element.matches(selector)
  for (const block of root.querySelectorAll(UNKNOWN_BLOCKS))
    if (!isNode(block))
      block.appendChild(root.ownerDocument.createElement("div")).append(...[...block.childNodes].slice(0, -1))
  addFirstLines(roles, root)
  const pieces = [...root.childNodes].flatMap((child) => piecesOf(child, isNode))
  // A blank line alone is pasted for its own sake.
  if (!pieces.includes("content")) return
  for (const element of [...breaksAfterEdges(pieces), ...breaksAfterEdges(pieces.reverse())]) element.remove()
  for (const line of root.querySelectorAll(LINES)) {
    if (line.textContent.trim() || isNode(line) || line.querySelector(selector)) continue
    // An item needs its first paragraph. An empty `div` gives no node, and still separates the text around it.
    if (line.matches("li > :first-child") && line.nextElementSibling?.localName !== "p") line.replaceChildren()
    else if (line.localName !== "div" || line.textContent.includes("\u00a0"))
      line.replaceWith(root.ownerDocument.createElement("div"))
  }
}
