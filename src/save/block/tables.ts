// A table keeps the pipes and the padding of each row.

import type { Block } from "../../parse/block.ts"
import { cellAlignment } from "../../serialize/attributes.ts"
import { DELIMITERS, escapePipes, writeCell } from "../../serialize/block/table.ts"
import { startsBlock } from "../../serialize/inline/escape.ts"
import { withoutKeptPipes } from "../../syntax/raw.ts"
import { type Attempt, Effort } from "../session.ts"
import type { TracedNode } from "../trace/trace.ts"
import { startOf } from "./margins.ts"
import { firstThatReadsBack, inlineSpellings, isUnchanged } from "./spellings.ts"

/** A line of a table, cut at its pipes. */
interface Line {
  opens: boolean
  cells: string[]
  /** The closing pipe and what follows it, if there is one. */
  end: string
}

function cutLine({ writer }: Attempt, text: string): Line {
  const opens = text.startsWith("|")
  const row = text.slice(Number(opens))
  const cells = [...withoutKeptPipes(writer.table, row).matchAll(/((?:\\\||[^|])*)(?:\||$)/g)].map(
    ({ 1: cell = "", index }) => row.slice(index, index + cell.length),
  )
  cells.pop()
  const blanks = /^[ \t]*$/.test(cells.at(-1) ?? "a") && !text.endsWith("|") ? cells.pop() : undefined
  const closes = blanks !== undefined || (text.endsWith("|") && !text.endsWith("\\|"))
  return { opens, cells, end: closes ? `|${blanks ?? ""}` : "" }
}

/** Without its pipe, an empty cell at an edge would be none, and a new `- a` would start a list. */
function joinLine({ opens, end, cells: olds }: Line, cells: readonly string[]): string {
  const needsPipe = (cell: string | undefined): boolean => cells.length === 1 || !cell?.trim()
  const text = cells.join("|")
  const startsOther = cells[0] !== olds[0] && startsBlock(text.trimStart())
  return (
    (opens || needsPipe(cells[0]) || startsOther ? `|${text}` : text.trimStart()) +
    (end || (needsPipe(cells.at(-1)) ? "|" : ""))
  )
}

const NEW_LINE: Line = { opens: true, cells: [" a "], end: "|" }

/** A cell's text in the padding of the one that stood there, or else in the line's usual padding. */
function padded(text: string, { cells }: Line, column: number): string {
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

/** The source lines of a row. The header has two. */
function linesOf(attempt: Attempt, row: Block | undefined): Line[] {
  const { source, effort } = attempt
  if (!row || effort >= Effort.structure) return []
  const text = source.parsed.source.slice(startOf(source, row), row.to)
  return text.split(/(?:\r\n?|\n)[ \t>]*/).map((line) => cutLine(attempt, line))
}

/** A row's line. The header's comes with the line under it. */
export function writeTableRow(
  attempt: Attempt,
  row: TracedNode,
  table: Block | undefined,
  isHeader: boolean,
  prefix: string,
): string {
  const { source, writer, lineEnd } = attempt
  const columns = columnsOf(attempt, row)
  const [own = NEW_LINE] = linesOf(attempt, row.origin)
  const width = (row.origin && source.cells.get(row.origin)?.length) ?? own.cells.length
  const cells = row.children.map((cell, index) => padded(cellText(attempt, cell), own, columns[index] ?? -1))
  // A short row stays short, and one with cells beyond the header's keeps them.
  while (row.origin && own.cells.length < width && cells.length > own.cells.length && !cells.at(-1)?.trim()) cells.pop()
  const line = joinLine(own, source.parsed.options.keepsSurplusCells ? cells : [...cells, ...own.cells.slice(width)])
  if (!isHeader) return line

  const header = table?.children[0]
  const [, under = NEW_LINE] = linesOf(attempt, header)
  const aligns = table?.info.split(",") ?? []
  const delimiters = row.children.map(({ node }, index) => {
    const column = columns[index] ?? -1
    const align = cellAlignment(writer, node)
    const old = under === NEW_LINE || aligns[column] !== align ? undefined : under.cells[column]
    return old ?? padded(DELIMITERS[align] ?? "---", under, under === NEW_LINE ? -1 : column)
  })
  return line + lineEnd + prefix + joinLine(under, delimiters)
}

/** Whether each row has a cell in each column, as Markdown's do. */
export const isRegular = ({ children }: TracedNode): boolean =>
  children.every(
    (row) =>
      row.children.length === children[0]?.children.length &&
      row.children.every(({ node: { attrs } }) => (attrs.colspan ?? 1) === 1 && (attrs.rowspan ?? 1) === 1),
  )
