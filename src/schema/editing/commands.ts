import { chainCommands, newlineInCode, setBlockType } from "prosemirror-commands"
import type { ResolvedPos } from "prosemirror-model"
import { type Command, type EditorState, Selection, TextSelection, type Transaction } from "prosemirror-state"
import { addRow, isInTable, selectedRect, TableMap, type TableRect } from "prosemirror-tables"
import type { Roles } from "../../host/roles.ts"

export function insertBreak({ nodes: { hardBreak } }: Roles): Command {
  return chainCommands(newlineInCode, (state, dispatch) => {
    if (!hardBreak || !state.selection.$from.parent.type.contentMatch.matchType(hardBreak)) return false
    dispatch?.(state.tr.replaceSelectionWith(hardBreak.create()).scrollIntoView())
    return true
  })
}

/** The depth of the code block or table around a position: the blocks that Enter does not leave. */
function closedBlockDepth($pos: ResolvedPos): number {
  let depth = $pos.depth
  while (depth > 0 && !$pos.node(depth).type.spec.code && $pos.node(depth).type.spec.tableRole !== "table") depth--
  return depth
}

function paragraphBeside(side: "up" | "down"): Command {
  return (state, dispatch) => {
    const { $head } = state.selection
    const depth = closedBlockDepth($head)
    if (depth === 0) return false
    const pos = side === "up" ? $head.before(depth) : $head.after(depth)
    const $pos = state.doc.resolve(pos)
    const paragraph = $pos.parent.contentMatchAt($pos.index()).defaultType?.createAndFill()
    if (!paragraph?.isTextblock) return false
    const tr = state.tr.insert(pos, paragraph)
    dispatch?.(tr.setSelection(TextSelection.create(tr.doc, pos + 1)).scrollIntoView())
    return true
  }
}

/** Starts a paragraph after the code block or table. */
export const leaveBlock: Command = paragraphBeside("down")

/** Starts a paragraph when an arrow key has nowhere to go from a code block or table. */
export function leaveBlockAtEdge(side: "up" | "down"): Command {
  return (state, dispatch, view) => {
    const { $head, empty } = state.selection
    const depth = closedBlockDepth($head)
    if (!empty || depth === 0 || !view?.endOfTextblock(side)) return false
    const isUp = side === "up"
    const isTable = depth < $head.depth
    if (isTable && $head.index(depth) !== (isUp ? 0 : $head.node(depth).childCount - 1)) return false
    const $edge = state.doc.resolve(isUp ? $head.before(depth) : $head.after(depth))
    return !Selection.findFrom($edge, isUp ? -1 : 1, true) && paragraphBeside(side)(state, dispatch)
  }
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
    return setBlockType(paragraph)(state, dispatch)
  }
}

/** Goes to a cell of the next row, which is added if there is none. */
function goDown(state: EditorState, rect: TableRect, column: number): Transaction {
  const { tr } = state
  if (rect.bottom === rect.map.height) addRow(tr, rect, rect.bottom)
  const table = tr.doc.resolve(rect.tableStart).parent
  const cell = rect.tableStart + TableMap.get(table).positionAt(rect.bottom, column, table)
  return tr.setSelection(Selection.near(tr.doc.resolve(cell + 1))).scrollIntoView()
}

/** Goes to the cell below, since Markdown's cells hold one paragraph. */
export const enterInCell: Command = (state, dispatch) => {
  if (!isInTable(state)) return false
  const rect = selectedRect(state)
  dispatch?.(goDown(state, rect, rect.left))
  return true
}

/** In the last cell, starts a row. After an empty row it does not, so that the keyboard can leave the editor. */
export const tabInLastCell: Command = (state, dispatch) => {
  const rect = isInTable(state) ? selectedRect(state) : null
  if (!rect?.table.lastChild?.textContent) return false
  dispatch?.(goDown(state, rect, 0))
  return true
}
