// Where a paste goes in a table. prosemirror-tables would write over the cells beside the caret, and cut off what does not fit
// the selection. Here pasted cells fill those that are selected or empty, and new rows or columns are inserted for the rest.

import { Fragment, type Node, type ResolvedPos, type Slice } from "prosemirror-model"
import { EditorState, Selection, type Transaction } from "prosemirror-state"
import { type Grid, gridOf, hasMergedCells, isMerged, selectsCells, tableDepth, widthOf } from "../host/grid.ts"
import { outerStart } from "../host/lines.ts"
import type { Roles } from "../host/roles.ts"
import { isEmpty } from "../host/structure.ts"
import { onlyTableOf } from "./cells.ts"
import { deleteLines } from "./removal.ts"

/** A rectangle of cells. */
interface Area {
  top: number
  left: number
  height: number
  width: number
}

const times = <Item>(length: number, make: (index: number) => Item): Item[] =>
  Array.from({ length }, (_, index) => make(index))

/** The selected cells, or the one in which the selection starts. */
function selectedArea(grid: Grid, { ranges }: Selection, depth: number): Area {
  function columnOf($pos: ResolvedPos): number {
    const starts = grid[$pos.index(depth)]?.flatMap((cell, column) => (cell ? [column] : []))
    return starts?.[$pos.index(depth + 1)] ?? 0
  }
  const rows = ranges.map((range) => range.$from.index(depth))
  const columns = ranges.map((range) => columnOf(range.$from))
  const [top, left] = [Math.min(...rows), Math.min(...columns)]
  return { top, left, height: Math.max(...rows) + 1 - top, width: Math.max(...columns) + 1 - left }
}

/** A copy may end inside a merged cell. */
const clipped = (pasted: Grid): Grid =>
  pasted.map((cells, row) =>
    cells.map((cell) =>
      cell && row + cell.attrs.rowspan > pasted.length
        ? cell.type.create({ ...cell.attrs, rowspan: pasted.length - row }, cell.content)
        : cell,
    ),
  )

/** Cells that are fewer than the selected ones are repeated, as in a spreadsheet. */
function repeatedIn({ height, width }: Area, pasted: Grid): Grid {
  const ownWidth = widthOf(pasted)
  if (pasted.length > height || ownWidth > width || hasMergedCells(pasted)) return pasted
  return times(height, (y) => times(width, (x) => pasted[y % pasted.length]?.[x % ownWidth]))
}

const areColumnsOf = (grid: Grid, pasted: Grid): boolean =>
  pasted.length === grid.length && widthOf(pasted) < widthOf(grid) && ![grid, pasted].some(hasMergedCells)

interface Landing {
  /** Where the first pasted cell goes. The table gets the columns that it lacks. */
  top: number
  left: number
  /** How many of the pasted rows go into rows that are there. The others are inserted after those. */
  filled: number
}

/** With `goesAbove`, rows that find no room go above the caret's row. */
function landingOf(grid: Grid, pasted: Grid, area: Area, goesAbove: boolean): Landing {
  const width = widthOf(pasted)
  const hasRoom = (top: number, left: number): boolean =>
    grid[top]?.slice(left, left + width).every((cell) => cell && !isMerged(cell) && isEmpty(cell)) ?? false
  const cutsMergedCell = (gap: number): boolean =>
    gap < grid.length && grid.slice(0, gap).some((cells, y) => cells.some((cell) => y + cell?.attrs.rowspan > gap))

  // Rows move left to fit the table's width, unless only the caret's column has room for them.
  const fitting = Math.max(0, Math.min(area.left, widthOf(grid) - width))
  const left = hasRoom(area.top, area.left) && !hasRoom(area.top, fitting) ? area.left : fitting
  let filled = 0
  while (filled < pasted.length && hasRoom(area.top + filled, left)) filled++
  if (filled === pasted.length || (filled > 0 && !cutsMergedCell(area.top + filled)))
    return { top: area.top, left, filled }
  let top = goesAbove && area.top > 0 ? area.top : area.top + 1
  while (cutsMergedCell(top)) top++
  return { top, left: fitting, filled: 0 }
}

const gridAt = ({ doc }: Transaction, start: number): Grid => gridOf(doc.resolve(start).parent)

/** The position before a place in the table that starts at `start`. */
function posOf(doc: Node, start: number, grid: Grid, row: number, column: number): number {
  const before = grid[row]?.slice(0, column) ?? []
  return before.reduce((pos, cell) => pos + (cell?.nodeSize ?? 0), doc.resolve(start).posAtIndex(row) + 1)
}

