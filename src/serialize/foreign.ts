import type { Node } from "prosemirror-model"
import type { ForeignSyntax } from "../syntax/foreign.ts"
import type { Writer } from "./writer.ts"

/** What a type's own writer makes of a node, unless that is nothing, or its own reader would make something else of it. */
export function writeForeign(
  { roles: { schema } }: Writer,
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
  if (!node.isLeaf) return text
  // A quote in a mention's label, for one, cuts the label short.
  const [again] = match.build({ schema, inline: () => [], blocks: () => [] })
  return again?.type === node.type && write?.(again, render).trim() === text ? text : null
}
