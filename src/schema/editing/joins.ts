// Backspace and Delete between a list and the line beside it.

import { joinBackward, joinForward, joinTextblockBackward, selectNodeForward } from "prosemirror-commands"
import { type Command, Selection, TextSelection, type Transaction } from "prosemirror-state"
import { outerEnd } from "../../host/lines.ts"
import type { Roles } from "../../host/roles.ts"
import { isInItem, isItem, isList } from "../../host/structure.ts"
import { adoptOrphans, deleteLines } from "../../insert/removal.ts"
import { type Direction, edgeOf } from "./edges.ts"
import { joiningLists } from "./lists.ts"

/**
 * ProseMirror makes an item of a paragraph after a list. That skips a nested list, and an empty paragraph would go in and out
 * of the list forever. So those join the list's last text.
 */
export function joinLastItem(roles: Roles): Command {
  return (state, dispatch) => {
    const above = edgeOf(state, -1)?.nodeBefore
    const { parent } = state.selection.$head
    const last = above && isList(roles, above.type) && above.lastChild?.lastChild
    if (!last || parent.type !== roles.nodes.paragraph) return false
    return (parent.childCount === 0 || isList(roles, last.type)) && joinTextblockBackward(state, dispatch)
  }
}

/** ProseMirror's join lifts the line out of a list's first item, and would leave its children in an item with no line. */
export function joinAtEdge(roles: Roles, direction: Direction): Command {
  return (state, dispatch) => {
    const $edge = edgeOf(state, direction)
    const $line = $edge && (direction < 0 ? state.selection : Selection.findFrom($edge, 1))?.$head
    const isParent = $line && isInItem(roles, $line) && $line.index(-1) === 0 && $line.node(-1).childCount > 1
    function adopt(tr: Transaction): void {
      if (isParent) adoptOrphans(roles, tr, tr.doc.resolve(tr.mapping.map($line.end(-1))))
      dispatch?.(tr)
    }
    return joiningLists(roles, direction < 0 ? joinBackward : joinForward)(state, dispatch && adopt)
  }
}

/**
 * Delete beside a list, where Tiptap's own would change other text. After a list, that joins the first two blocks that it can,
 * however far down. Before a nested one, it moves the items past the blocks that follow them.
 */
export function deleteBesideList(roles: Roles): Command {
  return (state, dispatch) => {
    const $cut = edgeOf(state, 1) && state.doc.resolve(outerEnd(state.selection.$head))
    if (!$cut?.nodeBefore || !$cut.nodeAfter) return false
    const { parent, nodeBefore, nodeAfter } = $cut
    if (isList(roles, nodeBefore.type))
      return joinAtEdge(roles, 1)(state, dispatch) || selectNodeForward(state, dispatch)
    const next = Selection.findFrom($cut, 1)
    const isBeforeNested = isList(roles, nodeAfter.type) && isItem(roles, parent.type) && nodeAfter !== parent.lastChild
    if (!isBeforeNested || !(next instanceof TextSelection)) return false
    const tr = state.tr.setSelection(new TextSelection(state.selection.$head, next.$head))
    deleteLines(roles, tr, "delete")
    dispatch?.(tr.scrollIntoView())
    return true
  }
}
