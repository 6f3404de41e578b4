import type { Node } from "prosemirror-model"
import { isCell, isItem, isRow } from "../host/structure.ts"
import { writeCell, writeRow } from "./block/table.ts"
import { type Edges, writeBlock, writeItem } from "./block/write.ts"
import type { Writer } from "./writer.ts"

/** A node's Markdown out of context, and what that loses. */
export interface Key {
  text: string
  losses: Parameters<Writer["lose"]>[]
}

export function writeKey(writer: Writer, node: Node, edges: Edges): Key {
  const { roles } = writer
  const losses: Key["losses"] = []
  const noting: Writer = { ...writer, lose: (...loss) => losses.push(loss) }
  if (isItem(roles, node.type)) return { text: writeItem(noting, node, "- ", false), losses }
  if (isRow(roles, node.type)) return { text: writeRow(noting, node.children, true), losses }
  if (isCell(roles, node.type)) return { text: `|${writeCell(noting, node)}`, losses }
  return { text: writeBlock(noting, node, { parent: "other", previous: "", ...edges }), losses }
}
