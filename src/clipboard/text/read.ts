// Plain text, as the slice that it stands for where it is pasted or dropped.

import { Fragment, type Node, Slice } from "prosemirror-model"
import type { Internals } from "../../codec.ts"
import { MarkdownError } from "../../errors.ts"
import type { Roles } from "../../host/roles.ts"
import { isInCell } from "../../host/structure.ts"
import { onlyTableOf } from "../../insert/cells.ts"
import { type Destination, holdsBlocks, isOneLine, linesSlice, takesLineInline } from "../../insert/destination.ts"
import { blocksOf, readerAt, readLine } from "../../insert/reading.ts"
import { type Loss, reportLoss } from "../../loss.ts"
import type { Parsed } from "../../parse/parser.ts"
import { withBareLinks } from "../../typing/inline/links.ts"
import type { Setup } from "../../typing/setup.ts"
import { isMarkdown } from "./evidence.ts"
import { mendedText, withoutListIndent } from "./mending.ts"

/** A shorter line was ended on purpose. A longer one was wrapped. */
const SHORT_LINE = 50

/** `language` is that of the code editor which the text comes from. */
export function readText(setup: Setup, codec: Internals, pasted: string, at: Destination, language?: string): Slice {
  const { roles } = setup
  const { codeBlock } = roles.nodes
  const text = pasted.replace(/^\ufeff/, "").replace(/\r\n?/g, "\n")
  const asLines = (): Slice =>
    linesSlice(
      roles,
      at,
      linesOf(text, at).map((line) => plainLine(setup, line, at)),
    )
  if (at.isLiteral) return asLines()
  if (language === undefined)
    return readRows(setup, codec, text, at) ?? readMarkdown(setup, codec, text, at) ?? asLines()
  if (isOneLine(text) || !codeBlock || !holdsBlocks(roles, at.$from)) return asLines()
  const code = roles.schema.text(text.replace(/\n$/, ""))
  return new Slice(Fragment.from(codeBlock.create(roles.attrs(codeBlock, { language }), code)), 0, 0)
}

/** A line end at an edge only parts the text from text that stands there. One line takes none along. */
function linesOf(text: string, { $from, $to }: Destination): string[] {
  const lines = text.split(/\n+/)
  const isInline = isOneLine(text) && text.trim() !== ""
  if (lines[0] === "" && (isInline || !$from.nodeBefore)) lines.shift()
  if (lines.at(-1) === "" && (isInline || !$to.nodeAfter)) lines.pop()
  return lines
}

const plainLine = (setup: Setup, line: string, { isLiteral }: Destination): Node[] =>
  isLiteral && line ? [setup.roles.schema.text(line)] : withBareLinks(setup, line)

const ROW = /^\s*\|.*\|\s*$/

/** Rows that are copied from a file lack the line that makes them a table. In a table they are rows all the same. */
function readRows(setup: Setup, codec: Internals, text: string, at: Destination): Slice | null {
  const [first = "", ...rest] = text.trim().split("\n")
  const width = first.replaceAll("\\|", "").split("|").length - 2
  const areRows = width > 1 && [first, ...rest].every((line) => ROW.test(line)) && !/^[-|:\s]+$/.test(rest[0] ?? "")
  if (!areRows || !isInCell(setup.roles, at.$from)) return null
  const slice = readMarkdown(setup, codec, [first, `${"|-".repeat(width)}|`, ...rest].join("\n"), at)
  return slice && onlyTableOf(setup.roles, slice.content) ? slice : null
}

function readMarkdown(setup: Setup, codec: Internals, text: string, at: Destination): Slice | null {
  const { roles } = setup
  let losses: Loss[] = []
  const reader = readerAt(codec, at, {
    ...codec.defaults,
    shortLine: roles.nodes.hardBreak && SHORT_LINE,
    keepsSurplusCells: true,
    strict: false,
    onLoss: (loss) => losses.push(loss),
  })
  /** Only the losses of the last reading count. */
  function read(source: string): Parsed {
    losses = []
    return reader(source)
  }
  try {
    const isInline = isOneLine(text) && takesLineInline(roles, at)
    const line = isInline ? readLine(codec, read, text.replaceAll("\n", "")) : null
    const first = line?.parsed ?? read(withoutListIndent(text))
    const mended = mendedText(first)
    const parsed = mended === null ? first : read(mended)
    if (!isMarkdown(setup, text, parsed)) return null
    const slice = line ? linesSlice(roles, at, [line.content.content]) : blocksSlice(roles, at, blocksOf(codec, parsed))
    if (!slice) return isInline ? null : linesAsInline(setup, codec, first, at)
    for (const loss of losses) reportLoss(loss, codec.defaults)
    return slice
  } catch (error) {
    // Text that is past a limit, or that `strict` refuses, is pasted as it is.
    if (error instanceof MarkdownError) return null
    throw error
  }
}

/** Where no blocks can stand, their markers stay text, and each line outside a fence is read by itself. */
function linesAsInline(setup: Setup, codec: Internals, { source, blocks }: Parsed, at: Destination): Slice {
  const fences = blocks.filter(({ name }) => name === "fence")
  const lines = Array.from(source.clean.matchAll(/.+/g), ({ 0: line, index }) => {
    const isCode = fences.some(({ from, to }) => from <= index && index < to)
    const read = isCode ? null : readMarkdown(setup, codec, line, at)
    return read?.content.firstChild?.children ?? plainLine(setup, line, at)
  })
  return linesSlice(setup.roles, at, lines)
}

function blocksSlice(roles: Roles, at: Destination, blocks: readonly Node[]): Slice | null {
  const isParagraph = ({ type }: Node): boolean => type === roles.nodes.paragraph || type === roles.schema.topNodeType
  if (blocks.every(isParagraph))
    return linesSlice(
      roles,
      at,
      blocks.map(({ children }) => children),
    )
  // A cell takes a table's rows or lines of text. Their footnotes go after the table.
  const own = blocks.filter(({ type }) => type !== roles.nodes.footnoteDefinition)
  const fitsCell = own.length > 0 && (own.every(isParagraph) || onlyTableOf(roles, Fragment.from(own)))
  if (!holdsBlocks(roles, at.$from) && !fitsCell) return null
  const opening = (block: Node | undefined): number => (block && isParagraph(block) ? 1 : 0)
  return new Slice(Fragment.from(blocks), opening(blocks[0]), opening(blocks.at(-1)))
}
