// With the option `html`, a block that would lose something as Markdown is written as HTML.

import type { Node } from "prosemirror-model"
import { normalizeLabel } from "../../grammar/labels.ts"
import { isCell, isItem, isList, isRow, isUneven } from "../../host/structure.ts"
import type { HtmlSyntax } from "../../syntax/html.ts"
import { labelOf } from "../attributes.ts"
import type { Writer } from "../writer.ts"

/** A node with those in it that Markdown writes as its parts: items, rows, cells and the cells' paragraphs. */
export function partsOfBlock(writer: Writer, node: Node): Node[] {
  const { roles } = writer
  const { type, children } = node
  if (isCell(roles, type)) return [node, ...children.filter(({ isTextblock }) => isTextblock)]
  const hasParts = isList(roles, type) || isRow(roles, type) || type === roles.nodes.table
  return hasParts && !isItem(roles, type) ? [node, ...children.flatMap((child) => partsOfBlock(writer, child))] : [node]
}

/** Other parsers look for no footnotes in HTML, and leave out a note that nothing refers to. */
function loseFootnotes(writer: Writer, parent: Node): void {
  const { roles, labels } = writer
  parent.descendants((node) => {
    if (node.type !== roles.nodes.footnoteReference && node.type !== roles.nodes.footnoteDefinition) return
    const label = labelOf(roles, node)
    if (labels.footnotes.has(normalizeLabel(label)))
      writer.lose(
        node,
        "footnote",
        `[^${label}] is written inside HTML, where other parsers do not read it as a footnote`,
      )
  })
}

/** Gives the HTML, or else `null`. An attribute that it cannot carry exactly is reported, and so is a footnote. */
export function nodeAsHtml(writer: Writer, node: Node, asBlock: boolean): string | null {
  const written = writer.table.html?.writeNode(node, asBlock)
  if (written && !written.isExact)
    writer.lose(
      node,
      "attributes",
      `The schema reads an attribute in the HTML of this ${node.type.name} back otherwise`,
    )
  if (written) loseFootnotes(writer, node)
  return written?.text ?? null
}

export function markdownOrHtml(
  writer: Writer,
  html: HtmlSyntax,
  node: Node,
  write: { markdown(using: Writer): string; children(): string },
): string {
  const losses: Parameters<Writer["lose"]>[] = []
  const text = write.markdown({ ...writer, lose: (...loss) => losses.push(loss) })
  const parts = partsOfBlock(writer, node)
  const lost = losses.length > 0 && new Set(losses.map(([owner]) => owner))
  const isRaw = node.type === writer.roles.nodes.htmlBlock
  const isDropped = !text && node.type === writer.roles.nodes.paragraph
  const hasOwnAttrs = parts.some(html.hasOwnAttrs) || isUneven(writer.roles, node)
  if (!isRaw && !isDropped && (hasOwnAttrs || (lost && parts.some((part) => lost.has(part))))) {
    const tags = node.inlineContent ? null : html.tagsAround(node)
    const own = tags
      ? [tags[0], write.children(), tags[1]].filter(Boolean).join("\n\n")
      : nodeAsHtml(writer, node, true)
    if (own !== null) return own
    if (hasOwnAttrs) writer.lose(node, "attributes", `The schema does not read the HTML of this ${node.type.name} back`)
  }
  for (const loss of losses) writer.lose(...loss)
  return text
}
