import type { Node } from "prosemirror-model"
import { type Command, type EditorState, Plugin, Selection, type Transaction } from "prosemirror-state"
import {
  addColumn,
  addRow,
  deleteTable,
  isInTable,
  removeColumn,
  removeRow,
  selectedRect,
  TableMap,
  type TableRect,
} from "prosemirror-tables"
import { OPAQUE } from "../../grammar/characters.ts"
import { isOwnAction, isUndoOrRedo } from "../../host/history.ts"
import { onlyLineOf } from "../../host/lines.ts"
import { findRoles, type Roles } from "../../host/roles.ts"
import { setMarkup } from "../../host/steps.ts"
import { isEmpty, isUneven } from "../../host/structure.ts"

/** A command for a selection in a table. */
export const inTable =
  (change: (state: EditorState, rect: TableRect) => Transaction | null): Command =>
  (state, dispatch) => {
    const tr = isInTable(state) ? change(state, selectedRect(state)) : null
    if (tr) dispatch?.(tr.scrollIntoView())
    return tr !== null
  }

/** The same rectangle in the table as it is after a change. */
function updated(tr: Transaction, rect: TableRect): TableRect {
  const table = tr.doc.resolve(rect.tableStart).parent
  return { ...rect, table, map: TableMap.get(table) }
}

function cellAt(tr: Transaction, rect: TableRect, row: number, column: number): number {
  const { map, table, tableStart } = updated(tr, rect)
  return tableStart + map.positionAt(row, column, table)
}

function goTo(tr: Transaction, rect: TableRect, row: number, column: number, side: -1 | 1): Transaction {
  const $start = tr.doc.resolve(cellAt(tr, rect, row, column) + 1)
  return tr.setSelection(Selection.near(side < 0 ? $start : tr.doc.resolve($start.end()), -side))
}

/** Gives the empty cells of some rows their columns' alignment, since prosemirror-tables makes them with none. */
function alignRows(tr: Transaction, rect: TableRect, top: number, bottom: number): Transaction {
  const roles = findRoles(tr.doc.type.schema)
  const { table, tableStart, map } = updated(tr, rect)
  for (const pos of map.cellsInRect({ left: 0, right: map.width, top, bottom })) {
    const cell = table.nodeAt(pos) as Node
    const align = roles.read(table.nodeAt(map.map[map.colCount(pos)] as number) as Node, "align")
    if (align && isEmpty(cell) && !roles.read(cell, "align"))
      setMarkup(tr, tableStart + pos, roles.attrs(cell.type, { align }))
  }
  return tr
}

/** Gives all cells of the first row the type that the header had before a change. */
function keepHeader(tr: Transaction, { table, tableStart }: TableRect): Transaction {
  const { type } = table.child(0).child(0)
  tr.doc.nodeAt(tableStart)?.forEach((cell, offset) => {
    if (cell.type !== type) tr.setNodeMarkup(tableStart + 1 + offset, type, cell.attrs)
  })
  return tr
}

/** Adds a row at an index, and goes to its cell in a column. */
export const withRow = (tr: Transaction, rect: TableRect, row: number, column: number): Transaction =>
  goTo(alignRows(addRow(tr, rect, row), rect, row, row + 1), rect, row, column, -1)

/** In a table of only a header, prosemirror-tables would add a plain cell. */
const insertColumn = (tr: Transaction, rect: TableRect, column: number): Transaction =>
  keepHeader(addColumn(tr, rect, column), rect)

/** Adds a column at an index, and goes there. */
export const withColumn = (tr: Transaction, rect: TableRect, column: number): Transaction =>
  goTo(insertColumn(tr, rect, column), rect, rect.top, column, -1)

/** Aligns the cells that a host's command adds, in a table whose columns each had one alignment. */
export const alignNewCells = (roles: Roles): Plugin =>
  new Plugin({
    appendTransaction(all, before, state) {
      const isEdit = all.some((tr) => tr.docChanged && isOwnAction(tr, before) && !isUndoOrRedo(tr, before))
      if (!isEdit || !isInTable(before) || !isInTable(state)) return null
      const [old, rect] = [selectedRect(before), selectedRect(state)]
      if (rect.tableStart !== old.tableStart || rect.map.map.length <= old.map.map.length || isUneven(roles, old.table))
        return null
      const tr = alignRows(state.tr, rect, 0, rect.map.height)
      return tr.docChanged ? tr : null
    },
  })

function withoutTable(state: EditorState): Transaction | null {
  let result: Transaction | null = null
  deleteTable(state, (tr) => {
    result = tr
  })
  return result
}

function withoutRows(state: EditorState, rect: TableRect): Transaction | null {
  const { top, bottom, map } = rect
  if (bottom - top === map.height) return withoutTable(state)
  const { tr } = state
  for (let row = bottom - 1; row >= top; row--) removeRow(tr, updated(tr, rect), row)
  if (top > 0) return goTo(tr, rect, top - 1, map.width - 1, 1)
  // Markdown's tables always have a header, so the next row becomes it.
  return goTo(keepHeader(tr, rect), rect, 0, 0, -1)
}

