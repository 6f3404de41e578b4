// The lines of a table, as the texts between their pipes.

import type { Block } from "../../parse/block.ts"
import { startsBlock } from "../../serialize/inline/escape.ts"
import { withoutKeptPipes } from "../../syntax/raw.ts"
import { type Attempt, Effort } from "../session.ts"
import { startOf } from "./margins.ts"

/** A line of a table, cut at its pipes. */
export interface Line {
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

/** A line of delimiters, unless its first dash could be a bullet. */
const DASHES = /^ *[-:]{2}[-:| ]*$/

/** Without its pipe, an empty cell at an edge would be none, and a new `- a` would start a list. */
export function joinLine({ opens, end, cells: olds }: Line, cells: readonly string[]): string {
  const needsPipe = (cell: string | undefined): boolean => cells.length === 1 || !cell?.trim()
  const text = cells.join("|")
  const startsOther = cells[0] !== olds[0] && startsBlock(text.trimStart()) && !DASHES.test(text)
  return (
    (opens || needsPipe(cells[0]) || startsOther ? `|${text}` : text.trimStart()) +
    (end || (needsPipe(cells.at(-1)) ? "|" : ""))
  )
}

/** The source lines of a row. The header has two. */
export function linesOf(attempt: Attempt, row: Block | undefined): Line[] {
  const { source, effort } = attempt
  if (!row || effort >= Effort.structure) return []
  const text = source.parsed.source.slice(startOf(source, row), row.to)
  return text.split(/(?:\r\n?|\n)[ \t>]*/).map((line) => cutLine(attempt, line))
}
