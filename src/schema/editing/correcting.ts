import { chainCommands } from "prosemirror-commands"
import { keydownHandler } from "prosemirror-keymap"
import { type Command, Plugin } from "prosemirror-state"
import type { Roles } from "../../host/roles.ts"
import { deleteLines, hasJoinableEnds } from "../../insert/removal.ts"
import { blockDirections } from "./direction.ts"
import { crossEdge, joinLastItem, keepIndent, leaveBlockAtEdge, leaveCodeSpan } from "./edges.ts"
import { linkCorrections } from "./links.ts"
import { joiningLists } from "./lists.ts"
import { tabKeys } from "./tab.ts"
import { leaveEmptyLastRow, pipeInHeader, removeIfEmpty, tabInLastCell } from "./tables.ts"

/** The keys for changing what is there. They go before a host's own, and leave all else to those. */
export function correctingPlugins(roles: Roles): Plugin[] {
  const deleteSelected =
    (isReplaced: boolean): Command =>
    ({ tr }, dispatch) => {
      const isDeleted = deleteLines(roles, tr, isReplaced)
      if (isDeleted) dispatch?.(tr.scrollIntoView())
      return isDeleted
    }
  /** The two lines stay apart, so there is nothing more for Enter to do. */
  const deleteAcrossEdge: Command = (state, dispatch) =>
    !state.selection.empty && !hasJoinableEnds(roles, state.selection) && deleteSelected(true)(state, dispatch)
  const [back, forward] = [crossEdge(-1), crossEdge(1)].map((cross) => chainCommands(deleteSelected(false), cross)) as [
    Command,
    Command,
  ]
  const backspace = chainCommands(removeIfEmpty, back, joiningLists(roles, joinLastItem(roles)))
  const handleKeyDown = keydownHandler({
    Enter: chainCommands(leaveEmptyLastRow, keepIndent(roles), deleteAcrossEdge),
    "Shift-Enter": deleteAcrossEdge,
    Tab: tabInLastCell,
    Backspace: backspace,
    "Shift-Backspace": backspace,
    "Mod-Backspace": back,
    "Alt-Backspace": back,
    Delete: forward,
    "Mod-Delete": forward,
    "Alt-Delete": forward,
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
        if (!deleteLines(roles, tr, true)) return text === "|" && pipeInHeader(view.state, view.dispatch)
        const marks = view.state.selection.$from.marksAcross(view.state.selection.$to)
        view.dispatch(tr.setStoredMarks(marks).insertText(text).scrollIntoView())
        return true
      },
    },
  })
  const { link } = roles.marks
  return [...(link ? [linkCorrections(link)] : []), blockDirections(), keys, tabKeys(roles)]
}
