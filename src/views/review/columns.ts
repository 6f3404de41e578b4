// The person may add and delete rows and columns while a table's change is pending. A rejection keeps each cell under its header.

import { Fragment, type Node, type ResolvedPos } from "prosemirror-model"
import { type Columns, GONE, type Reversal } from "./change.ts"

/** What the node around a position is in a table, in prosemirror-tables' words. */
export const roleAt = (doc: Node, pos: number): unknown => doc.resolve(pos).parent.type.spec.tableRole

const isOfCells = (doc: Node, { kind, from }: Reversal): boolean => kind === "replace" && roleAt(doc, from) === "row"
const isOfRows = (doc: Node, { kind, from }: Reversal): boolean => kind === "replace" && roleAt(doc, from) === "table"

/** A position at the start of each child. */
const childStarts = ($parent: ResolvedPos, depth: number): number[] =>
  $parent.node(depth).children.map((_child, index) => $parent.posAtIndex(index, depth) + 1)

/** The columns that the row which starts at `row` has after these reversals. */
function columnsAfter(doc: Node, row: number, reversals: readonly Reversal[]): Columns {
  const $row = doc.resolve(row)
  const columns: (number | null)[] = childStarts($row, $row.depth)
  for (const one of [...reversals].reverse()) {
    const [$from, $to] = [doc.resolve(one.from), doc.resolve(one.to)]
    if (one.kind === "replace" && $from.sameParent($row))
      columns.splice($from.index(), $to.index() - $from.index(), ...one.content.content.map(() => null))
  }
  return columns
}

/** The starts of a table's rows, less those that the reversals take out. */
function lastingRows($table: ResolvedPos, depth: number, reversals: readonly Reversal[]): number[] {
  const isTakenOut = (row: number): boolean =>
    reversals.some(({ kind, from, to }) => kind === "replace" && from < row && row < to)
  return childStarts($table, depth).filter((row) => !isTakenOut(row))
}

/** Notes which columns the cells of removed rows stand for. */
export function withColumns(doc: Node, reversals: readonly Reversal[]): Reversal[] {
  return reversals.map((one) => {
    const $from = doc.resolve(one.from)
    const [row] = isOfRows(doc, one) ? lastingRows($from, $from.depth, reversals) : []
    return row === undefined ? one : { ...one, columns: columnsAfter(doc, row, reversals) }
  })
}

/** A row whose cells stand for `own`, with a cell for each of `wanted`. One with merged cells stays as it is. */
function fitted(row: Node, own: Columns, wanted: Columns): Node {
  if (row.childCount !== own.length) return row
  const restored = row.children.filter((_cell, index) => own[index] === null)
  const empty = (row.lastChild as Node).type.createAndFill() as Node
  const cellFor = (pos: number | null): Node | undefined =>
    pos === null ? restored.shift() : row.children[own.indexOf(pos)]
  return row.copy(Fragment.fromArray(wanted.map((pos) => cellFor(pos) ?? empty)))
}

function withFittedRows(doc: Node, one: Reversal, reversals: readonly Reversal[]): Reversal {
  const { columns } = one
  const cell = columns?.find((pos) => pos !== null && pos !== GONE)
  if (one.kind !== "replace" || !columns || !cell || !/cell/.test(String(roleAt(doc, cell)))) return one
  const wanted = columnsAfter(doc, doc.resolve(cell).start(-1), reversals)
  return { ...one, content: Fragment.fromArray(one.content.content.map((row) => fitted(row, columns, wanted))) }
}

/** The reversals for rows that were added since a column was proposed. */
function forNewRows(doc: Node, reversals: readonly Reversal[]): Reversal[] {
  const ofCells = reversals.filter((one) => isOfCells(doc, one))
  const $guide = ofCells[0] && doc.resolve(ofCells[0].from)
  if (!$guide) return []
  const [own, wanted] = [childStarts($guide, $guide.depth), columnsAfter(doc, $guide.start(), reversals)]
  const known = new Set(ofCells.map(({ from }) => doc.resolve(from).start()))
  const isColumn = wanted.length !== own.length
  return lastingRows($guide, $guide.depth - 1, reversals).flatMap((from): Reversal[] => {
    const row = doc.resolve(from).parent
    if (!isColumn || known.has(from)) return []
    return [{ kind: "replace", from, to: from + row.content.size, content: fitted(row, own, wanted).content }]
  })
}

/** A change's reversals, for its table as it is now. */
export const forTable = (doc: Node, reversals: readonly Reversal[]): Reversal[] => [
  ...reversals.map((one) => withFittedRows(doc, one, reversals)),
  ...forNewRows(doc, reversals),
]
