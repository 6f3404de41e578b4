import { chainCommands } from "prosemirror-commands"
import { keydownHandler } from "prosemirror-keymap"
import { type Command, Plugin } from "prosemirror-state"
import type { Roles } from "../../host/roles.ts"
import { deleteLines, hasJoinableEnds, type Removal } from "../../insert/removal.ts"
import { asUndoStep } from "./commands.ts"
import { rightToLeftKeys } from "./direction.ts"
import { crossEdge, type Direction, keepIndent, leaveBlockAtEdge, leaveCodeSpan, leaveHtml } from "./edges.ts"
import { deleteBesideList, joinLastItem } from "./joins.ts"
import { linkCorrections } from "./links.ts"
import { giveChildrenUp, inEmptyParent, joiningLists, liftItems } from "./lists.ts"
import { blockLooks } from "./looks.ts"
import { moveSelected } from "./moving.ts"
import { tabKeys } from "./tab.ts"
import { alignNewCells, leaveEmptyLastRow, pipeInHeader, removeIfEmpty, tabInLastCell } from "./tables.ts"

const deleteSelected =
  (roles: Roles, removal: Removal): Command =>
  ({ tr }, dispatch) => {
    const isDeleted = deleteLines(roles, tr, removal)
    if (isDeleted) dispatch?.(tr.scrollIntoView())
    return isDeleted
  }

/** The keys for changing what is there. They go before a host's own, and leave all else to those. */
export function correctingPlugins(roles: Roles): Plugin[] {
  /** The two lines stay what they are, which is all that Enter has to do. Tiptap's own throws across levels. */
  const deleteAcrossEdge: Command = (state, dispatch) => {
    const { selection } = state
    const areAlike = selection.$from.depth === selection.$to.depth && hasJoinableEnds(roles, selection)
    return !areAlike && deleteSelected(roles, "split")(state, dispatch)
  }
  const back = chainCommands(deleteSelected(roles, "delete"), crossEdge(-1))
  const forward = chainCommands(deleteSelected(roles, "delete"), crossEdge(1), deleteBesideList(roles))
  const leaveParent = inEmptyParent(roles, liftItems(roles))
  const backspace = chainCommands(
    removeIfEmpty,
    back,
    joiningLists(roles, joinLastItem(roles)),
    inEmptyParent(roles, giveChildrenUp(roles)),
    leaveParent,
  )
  /** Where nothing can move, the browser would move the caret instead. */
  const move = (direction: Direction): Command => chainCommands(asUndoStep(moveSelected(roles, direction)), () => true)
  const handleKeyDown = keydownHandler({
    Enter: chainCommands(leaveEmptyLastRow, leaveHtml(roles), keepIndent(roles), leaveParent, deleteAcrossEdge),
    "Shift-Enter": deleteAcrossEdge,
    // Tiptap would put a break in place of the selection, and join code or cells with the text beside them.
    "Mod-Enter": ({ selection }) =>
      selection.$from.parent.isTextblock &&
      !selection.$from.sameParent(selection.$to) &&
      !hasJoinableEnds(roles, selection),
    Tab: tabInLastCell,
    Backspace: backspace,
    "Shift-Backspace": backspace,
    "Mod-Backspace": back,
    "Alt-Backspace": back,
    Delete: forward,
    "Mod-Delete": forward,
    "Alt-Delete": forward,
    "Alt-ArrowUp": move(-1),
    "Alt-ArrowDown": move(1),
    ArrowUp: leaveBlockAtEdge("up"),
    ArrowDown: leaveBlockAtEdge("down"),
    ArrowLeft: leaveBlockAtEdge("left"),
    ArrowRight: chainCommands(leaveCodeSpan, leaveBlockAtEdge("right")),
  })
  const keys = new Plugin({
    props: {
      handleKeyDown,
      handleTextInput(view, _from, _to, text) {
        const { tr } = view.state
        if (view.composing) return false
        if (!deleteLines(roles, tr, "replace")) return text === "|" && pipeInHeader(view.state, view.dispatch)
        const marks = view.state.selection.$from.marksAcross(view.state.selection.$to)
        view.dispatch(tr.setStoredMarks(marks).insertText(text).scrollIntoView())
        return true
      },
    },
  })
  const { link } = roles.marks
  return [
    ...(link ? [linkCorrections(link)] : []),
    blockLooks(roles),
    rightToLeftKeys(),
    keys,
    tabKeys(roles),
    alignNewCells(roles),
  ]
}
