// The transactions of a paste and of a drop. Each is `null` where ProseMirror's own would do the same.

import { Mark, type ResolvedPos, type Slice } from "prosemirror-model"
import { type EditorState, Selection, TextSelection, type Transaction } from "prosemirror-state"
import { isInProse } from "../host/lines.ts"
import type { Roles } from "../host/roles.ts"
import type { Destination } from "../insert/destination.ts"
import { placeBlocks } from "../insert/placing.ts"
import { deleteLines } from "../insert/removal.ts"

export function pasted(
  roles: Roles,
  { tr, selection }: EditorState,
  slice: Slice,
  at: Destination,
): Transaction | null {
  if (slice.size === 0) return null
  const isCleared = deleteLines(roles, tr, "replace")
  const takesBlocks = isInProse(roles, at.$from)
  if (takesBlocks && !isCleared) tr.delete(selection.from, selection.to)
  const isPlaced = takesBlocks && placeBlocks(roles, tr, slice)
  if (!isPlaced) tr.replaceSelection(slice)
  // What is typed next has the marks that were active before, as after a typed pair.
  const endsInPair = slice.openEnd > 0 && !Mark.sameSet(tr.selection.$head.marks(), at.marks)
  return endsInPair ? tr.setStoredMarks(at.marks) : isPlaced || isCleared ? tr : null
}

/** A node that is moved by its handle is left to ProseMirror. */
export function dropped(
  roles: Roles,
  { tr, selection }: EditorState,
  slice: Slice,
  $drop: ResolvedPos,
  isMoved: boolean,
): Transaction | null {
  if (!$drop.parent.inlineContent || (isMoved && !(selection instanceof TextSelection))) return null
  if (isMoved && selection.from <= $drop.pos && $drop.pos <= selection.to) return tr
  const isCleared = isMoved && deleteLines(roles, tr, "move")
  if (isMoved && !isCleared) tr.deleteSelection()
  tr.setSelection(Selection.near(tr.doc.resolve(tr.mapping.map($drop.pos))))
  if (isInProse(roles, $drop) && placeBlocks(roles, tr, slice)) return tr
  return isCleared ? tr.replaceSelection(slice) : null
}
