// Deleting a selection of several lines. ProseMirror would join code and cells with the prose beside them, and leave items
// that have no line of their own.

import type { Node, NodeType, ResolvedPos } from "prosemirror-model"
import { Selection, TextSelection, type Transaction } from "prosemirror-state"
import { liftTarget, type Transform } from "prosemirror-transform"
import { sharesCell } from "../host/grid.ts"
import { endsLine, isInProse, outerEnd, outerStart, startsLine } from "../host/lines.ts"
import type { Roles } from "../host/roles.ts"
import { joinLists } from "../host/steps.ts"
import { isCell, isItem, isList, isRow } from "../host/structure.ts"

/** Deletes the blocks and the text in a range, and joins nothing. A table that is not covered keeps its header and columns. */
export function clearRange(roles: Roles, tr: Transform, from: number, to: number): void {
  const parts: [number, number][] = []
  tr.doc.nodesBetween(from, to, (node, pos, parent, index) => {
    const end = pos + node.nodeSize
    const holdsColumns =
      isCell(roles, node.type) || (isRow(roles, node.type) && (index === 0 || sharesCell(node, parent as Node)))
    const goes = from <= pos && end <= to && !holdsColumns
    if (goes) parts.push([pos, end])
    else if (node.isTextblock) parts.push([Math.max(from, pos + 1), Math.min(to, end - 1)])
    return !goes && !node.isTextblock
  })
  for (const part of parts.reverse()) tr.delete(...part)
}

/** Where an item's nested list starts, if the item has no text before it. Tiptap's items keep an empty paragraph there. */
function bareListOffset(roles: Roles, item: Node): number | undefined {
  const isFilled = item.firstChild?.isTextblock && item.firstChild.childCount === 0
  const first = isItem(roles, item.type) ? item.maybeChild(Number(isFilled)) : null
  return first && isList(roles, first.type) ? 2 * Number(isFilled) : undefined
}

/** The blocks of an item that has lost its line go to the item above. Without one, they take its place. */
export function adoptOrphans(roles: Roles, tr: Transaction, $item: ResolvedPos): void {
  const offset = bareListOffset(roles, $item.parent)
  const start = $item.start()
  if (offset === undefined || (offset > 0 && tr.selection.head === start + 1)) return
  if ($item.index(-1) > 0) {
    joinLists(roles, tr.delete(start - 2, start + offset), start - 2)
    return
  }
  const range = tr.doc.resolve(start).blockRange($item)
  const target = range && liftTarget(range)
  if (!range || target === null) return
  tr.lift(range, target).delete(start - 2, start - 2 + offset)
  for (const seam of [$item.end() - 2 - offset, start - 2]) joinLists(roles, tr, seam)
}

/** A container that starts with a title. ProseMirror throws where it would join one with a container of another kind. */
const isTitled = ({ nodes: { paragraph } }: Roles, { contentMatch }: NodeType): boolean =>
  Boolean(contentMatch.defaultType?.isTextblock && paragraph && !contentMatch.matchType(paragraph))

/** Whether the text after a selection can join the text before it. */
export function hasJoinableEnds(roles: Roles, { $from, $to }: Selection): boolean {
  const shared = $from.sharedDepth($to.pos)
  // A footnote that lost its text to the prose would leave its references with nothing.
  const isClosed = ({ type }: Node): boolean => type === roles.nodes.footnoteDefinition || isTitled(roles, type)
  const leavesClosed = ($pos: ResolvedPos, depth: number = $pos.depth): boolean =>
    depth > shared && (isClosed($pos.node(depth)) || leavesClosed($pos, depth - 1))
  return [$from, $to].every(($pos) => isInProse(roles, $pos) && !leavesClosed($pos))
}

/** Why a selection goes. What replaces it needs its first line, a split needs both, and what is moved leaves no empty line. */
export type Removal = "replace" | "split" | "delete" | "move"

/** Deletes the selection, if it is text in several lines. Whole lines go with their items. */
export function deleteLines(roles: Roles, tr: Transaction, removal: Removal): boolean {
  const { selection } = tr
  const { $from, $to } = selection
  const shared = $from.sharedDepth($to.pos)
  if (!(selection instanceof TextSelection) || $from.node(shared).inlineContent) return false
  const steps = tr.steps.length
  const mapped = (pos: number): number => tr.mapping.slice(steps).map(pos)
  const takesLast = endsLine($to) && !startsLine($to) && removal !== "split"
  // As in a text editor, lines that are selected from start to end leave an empty one for the caret.
  const leavesLine = takesLast && isInProse(roles, $from)
  const takesFirst = startsLine($from) && (removal === "move" || (removal === "delete" && !leavesLine))
  const staysApart = takesFirst || removal === "split" || (startsLine($from) && startsLine($to))
  const joins = !staysApart && hasJoinableEnds(roles, selection)
  if (joins) tr.delete($from.pos, $to.pos)
  else clearRange(roles, tr, takesFirst ? outerStart($from) : $from.pos, takesLast ? outerEnd($to) : $to.pos)
  // A section that is cut leaves no empty heading.
  const { heading, paragraph } = roles.nodes
  if (removal === "delete" && startsLine($from) && leavesLine && $from.parent.type === heading && paragraph)
    tr.setBlockType($from.pos, $from.pos, paragraph)
  tr.setSelection(Selection.near(tr.doc.resolve(takesFirst || removal === "split" ? mapped($to.pos) : $from.pos)))
  for (let depth = $to.depth - 1; depth > 0; depth--) {
    const $end = tr.doc.resolve(mapped($to.end(depth)))
    const losesLine = isItem(roles, $to.node(depth).type) && $from.pos <= $to.start(depth) + 1
    if (losesLine) adoptOrphans(roles, tr, $end)
  }
  joinLists(roles, tr, mapped($to.before(shared + 1)))
  return true
}