function withoutColumns(state: EditorState, rect: TableRect): Transaction | null {
  const { top, left, right, map } = rect
  if (right - left === map.width) return withoutTable(state)
  const { tr } = state
  for (let column = right - 1; column >= left; column--) removeColumn(tr, updated(tr, rect), column)
  return left > 0 ? goTo(tr, rect, top, left - 1, 1) : goTo(tr, rect, top, 0, -1)
}

/** Adds a row below the selection, and goes there. */
export const addTableRow: Command = inTable(({ tr }, rect) => withRow(tr, rect, rect.bottom, rect.left))

/** Adds a column after the selection, and goes there. */
export const addTableColumn: Command = inTable(({ tr }, rect) => withColumn(tr, rect, rect.right))

/** Removes the rows of the selection. The table goes with its last one. */
export const removeTableRow: Command = inTable(withoutRows)

/** The same, with the caret staying in its column instead of going back as Backspace does. */
export const removeRowInPlace: Command = inTable((state, rect) => {
  const tr = withoutRows(state, rect)
  const height = rect.map.height - (rect.bottom - rect.top)
  return tr && height > 0 ? goTo(tr, rect, Math.min(rect.top, height - 1), rect.left, 1) : tr
})

/** Removes the columns of the selection. The table goes with its last one. */
export const removeTableColumn: Command = inTable(withoutColumns)

/** Goes to the cell below, since Markdown's cells hold one paragraph. */
export const enterInCell: Command = inTable(({ tr }, rect) =>
  rect.bottom === rect.map.height
    ? withRow(tr, rect, rect.bottom, rect.left)
    : goTo(tr, rect, rect.bottom, rect.left, -1),
)

/** In the last cell, starts a row. */
export const tabInLastCell: Command = inTable((state, rect) =>
  rect.bottom === rect.map.height && rect.right === rect.map.width ? withRow(state.tr, rect, rect.bottom, 0) : null,
)

/** Backspace in an empty row, or in the header of an empty column. */
export const removeIfEmpty: Command = inTable((state, rect) => {
  const { table, map, top, left, right } = rect
  if (!state.selection.empty) return null
  if (top > 0) return isEmpty(table.child(top)) ? withoutRows(state, rect) : null
  const cells = map.cellsInRect({ left, right, top: 0, bottom: map.height })
  return cells.every((pos) => isEmpty(table.nodeAt(pos))) ? withoutColumns(state, rect) : null
})

/** Enter in an empty last row removes it and goes on below the table, as in a list. */
export const leaveEmptyLastRow: Command = inTable((state, rect) => {
  const { table, tableStart, top, map } = rect
  const $after = state.doc.resolve(tableStart + table.nodeSize - 1)
  const paragraph = $after.parent.contentMatchAt($after.index()).defaultType?.createAndFill()
  const isInLastRow = state.selection.empty && top > 0 && top === map.height - 1
  if (!isInLastRow || !isEmpty(table.lastChild) || !paragraph?.isTextblock) return null
  const { tr } = state
  if ($after.nodeAfter?.type !== paragraph.type || $after.nodeAfter.childCount > 0) tr.insert($after.pos, paragraph)
  removeRow(tr.setSelection(Selection.near(tr.doc.resolve($after.pos))), rect, top)
  return tr
})

const isInBrackets = (before: string): boolean => /[[{]/.test(before.match(/[[\]{}]/g)?.at(-1) ?? "")

/**
 * A `|` in a header cell adds a column. Text after the caret keeps its own column, so then the new one is for the text before
 * the caret. In code, in brackets or braces, as in `[[Page|alias]]`, or after a backslash, it is text.
 */
export const pipeInHeader: Command = inTable((state, rect) => {
  const { $head, empty } = state.selection
  const before = $head.parent.textBetween(0, $head.parentOffset, "", OPAQUE)
  const isInCode =
    before.split("`").length % 2 === 0 || (state.storedMarks ?? $head.marks()).some(({ type }) => type.spec.code)
  const isHeader = rect.top === 0 && rect.table.child(0).child(0).type.spec.tableRole === "header_cell"
  const hasOneLine = onlyLineOf(rect.table.nodeAt(rect.map.map[rect.left] as number) as Node) === $head.parent
  if (!empty || !isHeader || !hasOneLine || isInCode) return null
  if (before.endsWith("\\")) return state.tr.insertText("|", $head.pos - 1, $head.pos)
  if (isInBrackets(before)) return null
  const text = $head.parent.content.cut(0, $head.parentOffset - Number(before.endsWith(" ")))
  // The column comes first, since prosemirror-tables maps its positions through all earlier steps.
  const { tr } = state
  if (!$head.nodeAfter) return withColumn(tr, rect, rect.right).delete($head.start() + text.size, $head.pos)
  insertColumn(tr, rect, rect.left).delete(tr.mapping.map($head.start()), tr.mapping.map($head.pos))
  return tr.insert(Selection.near(tr.doc.resolve(cellAt(tr, rect, 0, rect.left))).head, text)
})
