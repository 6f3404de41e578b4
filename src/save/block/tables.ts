// A table keeps the pipes and the spaces of each row. If its pipes line up, an edited row is padded so that they still do.

import type { Block } from "../../parse/block.ts"
import { cellAlignment } from "../../serialize/attributes.ts"
import { DELIMITERS, escapePipes, writeCell } from "../../serialize/block/table.ts"
import type { Attempt } from "../session.ts"
import type { TracedNode } from "../trace/trace.ts"
import { firstThatReadsBack, inlineSpellings, isUnchanged } from "./spellings.ts"
import { type Layout, layoutOf, paddedCells, paddedDelimiter } from "./table-layout.ts"
import { joinLine, type Line, linesOf } from "./table-lines.ts"

const NEW_LINE: Line = { opens: true, cells: [" a "], end: "|" }

/** A cell's text between the spaces of the one that stood there, or else between the line's usual spaces. */
function spaced(text: string, { cells }: Line, column: number): string {
  const old = cells[column]
  if (old?.trim()) return old.replace(old.trim(), () => text)
  if (old !== undefined && !text) return old
  return cells.some((cell) => /^ | $/.test(cell)) ? ` ${text} ` : text
}

function cellText(attempt: Attempt, cell: TracedNode): string {
  const { source, writer } = attempt
  const { origin } = cell
  if (origin?.name === "tableCell" && isUnchanged(attempt, cell))
    return source.parsed.source.slice(origin.from, origin.to)
  function* spellings(): Generator<string> {
    const place = { setting: "cell", margin: "", escapesLooseRuns: false } as const
    for (const text of inlineSpellings(attempt, cell, place)) yield escapePipes(writer, text.replaceAll("\\|", "|"))
  }
  return firstThatReadsBack(
    attempt,
    cell,
    spellings(),
    () => writeCell(writer, cell.node),
    (text) => `| ${text} |\n|-|`,
  )
}

/** The column of the source that each cell of a row stood in, or -1. */
function columnsOf({ source }: Attempt, { children, origin }: TracedNode): number[] {
  const olds = (origin && source.cells.get(origin)) ?? []
  const columns = children.map((cell) => olds.indexOf(cell.origin as Block))
  const isMoved = !columns.includes(-1) && new Set(columns).size === columns.length
  return olds.length === children.length && !isMoved ? [...columns.keys()] : columns
}

/** The table that rows are written in. Only a padded one has a layout. */
export interface Table {
  origin: Block | undefined
  layout: Layout | undefined
}

/** `rows` are all of the table's rows, or none if only some are written. */
export function tableOf(attempt: Attempt, origin: Block | undefined, rows: readonly TracedNode[]): Table {
  return { origin, layout: origin && layoutOf(attempt, origin, rows, (cell) => cellText(attempt, cell)) }
}

function writeCells(attempt: Attempt, row: TracedNode, { layout }: Table): string {
  const { source } = attempt
  const columns = columnsOf(attempt, row)
  const [old] = linesOf(attempt, row.origin)
  const own = old ?? NEW_LINE
  const width = (row.origin && source.cells.get(row.origin)?.length) ?? own.cells.length
  const texts = row.children.map((cell) => cellText(attempt, cell))
  const cells = layout
    ? paddedCells(layout, texts, old)
    : texts.map((text, index) => spaced(text, own, columns[index] ?? -1))
  // A short row stays short, and one with cells beyond the header's keeps them.
  while (row.origin && own.cells.length < width && cells.length > own.cells.length && !cells.at(-1)?.trim()) cells.pop()
  const surplus = source.parsed.options.keepsSurplusCells ? [] : own.cells.slice(width)
  return joinLine(old ?? layout?.header ?? NEW_LINE, [...cells, ...surplus])
}

/** The line under the header. */
function writeDelimiters(attempt: Attempt, header: TracedNode, { origin, layout }: Table): string {
  const columns = layout?.columns.map(({ origin }) => origin) ?? columnsOf(attempt, header)
  const [, under = NEW_LINE] = linesOf(attempt, origin?.children[0])
  const aligns = origin?.info.split(",") ?? []
  const delimiters = header.children.map(({ node }, index) => {
    const column = columns[index] ?? -1
    const align = cellAlignment(attempt.writer, node)
    const delimiter = DELIMITERS[align] ?? "---"
    const old = under === NEW_LINE || aligns[column] !== align ? undefined : under.cells[column]
    if (layout) return old && column === index ? old : paddedDelimiter(layout, delimiter, under, index)
    return old ?? spaced(delimiter, under, under === NEW_LINE ? -1 : column)
  })
  return joinLine(under, delimiters)
}

/** A row's line. The header's comes with the line under it. */
export function writeTableRow(
  attempt: Attempt,
  row: TracedNode,
  table: Table,
  isHeader: boolean,
  prefix: string,
): string {
  const line = writeCells(attempt, row, table)
  return isHeader ? line + attempt.lineEnd + prefix + writeDelimiters(attempt, row, table) : line
}

/** Whether each row has a cell in each column, as Markdown's do. */
export const isRegular = ({ children }: TracedNode): boolean =>
  children.every(
    (row) =>
      row.children.length === children[0]?.children.length &&
      row.children.every(({ node: { attrs } }) => (attrs.colspan ?? 1) === 1 && (attrs.rowspan ?? 1) === 1),
  )
