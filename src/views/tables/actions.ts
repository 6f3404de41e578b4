// What the table menu offers. A command that does not apply makes its item disabled.

import type { Node } from "prosemirror-model"
import type { Command, EditorState } from "prosemirror-state"
import { deleteTable, selectedRect } from "prosemirror-tables"
import { gridOf, hasMergedCells } from "../../host/grid.ts"
import type { Roles } from "../../host/roles.ts"
import { setMarkup } from "../../host/steps.ts"
import { stepByStep } from "../../host/yjs.ts"
import type { Direction } from "../../schema/editing/edges.ts"
import { moveSelected } from "../../schema/editing/moving.ts"
import {
  addTableColumn,
  addTableRow,
  inTable,
  removeRowInPlace,
  removeTableColumn,
  withColumn,
  withRow,
} from "../../schema/editing/tables.ts"

export const WORDS = {
  menu: "Edit table",
  row: "Row",
  addRowAbove: "Add row above",
  addRowBelow: "Add row below",
  moveRowUp: "Move row up",
  moveRowDown: "Move row down",
  removeRow: "Remove row",
  column: "Column",
  addColumnBefore: "Add column before",
  addColumnAfter: "Add column after",
  moveColumnLeft: "Move column left",
  moveColumnRight: "Move column right",
  removeColumn: "Remove column",
  align: "Align column",
  alignDefault: "Default",
  alignLeft: "Left",
  alignCenter: "Center",
  alignRight: "Right",
  table: "Table",
  deleteTable: "Delete table",
}

export type Words = typeof WORDS

export interface Action {
  name: keyof Words
  command: Command
  /** For one of several choices. */
  isChosen?(state: EditorState): boolean
}

export interface Group {
  name: keyof Words
  actions: Action[]
}

/** Nothing stands above the header. */
const addRowAbove: Command = inTable(({ tr }, rect) => (rect.top > 0 ? withRow(tr, rect, rect.top, rect.left) : null))

const addColumnBefore: Command = inTable(({ tr }, rect) => withColumn(tr, rect, rect.left))

/** A selection of all rows would move the table. */
const moveRows =
  (roles: Roles, direction: Direction): Command =>
  (state, dispatch) =>
    selectedRect(state).top > 0 && moveSelected(roles, direction)(state, dispatch)

/** Puts the neighbouring column on the other side, so that the selection stays in its cells. */
const moveColumns = (direction: Direction): Command =>
  inTable(({ tr }, { table, tableStart, map, left, right }) => {
    const [neighbour, target] = direction < 0 ? [left - 1, right] : [right, left]
    if (neighbour < 0 || neighbour === map.width || hasMergedCells(gridOf(table))) return null
    for (const [index, row] of table.children.entries()) {
      const posAt = (column: number): number => tableStart + map.positionAt(index, column, table)
      const cell = row.maybeChild(neighbour)
      if (!cell) return null
      tr.delete(posAt(neighbour), posAt(neighbour) + cell.nodeSize)
      tr.insert(posAt(target) - (direction < 0 ? cell.nodeSize : 0), cell)
    }
    return stepByStep(tr)
  })

function alignment(roles: Roles, name: keyof Words, align: string | null): Action {
  const command = inTable(({ tr }, { table, tableStart, map, left, right }) => {
    for (const pos of map.cellsInRect({ left, right, top: 0, bottom: map.height })) {
      const cell = table.nodeAt(pos) as Node
      if (roles.read(cell, "align") !== align) setMarkup(tr, tableStart + pos, roles.attrs(cell.type, { align }))
    }
    return tr
  })
  function isChosen(state: EditorState): boolean {
    const { table, map, left } = selectedRect(state)
    return (roles.read(table.nodeAt(map.map[left] as number) as Node, "align") || null) === align
  }
  return { name, command, isChosen }
}

/** `rightward` is the direction in which the table's columns count from left to right. */
export function groupsOf(roles: Roles, rightward: Direction): Group[] {
  const row: Action[] = [
    { name: "addRowAbove", command: addRowAbove },
    { name: "addRowBelow", command: addTableRow },
    { name: "moveRowUp", command: moveRows(roles, -1) },
    { name: "moveRowDown", command: moveRows(roles, 1) },
    { name: "removeRow", command: removeRowInPlace },
  ]
  const column: Action[] = [
    { name: "addColumnBefore", command: addColumnBefore },
    { name: "addColumnAfter", command: addTableColumn },
    { name: "moveColumnLeft", command: moveColumns(-rightward as Direction) },
    { name: "moveColumnRight", command: moveColumns(rightward) },
    { name: "removeColumn", command: removeTableColumn },
  ]
  const align: Action[] = [
    alignment(roles, "alignDefault", null),
    alignment(roles, "alignLeft", "left"),
    alignment(roles, "alignCenter", "center"),
    alignment(roles, "alignRight", "right"),
  ]
  const { tableCell } = roles.nodes
  const groups: Group[] = [
    { name: "row", actions: row },
    { name: "column", actions: column },
    { name: "align", actions: tableCell && roles.attrName(tableCell, "align") ? align : [] },
    { name: "table", actions: [{ name: "deleteTable", command: deleteTable }] },
  ]
  return groups.filter(({ actions }) => actions.length > 0)
}
