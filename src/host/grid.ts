// A table's cells by row and column. prosemirror-tables' map is not used, since a host's tables need not be its own.

import type { Node, ResolvedPos } from "prosemirror-model"
import type { Selection } from "prosemirror-state"
import type { Roles } from "./roles.ts"

/** A merged cell stands in the first of its places, and the others are `null`. A short row ends early. */
export type Grid = (Node | null | undefined)[][]

export function gridOf(table: Node): Grid {
  const grid: Grid = table.children.map(() => [])
  for (const [top, row] of table.children.entries()) {
    let left = 0
    for (const cell of row.children) {
      const [colspan, rowspan] = [cell.attrs.colspan || 1, cell.attrs.rowspan || 1]
      while (grid[top]?.[left] !== undefined) left++
      for (const [y, cells] of grid.slice(top, top + rowspan).entries()) {
        for (let x = 0; x < colspan; x++) cells[left + x] = x + y === 0 ? cell : null
      }
    }
  }
  return grid
}

export const widthOf = (grid: Grid): number => grid.reduce((widest, cells) => Math.max(widest, cells.length), 1)

export const isMerged = ({ attrs }: Node): boolean => attrs.colspan > 1 || attrs.rowspan > 1

export const hasMergedCells = (grid: Grid): boolean =>
  grid.some((cells) => cells.some((cell) => cell && isMerged(cell)))

/** Whether a merged cell joins a row with another. The first row always has the full width. */
export function sharesCell(row: Node, table: Node): boolean {
  const width = ({ children }: Node): number => children.reduce((sum, { attrs }) => sum + (attrs.colspan ?? 1), 0)
  return width(row) < width(table.child(0)) || row.children.some(({ attrs }) => attrs.rowspan > 1)
}

/** The depth of the innermost table around a position, or 0. */
export function tableDepth(roles: Roles, $pos: ResolvedPos): number {
  let { depth } = $pos
  while (depth > 0 && $pos.node(depth).type !== roles.nodes.table) depth--
  return depth
}

export const selectsCells = (selection: Selection): boolean => "$anchorCell" in selection
