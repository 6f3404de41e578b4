// Tables merge by rows, and rows by columns. For that, all three versions need the same columns first.

import { Fragment, type Node } from "prosemirror-model"
import { mapVersions, type Versions } from "./chunks.ts"
import { changedOne, mergeMarkup, withContent } from "./keys.ts"
import { withMergedCells, withoutMergedCells } from "./merged-cells.ts"
import type { Merge } from "./session.ts"
import { mergeTextBlock } from "./text/inline.ts"

const headingsOf = (table: Node): string[] => table.child(0).children.map(({ textContent }) => textContent)

/** For each of a side's columns, its index in the base, or -1. A column with a new heading is one that has lost its own. */
function originsOf(base: Node, side: Node): number[] {
  const olds: (string | null)[] = headingsOf(base)
  const origins = headingsOf(side).map((heading, index) => {
    const origin = olds[index] === heading ? index : olds.indexOf(heading)
    if (origin >= 0) olds[origin] = null
    return origin
  })
  const unused = olds.flatMap((heading, index) => (heading === null ? [] : index))
  const areRenamed = unused.length === origins.filter((origin) => origin < 0).length
  return origins.map((origin) => (origin < 0 && areRenamed ? (unused.shift() as number) : origin))
}

function withColumns(table: Node, origins: readonly number[], model: Node): Node {
  const cellsOf = (row: Node): Node[] =>
    origins.map((origin, index) => {
      const { type, attrs } = row.child(0)
      return row.maybeChild(origin) ?? (type.createAndFill({ ...attrs, ...model.child(0).child(index).attrs }) as Node)
    })
  return table.copy(Fragment.from(table.children.map((row) => row.copy(Fragment.from(cellsOf(row))))))
}

const textsOfColumn = ({ children }: Node, index: number): string[] =>
  children.map((row) => row.child(index).textContent)

/** It is `null` if both sides have changed the columns, or if one has written in a column that the other has removed. */
function withSameColumns(tables: Versions<Node>): Versions<Node> | null {
  const all = mapVersions(tables, (table) => ({ table, origins: originsOf(tables.base, table) }))
  const model = changedOne(all, ({ origins }) => origins.join())
  if (!model) return null
  const hasModelColumns = ({ origins }: typeof model): boolean => origins.join() === model.origins.join()
  const removed = all.base.origins.filter((index) => !model.origins.includes(index))
  const losesText = ({ table }: typeof model): boolean =>
    removed.some((index) => {
      const olds = new Set(textsOfColumn(tables.base, index))
      return textsOfColumn(table, index).some((text) => text && !olds.has(text))
    })
  if ([all.mine, all.theirs].some((one) => !hasModelColumns(one) && losesText(one))) return null
  return mapVersions(all, (one) =>
    hasModelColumns(one) ? one.table : withColumns(one.table, model.origins, model.table),
  )
}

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

/** It is `null` if the columns conflict. Rows that conflict are reported one by one. */
export function mergeTable(merge: Merge, tables: Versions<Node>): Node | null {
  const shaped = withSameColumns(mapVersions(tables, withoutMergedCells))
  if (!shaped || !mergeMarkup(tables)) return null
  const rows = merge.children(merge, shaped)
  // A table in HTML may have its headers anywhere.
  const isPlain = Object.values(shaped).every(({ children }) =>
    asTableRows(merge, children).every((row, index) => children[index]?.eq(row)),
  )
  return withContent(tables, withMergedCells(isPlain ? asTableRows(merge, rows) : rows))
}

/** A conflict inside a cell is one of its row, so it is not reported here. */
function mergeCell(merge: Merge, cells: Versions<Node>): Node | null {
  const changed = changedOne(cells, (cell) => JSON.stringify(cell))
  if (changed) return changed
  if (cells.base.inlineContent) return mergeTextBlock(merge, cells)
  let conflicts = 0
  const blocks = merge.children({ ...merge, ask: () => void conflicts++ }, cells)
  // Two texts for a cell that was empty are rivals too.
  const hasGrown = Object.values(cells).every(({ childCount }) => childCount < blocks.length)
  return conflicts > 0 || hasGrown ? null : withContent(cells, blocks)
}

export function mergeRow(merge: Merge, rows: Versions<Node>): Node | null {
  if (Object.values(rows).some(({ childCount }) => childCount !== rows.base.childCount)) return null
  const cellsAt = (index: number): Versions<Node> => mapVersions(rows, (row) => row.child(index))
  const cells = rows.base.children.map((_, index) => mergeCell(merge, cellsAt(index)))
  return cells.includes(null) ? null : withContent(rows, cells as Node[])
}
