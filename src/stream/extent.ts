// Where a stream stands in the editor's document, and how it gets room there.
//
// A stream's own document starts as one empty paragraph, which stands for the text block of the selection. The extent is
// then open by 1 at both ends. An end is closed, by a split, once the stream has blocks that the host's block cannot hold.

import { Fragment, type Node } from "prosemirror-model"
import { type Selection, TextSelection } from "prosemirror-state"
import { canJoin, canSplit, type Transform } from "prosemirror-transform"
import { outerEnd, outerStart } from "../host/lines.ts"
import type { Roles } from "../host/roles.ts"
import { isInCell, isInItem, isList } from "../host/structure.ts"
import { placeAmongItems } from "../insert/items.ts"
import { clearRange } from "../insert/removal.ts"

export interface Extent {
  from: number
  to: number
  /** How many of the nodes at its start and at its end are the host's, and only filled by the stream. */
  open: [atStart: number, atEnd: number]
  /** What the stream has cut off after its end, and gives back to its last block: the rest of a text block or of an item. */
  cutOff?: "text" | "item"
}

/** How deep the text block at a document's start is. */
export const depthOfText = ({ inlineContent, firstChild }: Node): number =>
  inlineContent || !firstChild ? 0 : 1 + depthOfText(firstChild)

/** What a selection covers. Of selected cells that is all if they are neighbours, and else the one with the caret. */
export function extentOf({ ranges, $from, $to }: Selection): Extent {
  const sorted = [...ranges].sort((a, b) => a.$from.pos - b.$from.pos)
  const { doc } = $from
  const isConnected = sorted.every(
    (range, index) => index === 0 || !doc.textBetween(sorted[index - 1]?.$to.pos ?? 0, range.$from.pos),
  )
  const { from, to } =
    ranges.length > 1 && isConnected
      ? TextSelection.between(sorted[0]?.$from ?? $from, sorted.at(-1)?.$to ?? $to)
      : { from: $from.pos, to: $to.pos }
  return { from, to, open: [0, 0] }
}

/** Deletes what was selected, and leaves a place in a text block. `empty` is the document of no text. */
export function clear(roles: Roles, tr: Transform, { from, to }: Extent, empty: Node): Extent {
  const [$from, $to] = [tr.doc.resolve(from), tr.doc.resolve(to)]
  const isInText = $from.parent.inlineContent && $to.parent.inlineContent
  const isInOneContainer = $from.depth > 1 && $from.depth === $to.depth && $from.start(-1) === $to.start(-1)
  if (!isInText) tr.replaceWith(from, to, empty.content)
  else if ($from.sameParent($to)) tr.delete(from, to)
  else if (isInCell(roles, $from) || isInCell(roles, $to)) clearRange(roles, tr, outerStart($from), outerEnd($to))
  else if (isInOneContainer) tr.delete(from, to)
  else tr.deleteRange(from, to)
  const start = tr.mapping.map(from, -1)
  const $start = tr.doc.resolve(start)
  // Whole blocks have gone, and their neighbour is not to be written in.
  if (isInText && !$start.parent.inlineContent && $start.nodeAfter?.content.size !== 0) tr.insert(start, empty.content)
  const pos = TextSelection.near(tr.doc.resolve(start)).from
  const depth = depthOfText(empty)
  return { from: pos, to: pos, open: [depth, depth] }
}

/** Parts it from what follows in the host's block. */
export function closeEnd(tr: Transform, extent: Extent): Extent {
  const { to, open } = extent
  const { parent, nodeAfter, depth } = tr.doc.resolve(to)
  if (open[1] === 0 || depth < open[1] || (nodeAfter && !canSplit(tr.doc, to, open[1]))) return extent
  if (nodeAfter) tr.split(to, open[1])
  return {
    ...extent,
    to: to + open[1],
    open: [open[0], 0],
    cutOff: nodeAfter && parent.isTextblock ? "text" : undefined,
  }
}

/** Parts it from what stands before it in the host's block. `own` is the stream's document. */
export function closeStart(tr: Transform, extent: Extent, own: Node): Extent {
  const { from, to, open } = extent
  const { parent, nodeBefore, depth } = tr.doc.resolve(from)
  if (open[0] === 0 || depth < open[0] || (nodeBefore && !canSplit(tr.doc, from, open[0]))) return extent
  const added = nodeBefore ? 2 * open[0] : 0
  if (nodeBefore) tr.split(from, open[0])
  const { type } = own.resolve(open[0]).parent
  if (parent.isTextblock && type.isTextblock && parent.type !== type) tr.setBlockType(from + added, from + added, type)
  return { ...extent, from: from + added - open[0], to: to + added, open: [0, open[1]] }
}

/** Whether a stream's document starts with a list, and its extent is in an item. */
export function bringsSiblings(roles: Roles, doc: Node, { from, open }: Extent, { firstChild }: Node): boolean {
  const $from = doc.resolve(from)
  if (!firstChild || open[0] === 0 || !$from.parent.isTextblock) return false
  if (firstChild.type === roles.nodes.flatList) return $from.depth > 1 && $from.node(-1).type === firstChild.type
  return isList(roles, firstChild.type) && isInItem(roles, $from)
}

/** Moves an empty extent out of its item, to be around an empty sibling. Gives it with the document that it then stands for. */
export function aroundNewItem(roles: Roles, tr: Transform, extent: Extent): [Extent, Node] {
  const $caret = tr.doc.resolve(extent.from)
  const [list, model] = [$caret.node(-2), $caret.node(-1)]
  const { from, to } = placeAmongItems(tr, $caret)
  const item = from < to ? model : (model.type.createAndFill(null, $caret.parent.copy()) as Node)
  if (from === to) tr.insert(from, item)
  const hasLostText = from === $caret.before(-1) && from === to && $caret.parent.childCount === 0
  const around: Extent = { from, to: from + item.nodeSize, open: [1, 1], cutOff: hasLostText ? "item" : undefined }
  const holding = (node: Node): Node => tr.doc.copy(Fragment.from(node))
  if (!isList(roles, list.type)) return [{ ...around, open: [0, 0] }, holding(item)]
  // A list that has nothing else is the stream's to replace.
  const isAll = tr.doc.resolve(from).parent.childCount === 1
  return [isAll ? { from: from - 1, to: around.to + 1, open: [0, 0] } : around, holding(list.copy(Fragment.from(item)))]
}

/** Gives what was cut off to the last block, as a paste does. `own` is the stream's whole document. */
export function rejoin(tr: Transform, { to, cutOff }: Extent, own: Node, empty: Node): void {
  const { nodeBefore, nodeAfter } = tr.doc.resolve(to)
  const depth = depthOfText(empty)
  // The person may have joined the two already.
  if (!cutOff || !nodeBefore?.isBlock || !nodeAfter) return
  if (cutOff === "text") {
    const endsInParagraph = own.resolve(own.content.size - depth).parent.type === empty.resolve(depth).parent.type
    if (endsInParagraph && tr.doc.resolve(to + depth).parent.inlineContent) tr.delete(to - depth, to + depth)
  } else if (nodeAfter.type === nodeBefore.type && nodeAfter.firstChild?.nodeSize === 2) {
    const { nodeBefore: above, nodeAfter: below } = tr.delete(to - 1, to + 3).doc.resolve(to - 1)
    if (above?.type === below?.type && !above?.isTextblock && canJoin(tr.doc, to - 1)) tr.join(to - 1)
  }
}
