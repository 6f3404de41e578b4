// Tables merge by rows, and rows by cells.

import type { Node } from "prosemirror-model"
import { mapVersions, type Versions } from "../chunks.ts"
import { changedOne, mergeMarkup, withContent } from "../keys.ts"
import type { Merge } from "../session.ts"
import { mergeTextBlock } from "../text/inline.ts"
import { withSameColumns } from "./columns.ts"
import { withMergedCells, withoutMergedCells } from "./merged-cells.ts"

/** Markdown has one header row, which gives each column its alignment. Merged rows may have come from anywhere. */
function asTableRows({ roles }: Merge, rows: readonly Node[]): Node[] {
  const { tableRow, tableHeaderRow = tableRow, tableCell, tableHeader = tableCell } = roles.nodes
  return rows.map((row, index) => {
    const [rowType = row.type, cellType] = index === 0 ? [tableHeaderRow, tableHeader] : [tableRow, tableCell]
    const cells = row.children.map((cell, column) => {
      const type = cellType ?? cell.type
      const align = roles.read(rows[0]?.maybeChild(column) ?? cell, "align")
      return type.create({ ...cell.attrs, ...roles.attrs(type, { align }) }, cell.content)
    })
    return rowType.create(row.attrs, cells)
  })
}

/** It is `null` if any of them conflict. The app then hears of a conflict in what holds them. */
function childrenOrNull(merge: Merge, parents: Versions<Node>): Node[] | null {
  let conflicts = 0
  const children = merge.children({ ...merge, ask: () => void conflicts++ }, parents)
  return conflicts > 0 ? null : children
}

/** Of two versions of a header, one would become a row of the body. */
function hasTwoHeaders(merge: Merge, tables: Versions<Node>): boolean {
  const headers = mapVersions(tables, (table) => table.child(0))
  return !changedOne(headers, merge.equivalence.keyOf) && !mergeRow(merge, headers)
}

/** Rows of a pipe table that conflict are reported one by one. A row of HTML has no Markdown of its own. */
export function mergeTable(merge: Merge, tables: Versions<Node>): Node | null {
  const shaped = withSameColumns(merge, mapVersions(tables, withoutMergedCells))
  if (!shaped || !mergeMarkup(tables) || hasTwoHeaders(merge, shaped)) return null
  const isHtml = Object.values(tables).some((table) => /^\s*<table/i.test(merge.textOf(table)))
  const rows = isHtml ? childrenOrNull(merge, shaped) : asTableRows(merge, merge.children(merge, shaped))
  return rows && withContent(tables, withMergedCells(rows))
}

function mergeCell(merge: Merge, cells: Versions<Node>): Node | null {
  const changed = changedOne(cells, (cell) => JSON.stringify(cell))
  if (changed) return changed
  if (cells.base.inlineContent) return mergeTextBlock(merge, cells)
  const blocks = childrenOrNull(merge, cells)
  if (!blocks) return null
  // Two texts for a cell that was empty are rivals too.
  const hasGrown = Object.values(cells).every(({ childCount }) => childCount < blocks.length)
  return hasGrown ? null : withContent(cells, blocks)
}

export function mergeRow(merge: Merge, rows: Versions<Node>): Node | null {
  if (Object.values(rows).some(({ childCount }) => childCount !== rows.base.childCount)) return null
  const cellsAt = (index: number): Versions<Node> => mapVersions(rows, (row) => row.child(index))
  const cells = rows.base.children.map((_, index) => mergeCell(merge, cellsAt(index)))
  return cells.includes(null) ? null : withContent(rows, cells as Node[])
}
