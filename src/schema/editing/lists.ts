import { autoJoin } from "prosemirror-commands"
import type { NodeType, ResolvedPos } from "prosemirror-model"
import { liftListItem, splitListItem } from "prosemirror-schema-list"
import { type Command, Selection, type Transaction } from "prosemirror-state"
import type { Roles } from "../../host/roles.ts"
import { joinLists } from "../../host/steps.ts"
import { continuesList, isInItem, isTask } from "../../host/structure.ts"

/** Splits a list item. Of the two halves of a task, the one with its first words keeps the tick. */
export function splitItem(roles: Roles, type: NodeType): Command {
  return (state, dispatch) => {
    const { $from, empty } = state.selection
    if ($from.parent.type.spec.code || !isInItem(roles, $from) || $from.node(-1).type !== type) return false
    const item = $from.node(-1)
    const open = roles.attrs(type, { checked: false })
    const isBeforeText = empty && $from.index(-1) === 0 && !$from.nodeBefore && $from.nodeAfter
    const above = isTask(roles, item) && isBeforeText && type.createAndFill(open)
    // The item after a task is an open task. Most versions of the command give it attributes only at the end of the text.
    function untick(tr: Transaction): void {
      const { $head } = tr.selection
      const previous = isInItem(roles, $head) && $head.node(-2).maybeChild($head.index(-2) - 1)
      if (previous && isTask(roles, previous))
        tr.setNodeMarkup($head.before(-1), null, { ...$head.node(-1).attrs, ...open })
      dispatch?.(tr)
    }
    if (!above) return splitListItem(type)(state, dispatch && untick)
    dispatch?.(state.tr.insert($from.before(-1), above).scrollIntoView())
    return true
  }
}

const isInEmptyItem = (roles: Roles, $pos: ResolvedPos): boolean =>
  isInItem(roles, $pos) && $pos.index(-1) === 0 && $pos.parent.content.size === 0

/** In an item with no text, leaves the list. */
export const leaveEmptyItem =
  (roles: Roles): Command =>
  (state, dispatch) => {
    const { $head, empty } = state.selection
    return empty && isInEmptyItem(roles, $head) && liftListItem($head.node(-1).type)(state, dispatch)
  }

/** Lifts the selected items. Children that come to stand beside the rest of the list join it. */
export const liftItems =
  (roles: Roles): Command =>
  (state, dispatch) => {
    const { $from } = state.selection
    return isInItem(roles, $from) && joiningLists(roles, liftListItem($from.node(-1).type))(state, dispatch)
  }

/** A command for an item that has children and no text, as Enter at the end of their parent leaves one. */
export const inEmptyParent =
  (roles: Roles, command: Command): Command =>
  (state, dispatch) => {
    const { $head, empty } = state.selection
    const isParent = empty && isInEmptyItem(roles, $head) && $head.node(-1).childCount > 1
    return isParent && !$head.parent.type.spec.code && command(state, dispatch)
  }

/** Removes the caret's line, and gives the rest of its item to the item above. */
export const giveChildrenUp =
  (roles: Roles): Command =>
  ({ tr, selection: { $head } }, dispatch) => {
    if ($head.index(-2) === 0) return false
    const end = $head.before(-1) - 1
    tr.delete(end, $head.after()).setSelection(Selection.near(tr.doc.resolve(end), -1))
    joinLists(roles, tr, end)
    dispatch?.(tr.scrollIntoView())
    return true
  }

/** Joins the lists that a command makes neighbours. */
export const joiningLists = (roles: Roles, command: Command): Command =>
  autoJoin(command, (above, below) => continuesList(roles, above, below))
