// The columns that a padded table has now, and its cells padded to them. A column takes its width along when it moves.

import type { Node } from "prosemirror-model"
import type { Block } from "../../parse/block.ts"
import { cellAlignment } from "../../serialize/attributes.ts"
import type { Attempt } from "../session.ts"
import type { TracedNode } from "../trace/trace.ts"
import { type Line, linesOf } from "./table-lines.ts"
import { type Column, enclosedCells, pad, paddingOf, SAMPLE, type Spacing } from "./table-padding.ts"

export interface Layout extends Spacing {
  /** Each has the index that it had in the source, or -1. */
  columns: (Column & { origin: number })[]
  /** A new row has outer pipes if this line has. */
  header: Line
}

function textsByColumn(rows: readonly Node[]): string[][] {
  const sample = rows.slice(0, SAMPLE)
  return rows[0]?.children.map((_, index) => sample.map((row) => row.child(index).textContent).filter(Boolean)) ?? []
}

/** Each column comes from the one that had the most of its texts. One row alone cannot say that if its cells are alike. */
function traceColumns(olds: readonly Node[], news: readonly Node[]): number[] {
  const [before, after] = [textsByColumn(olds).map((texts) => new Set(texts)), textsByColumn(news)]
  const pairs = after.flatMap((texts, index) =>
    before.map((old, origin) => ({ index, origin, shared: new Set(texts.filter((text) => old.has(text))).size })),
  )
  pairs.sort((a, b) => b.shared - a.shared || Math.abs(a.index - a.origin) - Math.abs(b.index - b.origin))
  const origins = after.map(() => -1)
  for (const { index, origin } of pairs) if (origins[index] === -1 && !origins.includes(origin)) origins[index] = origin
  return origins
}

/** There is none unless the source is padded. Without `rows`, the columns are those of the source. */
export function layoutOf(
  attempt: Attempt,
  table: Block,
  rows: readonly TracedNode[],
  textOf: (cell: TracedNode) => string,
): Layout | undefined {
  const [header] = linesOf(attempt, table.children[0])
  const padding = header && paddingOf(attempt, table)
  if (!padding) return undefined
  const { space, measure } = padding

  function newColumn(index: number): Column {
    const cells = rows.map(({ children }) => children[index] as TracedNode)
    const widest = cells.reduce((width, cell) => Math.max(width, measure(textOf(cell))), "---".length)
    return { width: widest + 2 * space.length, align: cellAlignment(attempt.writer, (cells[0] as TracedNode).node) }
  }
  const nodes = rows.map(({ node }) => node)
  const origins = rows.length > 0 ? traceColumns((table.node as Node).children, nodes) : [...padding.columns.keys()]
  const columns = origins.map((origin, index) => ({ ...(padding.columns[origin] ?? newColumn(index)), origin }))
  return { space, measure, header, columns }
}

/** A line that has no closing pipe ends with its text. */
const withOpenEnd = ({ end }: Line, cell: string, isLast: boolean): string => (isLast && !end ? cell.trimEnd() : cell)

/** An edited row is padded as a whole if all of it fits. Otherwise the cells that were not edited stay as they are. */
export function paddedCells(layout: Layout, texts: readonly string[], old: Line | undefined): string[] {
  const { columns, space, measure, header } = layout
  const line = old ?? header
  const olds = old ? enclosedCells(old, space) : []
  const cells = columns.map(({ origin, width, align }, index) => {
    const text = texts[index] ?? ""
    // Spaces at the start of a line would be its indentation.
    const padded = pad(layout, { width, align: line.opens || index > 0 ? align : "left" }, text)
    return { width, padded, kept: olds[origin]?.trim() === text ? olds[origin] : undefined }
  })
  const isEdited = cells.some(({ kept }) => kept === undefined)
  const padsAll = isEdited && cells.every(({ width, padded }) => !width || measure(padded) === width)
  return cells.map(({ width, padded, kept = padded }, index) => {
    const cell = padsAll && width && measure(kept) !== width ? padded : kept
    return cell.trim() ? withOpenEnd(line, cell, index === cells.length - 1) : cell
  })
}

/** A delimiter such as `:-:`, as long as its column's was. `under` is the source's line of delimiters. */
export function paddedDelimiter({ columns, space }: Layout, delimiter: string, under: Line, index: number): string {
  const { origin, width } = columns[index] as Layout["columns"][number]
  const isLast = index === columns.length - 1
  // Dashes may touch the pipes although texts do not, but they stay out of the space that stands for a missing pipe.
  const gap = under.cells.some((cell) => cell.includes(" ")) ? " " : ""
  const before = under.opens || index > 0 ? gap : space
  const after = under.end || !isLast ? gap : space
  const length = enclosedCells(under, space)[origin]?.length ?? width
  const dashes = length - (before + delimiter.replaceAll("-", "") + after).length
  return withOpenEnd(under, before + delimiter.replace(/-+/, "-".repeat(Math.max(1, dashes))) + after, isLast)
}
