import { chainCommands } from "prosemirror-commands"
import { keydownHandler } from "prosemirror-keymap"
import { Plugin } from "prosemirror-state"
import type { Roles } from "../../host/roles.ts"
import { blockDirections } from "./direction.ts"
import { crossEdge, deleteAcrossEdge, joinLastItem, keepIndent, leaveBlockAtEdge, leaveCodeSpan } from "./edges.ts"
import { linkCorrections } from "./links.ts"
import { joiningLists } from "./lists.ts"
import { pipeInHeader, removeIfEmpty } from "./tables.ts"

/** The keys for changing what is there. They go before a host's own, and leave all else to those. */
export function correctingPlugins(roles: Roles): Plugin[] {
  const backspace = chainCommands(removeIfEmpty, crossEdge(-1), joiningLists(roles, joinLastItem(roles)))
  const handleKeyDown = keydownHandler({
    Enter: keepIndent(roles),
    Backspace: backspace,
    "Shift-Backspace": backspace,
    "Mod-Backspace": crossEdge(-1),
    "Alt-Backspace": crossEdge(-1),
    Delete: crossEdge(1),
    "Mod-Delete": crossEdge(1),
    "Alt-Delete": crossEdge(1),
    ArrowUp: leaveBlockAtEdge("up"),
    ArrowDown: leaveBlockAtEdge("down"),
    ArrowLeft: leaveBlockAtEdge("left"),
    ArrowRight: chainCommands(leaveCodeSpan, leaveBlockAtEdge("right")),
  })
  const keys = new Plugin({
    props: {
      handleKeyDown,
      handleTextInput(view, _from, _to, text) {
        const deletion = view.composing ? null : deleteAcrossEdge(view.state)
        if (deletion) view.dispatch(deletion.insertText(text))
        return deletion !== null || (text === "|" && !view.composing && pipeInHeader(view.state, view.dispatch))
      },
    },
  })
  const { link } = roles.marks
  return [...(link ? [linkCorrections(link)] : []), blockDirections(), keys]
}
