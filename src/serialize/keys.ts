import type { Node } from "prosemirror-model"
import { isCell, isItem, isRow } from "../host/structure.ts"
import { partsOfBlock } from "./block/html.ts"
import { writeItem } from "./block/list.ts"
import { writeCell, writeRow } from "./block/table.ts"
import { writeBlock } from "./block/write.ts"
import type { Edges, Writer } from "./writer.ts"

/** A node's Markdown out of context, and what that loses. */
export interface Key {
  text: string
  losses: Parameters<Writer["lose"]>[]
}

export function writeKey(writer: Writer, node: Node, edges: Edges): Key {
  const { roles } = writer
  const losses: Key["losses"] = []
  const noting: Writer = { ...writer, lose: (...loss) => losses.push(loss) }
  const part = isItem(roles, node.type)
    ? writeItem(noting, node, "- ", false)
    : isRow(roles, node.type)
      ? writeRow(noting, node.children, true)
      : isCell(roles, node.type) && `|${writeCell(noting, node)}`
  if (part !== false) {
    // Only its whole list or table can be HTML.
    const { html } = writer.table
    const needsHtml = html && (losses.length > 0 || partsOfBlock(writer, node).some(html.hasOwnAttrs))
    return { text: needsHtml ? part + html.keyOf(node) : part, losses }
  }
  return { text: writeBlock(noting, node, { parent: "other", previous: "", ...edges }), losses }
}