function putCells(roles: Roles, tr: Transaction, start: number, pasted: Grid, { top, left, filled }: Landing): void {
  const table = tr.doc.resolve(start).parent
  const grid = gridOf(table)
  const { tableRow = table.child(0).type, tableCell } = roles.nodes
  const [oldWidth, right] = [widthOf(grid), left + widthOf(pasted)]
  const width = Math.max(oldWidth, right)

  /** Some cells of a row, made of a pasted row or else empty. Each has the type of its place, and its column's alignment. */
  const cellsFor = (row: number, from: number, to: number, own?: Grid[number]): Node[] =>
    times(to - from, (x) => from + x).flatMap((column) => {
      const cell = own?.[column - left]
      const type = grid[row]?.[column]?.type ?? ((row > 0 && tableCell) || table.child(0).child(0).type)
      const heading = grid[0]?.[column] ?? pasted[0]?.[column - left]
      const attrs = { ...cell?.attrs, ...roles.attrs(type, { align: heading ? roles.read(heading, "align") : null }) }
      return cell === null ? [] : (type.createAndFill(attrs, cell?.content) ?? cell ?? [])
    })

  for (const row of grid.keys()) {
    const own = row < top + filled ? pasted[row - top] : undefined
    const [from, to] = own ? [left, right] : [oldWidth, width]
    const at = (column: number): number => posOf(tr.doc, start, grid, row, column)
    if (from < to) tr.replaceWith(at(from), at(to), cellsFor(row, from, to, own))
  }
  const rows = pasted.slice(filled).map((own) => tableRow.create(null, cellsFor(grid.length, 0, width, own)))
  tr.insert(tr.doc.resolve(start).posAtIndex(top + filled), rows)
  const end = posOf(tr.doc, start, gridAt(tr, start), top + pasted.length - 1, right)
  tr.setSelection(Selection.near(tr.doc.resolve(end), -1))
}

/** Gives each row its pasted cells, before a column. */
function insertColumns(tr: Transaction, start: number, grid: Grid, pasted: Grid, column: number): void {
  for (const [row, cells] of pasted.entries()) {
    const [pos, own] = [posOf(tr.doc, start, grid, row, column), Fragment.from(cells.flatMap((cell) => cell ?? []))]
    tr.insert(pos, own).setSelection(Selection.near(tr.doc.resolve(pos + own.size), -1))
  }
}

function placeCells(roles: Roles, tr: Transaction, table: Node, depth: number): void {
  const { selection, doc } = tr
  const start = selection.$from.start(depth)
  const grid = gridAt(tr, start)
  const area = selectedArea(grid, selection, depth)
  const startsCell = outerStart(selection.$from) < selection.$from.start(depth + 2)
  const pasted = repeatedIn(area, clipped(gridOf(table)))
  const cleared = (own: Transaction): Transaction => (deleteLines(roles, own, "replace") ? own : own.deleteSelection())
  const landingIn = (own: Grid): Landing => landingOf(own, pasted, area, startsCell && area.left === 0)
  // The selection goes only if the cells can take its place.
  const landing = landingIn(gridAt(cleared(EditorState.create({ doc, selection }).tr), start))
  if (landing.filled > 0) putCells(roles, cleared(tr), start, pasted, landing)
  else if (area.top === 0 && areColumnsOf(grid, pasted))
    insertColumns(tr, start, grid, pasted, area.left + Number(!startsCell))
  else putCells(roles, tr, start, pasted, landingIn(grid))
}

function fillCells(tr: Transaction, slice: Slice): void {
  const { ranges, to } = tr.selection
  const steps = tr.steps.length
  const mapped = (pos: number, side: -1 | 1): number => tr.mapping.slice(steps).map(pos, side)
  for (const { $from, $to } of ranges) tr.replace(mapped($from.pos, -1), mapped($to.pos, 1), slice)
  tr.setSelection(Selection.near(tr.doc.resolve(mapped(to, 1)), -1))
}

/** Places cells that are pasted in a table, and anything that is pasted over selected cells. */
export function placeInTable(roles: Roles, tr: Transaction, slice: Slice): boolean {
  const depth = tableDepth(roles, tr.selection.$from)
  const table = depth > 0 && onlyTableOf(roles, slice.content)
  if (table) placeCells(roles, tr, table, depth)
  else if (selectsCells(tr.selection)) fillCells(tr, slice)
  else return false
  return true
}
