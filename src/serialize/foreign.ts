import type { Node } from "prosemirror-model"
import type { ForeignSyntax } from "../syntax/foreign.ts"
import type { Writer } from "./writer.ts"

/** What a type's own writer makes of a node, unless that is nothing, or its own reader would make something else of it. */
export function writeForeign(
  { roles: { schema }, table: { html } }: Writer,
  { start, read, write }: ForeignSyntax,
  node: Node,
  render: (nodes: readonly Node[]) => string,
): string | null {
  const text = write?.(node, render).trim()
  if (!text || !read) return text || null
  const match = read(text)
  // An app may have given it a spelling of its own, and no reader for that.
  if (!match && start && start(text) < 0) return text
  if (match?.length !== text.length) return null
  if (!node.isLeaf && !html) return text
  const [again] = match.build({ schema, inline: () => [], blocks: () => [] })
  // With HTML at hand, an attribute that it leaves out need not be lost.
  if (html && again?.type === node.type && html.keyOf(again.copy()) !== html.keyOf(node.copy())) return null
  // A quote in a mention's label, for one, cuts the label short.
  return !node.isLeaf || (again?.type === node.type && write?.(again, render).trim() === text) ? text : null
}
