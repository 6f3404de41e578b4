// The blocks of custom syntax.

import type { Node } from "prosemirror-model"
import { FILLER } from "../../grammar/html.ts"
import { isBreak } from "../../host/structure.ts"
import type { Head } from "../../syntax/containers.ts"
import { closerOf, headAt, isFence } from "../../syntax/containers.ts"
import type { RawSyntax } from "../../syntax/raw.ts"
import { blockParts, isTouchingLine, rawBlockAt, rawReader, rawText } from "../../syntax/raw.ts"
import { fenceFor } from "../inline/literals.ts"
import type { Edges, Writer } from "../writer.ts"
import { keepsTouching, type Written } from "./spacing.ts"
import { writeCode } from "./verbatim.ts"

/** Whether a text leaves the rest of the document alone: it defines no link, and takes in nothing after it. */
function endsByItself(writer: Writer, text: string): boolean {
  return !/^[ >]*\[.+\]:/m.test(text) && !awaitsAnyCloser(writer, text)
}

function awaitsAnyCloser(writer: Writer, text: string): boolean {
  const closers = new Set(writer.table.rawBlocks.map(({ closer }) => closer))
  return [...closers].some((closer) => runsOn(writer, text, `\n\na ${closer}`))
}

/** Writes a node with the first markers that can hold its text, or else as code. */
export function writeRawBlock(
  writer: Writer,
  node: Node,
  syntaxes: readonly RawSyntax[],
  { atStart, atEnd }: Edges,
): string {
  const [own] = syntaxes as [RawSyntax]
  const text = rawText(own, node)
  if (isTouchingLine(writer.table, text)) return text
  for (const syntax of syntaxes.filter((one) => atStart || !one.atStart)) {
    const { opener, closer, whole } = syntax
    const spelled = node.attrs.opener?.trim() === opener && node.attrs.closer?.trim() === closer
    const sources = whole
      ? [text.trim()]
      : [...(spelled ? [node.attrs.opener + text + node.attrs.closer] : []), `${opener}\n${text}\n${closer}`]
    for (const source of sources) {
      const match = rawBlockAt(writer.table, atEnd ? source : `${source}\n\na`)
      const isWhole = match?.syntax.node === node.type && match.to === source.length
      if (isWhole && (whole || blockParts(syntax, source).text === text)) return source
    }
  }
  // With its markers in its text it may be half edited, and an escape would make it worse.
  if (own.whole && (!text.trim() || endsByItself(writer, text.trim()))) {
    if (text.trim())
      writer.lose(node, node.type.name, `This ${node.type.name} is not one any more, and is written as it is`)
    return text.trim()
  }
  writer.lose(
    node,
    node.type.name,
    `This ${node.type.name} cannot stand between its markers here, so it is written as code`,
  )
  return writeCode(writer, node.isLeaf ? writer.roles.schema.text(text || " ") : node, "")
}

/** What stands before and after a container's blocks, up to their first character and from their last. */
export function containerMarkers({ roles }: Writer, node: Node, head: Head, body: string): [string, string] {
  const { margin, closer, spread } = head.syntax
  const blanks: string = node.attrs.blanks ?? (spread ? "start end" : "")
  const needsBlank = !headAt([head.syntax], `${head.text}\na`, 0)
  const gap = (isBlank: boolean): string => (isBlank ? `\n${margin.trimEnd()}\n` : "\n")
  const start = gap(needsBlank || blanks.includes("start"))
  if (margin) return [head.text + (body && start + margin), ""]
  const end = body && gap(blanks.includes("end"))
  if (!isFence(closer)) return [head.text + start, end + closer]
  // Raw HTML can hide half a code fence from the search for a closer of three colons.
  const hasHtml = node.children.some(({ type }) => type === roles.nodes.htmlBlock)
  const own = closerOf(head)
  const needed = fenceFor(hasHtml ? `${closer}\n${body}` : body, closer.charAt(0))
  const fence = needed.length > own.length ? needed : own
  return [fence + head.text.slice(own.length) + start, end + fence]
}

/** The text of a paragraph that is the source of a custom block, as it is where the schema has no node for that. */
export function asCustomSource(writer: Writer, node: Node, { atStart, atEnd }: Edges): string | null {
  const { roles, table } = writer
  const lineOf = ({ type, text, marks }: Node): string =>
    marks.length > 0 || (roles.nodes.hardBreak && text?.includes("\n"))
      ? "\0"
      : (text ?? (isBreak(roles, type) ? "\n" : "\0"))
  const textOf = ({ children }: Node): string => children.map(lineOf).join("")
  if (!/^[^\s\0]/.test(node.firstChild?.text ?? "")) return null
  const text = textOf(node)
  const startsBlock = rawBlockAt(table, text) ?? headAt(table.containers, `${text}\n\n`, 0)
  if (!startsBlock || text.includes("\0") || (!atEnd && awaitsAnyCloser(writer, text))) return null
  // It must not run on into what follows.
  const read = writer.read(`${atStart ? "" : "\n"}${text}${atEnd ? "" : "\n\na"}`)
  return read.childCount === (atEnd ? 1 : 2) && read.child(0).type === node.type && textOf(read.child(0)) === text
    ? text
    : null
}

/**
 * Settles what stands between siblings. A raw block touches the neighbour that it touched, and a template in a paragraph,
 * such as `{% raw %}`, is kept from starting a block that ends in a later sibling.
 */
export function separateCustomBlocks(writer: Writer, blocks: readonly Written[]): void {
  const all = blocks.map(({ text }) => text).join("\n\n")
  const read = rawReader(writer.table.rawBlocks, all)
  let start = 0
  for (const [index, block] of blocks.entries()) {
    const [above, end] = [blocks[index - 1], start + block.text.length]
    const withoutBlockStart = (lineStart: string, at: number): string => {
      const match = read(start + at + lineStart.length, ({ to }) => to > end)
      if (!match || !runsOn(writer, block.text, all.slice(end, match.to))) return lineStart
      return lineStart ? "\n    " : FILLER
    }
    if (block.node.type === writer.roles.nodes.paragraph) block.text = block.text.replace(/^|\n/g, withoutBlockStart)
    block.touches = above && keepsTouching(writer, above, block, blocks[index - 2])
    start = end + "\n\n".length
  }
}

/** Whether a block reads otherwise with the text that follows it. */
function runsOn(writer: Writer, text: string, following: string): boolean {
  const alone = writer.read(`\n${text}`)
  const both = writer.read(`\n${text}${following}`)
  return both.size < alone.size || !both.cut(0, alone.size).eq(alone)
}
