// Whether a table of the source is padded, and how. Each habit is the choice that fits the most of its cells.
//
//   | Name   | Size | Note |                the first column is padded on the right, and the second on the left
//   | ------ | ---: | ---- |
//   | oak    |   12 | too long to fit |     a cell that does not fit says nothing against its column

import { obtain } from "../../memo.ts"
import type { Block } from "../../parse/block.ts"
import type { Attempt } from "../session.ts"
import { displayWidth } from "./display-width.ts"
import { type Line, linesOf } from "./table-lines.ts"

export interface Spacing {
  /** What stands between a pipe and a text that fills its cell: a space, or nothing. */
  space: string
  measure(text: string): number
}

export interface Column {
  /** From pipe to pipe. It is 0 if the column's cells do not line up. */
  width: number
  /** Where a text stands in its cell. */
  align: string
}

export interface Padding extends Spacing {
  columns: Column[]
}

/** So many rows show the habits of a table of any length. */
export const SAMPLE = 100

const SHARE_BEFORE: Record<string, number> = { right: 1, center: 0.5 }

export function pad({ space, measure }: Spacing, { width, align }: Column, text: string): string {
  const cell = space + text + space
  const room = Math.max(0, width - measure(cell))
  const before = Math.floor(room * (SHARE_BEFORE[align] ?? 0))
  return " ".repeat(before) + cell + " ".repeat(room - before)
}

/** A line's cells as they would be with outer pipes, so that a column has one width wherever it stands. */
export const enclosedCells = ({ opens, cells, end }: Line, space: string): string[] =>
  cells.map((cell, index) => (opens || index > 0 ? "" : space) + cell + (end || index < cells.length - 1 ? "" : space))

const count = <Item>(items: readonly Item[], test: (item: Item) => boolean): number => items.filter(test).length

const withoutDelimiter = <Item>(byLine: readonly Item[]): Item[] => byLine.filter((_, index) => index !== 1)

/** The first of those with the highest score. */
function best<Choice>(choices: readonly Choice[], scoreOf: (choice: Choice) => number): Choice {
  const scores = choices.map(scoreOf)
  return choices[scores.indexOf(Math.max(...scores))] as Choice
}

/** The width that cells share. Those that should have it and do not, such as `| a |` in a wider column, have to be few. */
function sharedWidth({ space, measure }: Spacing, cells: readonly string[]): number {
  const widths = cells.map(measure)
  const uses = (width: number): number => count(widths, (own) => own === width)
  const width = best([...new Set(widths)], uses)
  const isMisfit = (cell: string): boolean => measure(cell) !== width && measure(space + cell.trim() + space) < width
  const misfits = count(withoutDelimiter(cells), isMisfit)
  return uses(width) > Math.max(1, 2 * misfits) ? width : 0
}

/** More spaces or dashes than a table needs, so that cells which have one width by chance do not count as padded. */
const FILLED = /^ {2,}\S|\S {2,}$|^ {3,}$|^ ?:?-{4,}:? ?$/

function findPadding(lines: readonly Line[], aligns: readonly string[]): Padding | undefined {
  const written = withoutDelimiter(lines).flatMap(({ opens, cells }) => cells.slice(opens ? 0 : 1))
  const space = 2 * count(written, (cell) => cell.startsWith(" ")) >= written.length ? " " : ""
  const rows = lines.map((line) => enclosedCells(line, space))
  const cellsByColumn = aligns.map((_, index) => rows.flatMap((cells) => cells[index] ?? []))

  function paddingBy(measure: Spacing["measure"]): Padding {
    const spacing = { space, measure }
    const columns = cellsByColumn.map((cells, index) => {
      const width = sharedWidth(spacing, cells)
      const choices = [aligns[index] ?? "", "left", "right", "center"].map((align) => ({ width, align }))
      return best(choices, (column) => count(cells, (cell) => pad(spacing, column, cell.trim()) === cell))
    })
    return { ...spacing, columns }
  }
  const linedUp = ({ columns, measure }: Padding): string[] =>
    columns.flatMap(({ width }, index) => cellsByColumn[index]?.filter((cell) => measure(cell) === width) ?? [])

  // Prettier pads to the width on the screen, and other tools count characters.
  const padding = best([displayWidth, (text: string) => text.length].map(paddingBy), (one) => linedUp(one).length)
  return linedUp(padding).some((cell) => FILLED.test(cell)) ? padding : undefined
}

const known = new WeakMap<Block, { padding: Padding | undefined }>()

export function paddingOf(attempt: Attempt, table: Block): Padding | undefined {
  const lines = (): Line[] => table.children.slice(0, SAMPLE).flatMap((row) => linesOf(attempt, row))
  return obtain(known, table, () => ({ padding: findPadding(lines(), table.info.split(",")) })).padding
}
