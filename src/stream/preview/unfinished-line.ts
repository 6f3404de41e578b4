// The lines at the end of a text that cannot be shown yet, since what comes next decides what they are.

import { unbalancedTags } from "../../grammar/html.ts"
import type { Block } from "../../parse/block.ts"
import type { Parsed } from "../../parse/parser.ts"
import type { SyntaxTable } from "../../syntax/table.ts"

/** After this many characters, an opener that has not closed is taken for text. */
const PATIENCE = 4000

const PREFIXES = /^(?:[ \t]*(?:>|(?:[-+*]|\d{1,9}[.)])[ \t]|\[\^[^\]\s]+\]:))*[ \t]*/

/** What may yet be a marker, a rule, an underline or a table's delimiters, and the lines that count only when whole. */
const UNDECIDED =
  /^(?:#{1,6}[ \t]*|[-+*_=|: \t]*|\d{1,9}[.)]?|`{1,2}|~{1,2}|\[[ xX]?\]?[ \t]*|\[![a-z]*\]?[ \t]*)$|^(?:```|~~~|\||\[[^\]]+\]:)/i

/** The block that a text ends with, after those that it stands in. */
export function lastBlocks({ blocks }: Parsed): Block[] {
  const spine: Block[] = []
  for (let block = blocks.at(-1); block; block = block.children.at(-1)) spine.push(block)
  return spine
}

function mayBeCustom({ containers, rawBlocks, foreign }: SyntaxTable, line: string, own: string): boolean {
  if (rawBlocks.some(({ opener }) => opener.startsWith(own))) return true
  const hasHeads = containers.length > 0 || foreign.some(({ inline }) => !inline)
  return (
    hasHeads &&
    (/^([^\w\s*~])(?:\1|$)/.test(own) ||
      containers.some(({ start }) => start.test(own) || start.test(line.trimStart())))
  )
}

/** Where the last line starts, if it is not whole and has to wait. */
export function undecidedLine(parsed: Parsed): number | null {
  const {
    source: { clean },
    table,
  } = parsed
  const start = clean.lastIndexOf("\n") + 1
  const line = clean.slice(start)
  const last = lastBlocks(parsed).at(-1)
  if (!line) return null
  const own = line.replace(PREFIXES, "")
  const isCode = last && /^(?:fence|codeBlock|html|raw|frontMatter)$/.test(last.name) && last.to >= start
  if (isCode && (last.from < start || last.name === "codeBlock"))
    return /^[\s>]*(?:(?:`+|~+)\s*)?$/.test(line) ? start : null
  const isRow = last?.name === "tableRow" && last.to >= start
  const isTag = last?.name === "html" && last.from >= start
  return isRow || isTag || UNDECIDED.test(own) || (table.hasCustom && mayBeCustom(table, line, own)) ? start : null
}

/** Where to cut a paragraph's last line, if that may be a table's header. Without a first pipe, its first cell is shown already. */
export function undecidedHeader(parsed: Parsed): number | null {
  const { clean } = parsed.source
  const last = lastBlocks(parsed).at(-1)
  if (last?.name !== "paragraph" || last.to < clean.length - 1) return null
  const start = Math.max(last.from, clean.lastIndexOf("\n", last.to - 1) + 1)
  const pipe = /^(?:[^`|\\]|`[^`]*`|\\.)*\|/.exec(clean.slice(start, last.to))
  return pipe && start + pipe[0].length - 1
}

const OPEN_FRONT_MATTER = /^---[ \t]*\n(?![ \t]*\n)/

/** Where a block starts that is only one once it has closed. */
export function undecidedBlock({ source: { clean }, blocks, unclosed, table }: Parsed): number | null {
  const starts = [...unclosed]
  if (blocks[0]?.name !== "frontMatter" && OPEN_FRONT_MATTER.test(clean)) starts.push(0)
  for (const { name, from, to } of blocks) {
    // What is raw HTML so far may yet be read as nodes.
    if (table.html && name === "html" && (to === clean.length || unbalancedTags(clean.slice(from, to)).open.length > 0))
      starts.push(from)
    const startsIn = ({ inline, start }: SyntaxTable["foreign"][number]): boolean =>
      !inline && start?.(clean.slice(from, to)) === 0
    if (name === "paragraph" && table.foreign.some(startsIn)) starts.push(from)
  }
  const recent = starts.filter((start) => clean.length - start < PATIENCE)
  return recent.length > 0 ? Math.min(...recent) : null
}
