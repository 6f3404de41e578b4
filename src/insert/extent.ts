// Where a stream stands in the editor's document, and how it gets room there.

import type { Node } from "prosemirror-model"
import { TextSelection } from "prosemirror-state"
import { canSplit, type Transform } from "prosemirror-transform"

export interface Extent {
  from: number
  to: number
  /** How deep it starts and ends inside the text block that was selected, in which its first paragraph stands. */
  open: [atStart: number, atEnd: number]
}

/** The nodes that a document starts with, down to a text block. */
export const firstNodes = ({ inlineContent, firstChild }: Node): Node[] =>
  inlineContent || !firstChild ? [] : [firstChild, ...firstNodes(firstChild)]

/** Deletes what was selected, and leaves a place in a text block. `empty` is the document of no text. */
export function clear(tr: Transform, { from, to }: Extent, empty: Node): Extent {
  const [$from, $to] = [tr.doc.resolve(from), tr.doc.resolve(to)]
  let pos = from
  if ($from.parent.inlineContent && $from.sameParent($to)) tr.delete(from, to)
  else {
    if ($from.parent.inlineContent) tr.deleteRange(from, to)
    else tr.replaceWith(from, to, empty.content)
    pos = TextSelection.near(tr.doc.resolve(tr.mapping.map(from, -1))).from
  }
  const depth = firstNodes(empty).length
  return { from: pos, to: pos, open: [depth, depth] }
}

/** Parts it from the text after it. */
export function closeEnd(tr: Transform, extent: Extent): Extent {
  const { to, open } = extent
  const { parent, nodeAfter } = tr.doc.resolve(to)
  if (open[1] === 0 || !parent.isTextblock || (nodeAfter && !canSplit(tr.doc, to, open[1]))) return extent
  if (nodeAfter) tr.split(to, open[1])
  return { ...extent, to: to + open[1], open: [open[0], 0] }
}

/** Parts it from the text before it, in a paragraph of its own. */
export function closeStart(tr: Transform, extent: Extent, empty: Node): Extent {
  const {
    from,
    to,
    open: [depth, atEnd],
  } = extent
  const { parent, nodeBefore } = tr.doc.resolve(from)
  if (depth === 0 || !parent.isTextblock || (nodeBefore && !canSplit(tr.doc, from, depth))) return extent
  const added = nodeBefore ? 2 * depth : 0
  if (nodeBefore) tr.split(from, depth)
  const { type } = firstNodes(empty).at(-1) as Node
  if (parent.type !== type) tr.setBlockType(from + added, from + added, type)
  return { from: from + added - depth, to: to + added, open: [0, atEnd] }
}
