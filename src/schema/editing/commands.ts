import { chainCommands, newlineInCode, setBlockType } from "prosemirror-commands"
import type { Command } from "prosemirror-state"
import type { Roles } from "../../host/roles.ts"
import { endUndoStep, startUndoStep } from "../../host/undo-step.ts"

/** One undo takes back what the command does, and none of the typing before or after it. */
export const asUndoStep =
  (command: Command): Command =>
  (state, dispatch, view) => {
    const isDone = command(state, dispatch && ((tr) => dispatch(startUndoStep(state, tr))), view)
    if (isDone && dispatch && view) endUndoStep(view)
    return isDone
  }

export function insertBreak({ nodes: { hardBreak } }: Roles): Command {
  return chainCommands(newlineInCode, (state, dispatch) => {
    if (!hardBreak || !state.selection.$from.parent.type.contentMatch.matchType(hardBreak)) return false
    dispatch?.(state.tr.replaceSelectionWith(hardBreak.create()).scrollIntoView())
    return true
  })
}

/** At an edge of a text block, where the arrow has no unmarked text to go to, steps out of the marks. */
export function leaveMarks(side: "left" | "right"): Command {
  return (state, dispatch, view) => {
    const { $head, empty } = state.selection
    const isAtEdge = $head.parent.inlineContent && !($head.nodeBefore && $head.nodeAfter)
    if (!empty || !isAtEdge || (state.storedMarks ?? $head.marks()).length === 0) return false
    // The view knows which edge is on that side in right-to-left text.
    if (!view?.endOfTextblock(side)) return false
    dispatch?.(state.tr.setStoredMarks([]))
    return true
  }
}

/** At the start of a heading, makes it a paragraph. */
export function leaveHeading({ nodes: { heading, paragraph } }: Roles): Command {
  return (state, dispatch) => {
    const { $head, empty } = state.selection
    if (!paragraph || !empty || $head.parent.type !== heading || $head.parentOffset > 0) return false
    // An empty line above it goes first.
    if ($head.index(-1) > 0 && $head.node(-1).child($head.index(-1) - 1).nodeSize === 2) return false
    return setBlockType(paragraph)(state, dispatch)
  }
}
