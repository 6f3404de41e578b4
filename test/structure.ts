// Edits of tables and lists as a menu or a key makes them, on the first node of its kind in a document.

import { Fragment } from "prosemirror-model"
import { Transform } from "prosemirror-transform"

/** Replaces the children of the first node of a type with what `change` makes of them. */
export function withChildren(doc, typeName, change) {
  const found = []
  doc.descendants((node, pos) => {
    if (node.type.name === typeName) found.push({ node, pos })
  })
  const [{ node, pos }] = found
  return new Transform(doc).replaceWith(pos, pos + node.nodeSize, node.copy(Fragment.from(change(node.children)))).doc
}

/** A cell or an item like another, with one paragraph of this text. */
export function like({ type, attrs }, text) {
  const { schema } = type
  const content = text ? schema.text(text) : null
  return type.create(attrs, type.inlineContent ? content : schema.node("paragraph", null, content))
}

export const removing = (index) => (nodes) => nodes.toSpliced(index, 1)
export const moving = (from, to) => (nodes) => nodes.toSpliced(from, 1).toSpliced(to, 0, nodes[from])
export const adding = (index, text) => (nodes) => nodes.toSpliced(index, 0, like(nodes[0], text))

/** The same change to the cells of each row. It also gets the row's index. */
export const inEachRow = (change) => (rows) =>
  rows.map((row, index) => row.copy(Fragment.from(change(row.children, index))))
