// Plain text, as the slice that it stands for where it is pasted or dropped.

import { Fragment, type Mark, type Node, Slice } from "prosemirror-model"
import type { Internals } from "../codec.ts"
import { MarkdownError } from "../errors.ts"
import { OPAQUE } from "../grammar/characters.ts"
import type { Labels } from "../grammar/labels.ts"
import type { Roles } from "../host/roles.ts"
import { type Loss, reportLoss } from "../loss.ts"
import { scopeOf } from "../matcher/scope.ts"
import type { Parsed } from "../parse/parser.ts"
import { bareLinks } from "../typing/inline/links.ts"
import type { Setup } from "../typing/setup.ts"
import { type Destination, holdsBlocks, isOneLine, linesSlice, PADDING, takesLineInline } from "./destination.ts"
import { isMarkdown } from "./evidence.ts"
import { footnotesIn, withNotes } from "./footnotes.ts"
import { mendedText, withoutListIndent } from "./mending.ts"

/** A shorter line was ended on purpose. A longer one was wrapped. */
const SHORT_LINE = 50

/** `language` is that of the code editor which the text comes from. */
export function readText(setup: Setup, codec: Internals, pasted: string, at: Destination, language?: string): Slice {
  const { roles } = setup
  const { codeBlock } = roles.nodes
  const text = pasted.replace(/^\ufeff/, "").replace(/\r\n?/g, "\n")
  const asLines = (): Slice => linesSlice(roles, at, linesOf(text, at), (line) => plainLine(setup, line, at))
  if (at.isLiteral) return asLines()
  if (language === undefined) return readMarkdown(setup, codec, text, at) ?? asLines()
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

/** Every character of a line, with its URLs and addresses as links. */
function plainLine(setup: Setup, line: string, { isLiteral }: Destination): Node[] {
  const { roles, policy, rules } = setup
  const { link } = roles.marks
  const scope = { ...scopeOf(line, line.length, { policy: { ...policy, markers: {} }, rules }), start: 0 }
  const links = link && !isLiteral ? bareLinks(setup, scope, 0).sort((a, b) => a.from - b.from) : []
  const nodes: Node[] = []
  let taken = 0
  const takeUpTo = (to: number, mark?: Mark): void => {
    if (taken < to) nodes.push(roles.schema.text(line.slice(taken, to), mark && [mark]))
    taken = Math.max(taken, to)
  }
  for (const { from, to, href } of links) {
    takeUpTo(from)
    takeUpTo(to, link?.create(roles.attrs(link, { href })))
  }
  takeUpTo(line.length)
  return nodes
}

function readMarkdown(setup: Setup, codec: Internals, text: string, at: Destination): Slice | null {
  const { roles } = setup
  const isInline = isOneLine(text) && takesLineInline(roles, at)
  const shortLine = roles.nodes.hardBreak && SHORT_LINE
  let losses: Loss[] = []
  const notes = text.includes("[^") ? footnotesIn(roles, at.$from.doc.content) : undefined
  function parse(source: string, labels?: Labels): Parsed {
    losses = []
    const parsed = codec.parse(
      source,
      {
        ...codec.defaults,
        shortLine,
        keepsSurplusCells: true,
        strict: false,
        onLoss: (loss) => losses.push(loss),
      },
      labels,
    )
    if (notes?.size && !labels) return parse(source, withNotes(parsed.labels, notes))
    return { ...parsed, doc: codec.shape.hostedBlocks(parsed.doc) }
  }
  try {
    const first = parse(isInline ? `${PADDING}${text.replaceAll("\n", "")} ${OPAQUE}` : withoutListIndent(text))
    const mended = mendedText(first)
    const parsed = mended === null ? first : parse(mended)
    if (!isMarkdown(setup, text, parsed)) return null
    const { doc } = parsed
    const blocks = doc.inlineContent ? [doc] : doc.children
    const slice = isInline
      ? linesSlice(roles, at, blocks, (line) => line.cut(PADDING.length, line.content.size - PADDING.length).children)
      : blocksSlice(roles, at, blocks)
    if (!slice) return linesAsInline(setup, codec, first, at)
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
  return linesSlice(setup.roles, at, [...source.clean.matchAll(/.+/g)], ({ 0: line, index }) => {
    const isCode = fences.some(({ from, to }) => from <= index && index < to)
    const read = isCode ? null : readMarkdown(setup, codec, line, at)
    return read?.content.firstChild?.children ?? plainLine(setup, line, at)
  })
}

function blocksSlice(roles: Roles, at: Destination, blocks: readonly Node[]): Slice | null {
  const isParagraph = ({ type }: Node): boolean => type === roles.nodes.paragraph || type === roles.schema.topNodeType
  if (blocks.every(isParagraph)) return linesSlice(roles, at, blocks, (paragraph) => paragraph.children)
  // A table gives its rows to the one that it is pasted in.
  const isTable = blocks.length === 1 && blocks[0]?.type === roles.nodes.table
  if (!holdsBlocks(roles, at.$from) && !isTable) return null
  const opening = (block: Node | undefined): number => (block && isParagraph(block) ? 1 : 0)
  return new Slice(Fragment.from(blocks), opening(blocks[0]), opening(blocks.at(-1)))
}
