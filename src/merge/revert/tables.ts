// A table goes back by its rows and its columns, so that each cell stays under its header.

import { Fragment, type Node } from "prosemirror-model"
import { differencesByKey } from "../../align/differences.ts"
import { createBudget } from "../../compare/budget.ts"
import { EXACT } from "../../compare/equivalence.ts"
import { isEmpty } from "../../host/structure.ts"
import { originsOf, turned } from "../tables/columns.ts"
import { withMergedCells, withoutMergedCells } from "../tables/merged-cells.ts"
import { withContent } from "./blocks.ts"
import { mapStages, type Stage, type Stages, type Strand, woven } from "./strands.ts"
import { anyOf } from "./words.ts"

/** The index of a row or a column at each stage. */
type Indexes = Strand<number>

/** `origins` have the index in the proposed table of each row or column of another. */
function strandsOf(count: number, origins: Record<"original" | "current", number[]>): Indexes[] {
  const proposed = Array.from({ length: count }, (_, index): Indexes => ({ proposed: index }))
  const [original = [], current = []] = (["original", "current"] as const).map((side) =>
    origins[side].map((origin, index) => Object.assign(proposed[origin] ?? {}, { [side]: index })),
  )
  for (const { start, end } of differencesByKey(proposed, current, (strand) => strand))
    for (const strand of current.slice(start, end)) strand.isMoved = true
  return woven({ original, proposed, current }).filter((own) => own.proposed === undefined || own.current !== undefined)
}

const emptied = (cell: Node): Node => cell.type.createAndFill(cell.attrs) as Node
const isProposals = ({ original, proposed }: Indexes): boolean => proposed !== undefined && original === undefined

/** It is `undefined` if the table is the proposal's, and the person has written nothing in it. */
export function revertTable(given: Stages<Node>, revert: (cells: Stages<Node>) => Node): Node | undefined {
  const tables = mapStages(given, withoutMergedCells)
  const { proposed } = tables
  function strandsBy(count: number, turn: (table: Node, other: Node) => Node): Indexes[] {
    const comparing = { equivalence: EXACT, budget: createBudget(proposed.nodeSize) }
    const originsIn = (table: Node): number[] =>
      table.childCount > 0 ? originsOf(comparing, turn(proposed, table), turn(table, proposed)) : []
    return strandsOf(count, { original: originsIn(tables.original), current: originsIn(tables.current) })
  }
  const allRows = strandsBy(proposed.childCount, (table) => table)
  const allColumns = strandsBy(proposed.child(0).childCount, turned)

  const rowsAt = (row: Indexes): Stages<Node | undefined> =>
    mapStages(tables, (table, stage) => table.children[row[stage] ?? -1])
  function cellAt(row: Indexes, column: Indexes): Node {
    const cellIn = (own: Node | undefined, stage: Stage): Node | undefined => own?.children[column[stage] ?? -1]
    const cells = mapStages(rowsAt(row), cellIn)
    const header = anyOf(mapStages(tables, ({ firstChild }, stage) => cellIn(firstChild ?? undefined, stage)))
    const sibling = anyOf(rowsAt(row)).child(0)
    const model = anyOf(cells) ?? sibling.type.create({ ...sibling.attrs, ...header?.attrs, colspan: 1, rowspan: 1 })
    return revert(mapStages(cells, (cell) => cell ?? emptied(model)))
  }
  const grid = allRows.map((row) => allColumns.map((column) => cellAt(row, column)))
  const hasText = (cell: Node | undefined): boolean => !isEmpty(cell ?? null)
  const columnStays = allColumns.map((own, index) => !isProposals(own) || grid.some((cells) => hasText(cells[index])))
  const rowStays = allRows.map((own, index) => !isProposals(own) || grid[index]?.some(hasText))
  if (!columnStays.includes(true) || !rowStays.includes(true)) return undefined
  // A new table keeps its header.
  rowStays[0] ||= tables.original.childCount === 0
  const rows = allRows.flatMap((row, index) =>
    rowStays[index] ? withContent(rowsAt(row), Fragment.from(grid[index]?.filter((_, at) => columnStays[at]))) : [],
  )
  return withContent(given, Fragment.from(withMergedCells(rows)))
}
