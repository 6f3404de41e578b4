// The transactions of a paste and of a drop. Each is `null` where ProseMirror's own would do the same.

import { Mark, type Node, type ResolvedPos, type Slice } from "prosemirror-model"
import { type EditorState, NodeSelection, Selection, type Transaction } from "prosemirror-state"
import { selectsCells, tableDepth } from "../host/grid.ts"
import { isInProse } from "../host/lines.ts"
import type { Roles } from "../host/roles.ts"
import type { Destination } from "../insert/destination.ts"
import { placeBlocks } from "../insert/placing.ts"
import { deleteLines } from "../insert/removal.ts"
import { placeInTable } from "../insert/rows.ts"

/** Replaces the selection. It is false where ProseMirror would do the same. */
function place(roles: Roles, tr: Transaction, slice: Slice): boolean {
  if (placeInTable(roles, tr, slice)) return true
  const { from, to, $from } = tr.selection
  const isCleared = deleteLines(roles, tr, "replace")
  const takesBlocks = isInProse(roles, $from)
  if (takesBlocks && !isCleared) tr.delete(from, to)
  const isPlaced = takesBlocks && placeBlocks(roles, tr, slice)
  if (!isPlaced) tr.replaceSelection(slice)
  // ProseMirror would drop on a cell's border, and not in the cell.
  return isPlaced || isCleared || tableDepth(roles, $from) > 0
}

export function pasted(roles: Roles, { tr }: EditorState, slice: Slice, at: Destination): Transaction | null {
  // A file arrives as an empty slice, for which prosemirror-tables would empty the selected cells.
  if (slice.size === 0) return selectsCells(tr.selection) ? tr : null
  const isOwn = place(roles, tr, slice)
  // What is typed next has the marks that were active before, as after a typed pair.
  const endsInPair = slice.openEnd > 0 && !Mark.sameSet(tr.selection.$head.marks(), at.marks)
  return endsInPair ? tr.setStoredMarks(at.marks) : isOwn ? tr : null
}

/** Deletes what a drop moves. It is false where ProseMirror would do the same. */
function takeAway(roles: Roles, tr: Transaction, moved: Selection): boolean {
  const isCleared = deleteLines(roles, tr.setSelection(moved), "move")
  if (!isCleared) tr.deleteSelection()
  return isCleared
}

/** What a drop leaves of the document, before it adds anything. */
export function withoutMoved(roles: Roles, { tr }: EditorState, moved: Selection): Node {
  takeAway(roles, tr, moved)
  return tr.doc
}

/** `moved` is what the drop takes away. A node that is moved by its handle is left to ProseMirror. */
export function dropped(
  roles: Roles,
  { tr }: EditorState,
  slice: Slice,
  $drop: ResolvedPos,
  moved: Selection | undefined,
): Transaction | null {
  if (slice.size === 0 || !$drop.parent.inlineContent || moved instanceof NodeSelection) return null
  if (moved?.ranges.some(({ $from, $to }) => $from.pos <= $drop.pos && $drop.pos <= $to.pos)) return tr
  const isCleared = moved && takeAway(roles, tr, moved)
  tr.setSelection(Selection.near(tr.doc.resolve(tr.mapping.map($drop.pos))))
  return place(roles, tr, slice) || isCleared ? tr : null
}
