// A cell that spans rows or columns is merged as one cell for each place, so that rows and columns can come and go.

import { Fragment, type Node } from "prosemirror-model"
import { gridOf, isMerged } from "../../host/grid.ts"
import { isEmpty } from "../../host/structure.ts"

const withSpans = (cell: Node, colspan: number, rowspan: number, content = cell.content): Node =>
  cell.type.createAndFill({ ...cell.attrs, colspan, rowspan }, content) as Node

/** A place that another cell covers is held by an empty cell that spans nothing. */
export function withoutMergedCells(table: Node): Node {
  if (!table.children.some((row) => row.children.some(isMerged))) return table
  const grid = gridOf(table)
  const rows = table.children.map((row, top) => {
    const model = row.lastChild ?? table.child(0).child(0)
    const cells = Array.from(grid[top] ?? [], (cell) => cell ?? withSpans(model, 0, 0, Fragment.empty))
    return row.copy(Fragment.from(cells))
  })
  return table.copy(Fragment.from(rows))
}

/** The reverse. A cell spans the held places beside and under it, and ends at a new row or column. The others stay, empty. */
export function withMergedCells(rows: readonly Node[]): Node[] {
  const grid: (Node | null)[][] = rows.map(({ children }) => [...children])
  const isHeld = (cell?: Node | null): boolean => cell?.attrs.colspan === 0 && isEmpty(cell)
  function spanning(cell: Node, top: number, left: number): Node {
    const { colspan, rowspan } = cell.attrs
    if (colspan !== 0 && !isMerged(cell)) return cell
    let [right, bottom] = [left + 1, top + 1]
    while (right < left + colspan && isHeld(grid[top]?.[right])) right++
    while (bottom < top + rowspan && grid[bottom]?.slice(left, right).every(isHeld)) bottom++
    for (const cells of grid.slice(top, bottom)) cells.fill(null, left, right)
    return withSpans(cell, right - left, bottom - top)
  }
  return rows.map((row, top) => {
    const cells = (grid[top] ?? []).flatMap((cell, left) => (cell ? spanning(cell, top, left) : []))
    return row.copy(Fragment.from(cells))
  })
}
