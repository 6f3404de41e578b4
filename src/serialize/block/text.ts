// Paragraphs and headings.

import type { Node } from "prosemirror-model"
import { EMPTY_PARAGRAPH } from "../../grammar/html.ts"
import { headingLevel } from "../attributes.ts"
import type { LooseOpeners } from "../inline/escape-runs.ts"
import { type Inline, writeInline } from "../inline/write.ts"
import type { Position, Writer } from "../writer.ts"
import { asCustomSource } from "./custom.ts"

export const looseOpeners = ({ cautious }: Writer): LooseOpeners => (cautious ? "unknown" : new Set())

export function writeParagraph(writer: Writer, node: Node, position: Position, loose: LooseOpeners): Inline {
  const { parent, previous } = position
  const followsBox = parent === "task" && !previous
  const source = writer.table.hasCustom && !followsBox && asCustomSource(writer, node, position)
  if (source) return { text: source, parts: [] }
  const setting = !previous && (parent === "item" || parent === "quote") ? parent : "paragraph"
  const inline = writeInline(writer, node.children, setting, loose)
  return inline.text || writer.options.emptyParagraphs !== "keep" ? inline : { text: EMPTY_PARAGRAPH, parts: [] }
}

/** Whether a node is a paragraph with nothing to write. */
export function isDropped(writer: Writer, node: Node): boolean {
  if (node.type !== writer.roles.nodes.paragraph || node.children.some(isSolid)) return false
  return !writeParagraph(writer, node, { parent: "other", previous: "" }, "unknown").text
}

const isSolid = ({ text }: Node): boolean => text === undefined || text.trim() !== ""

export function writeHeading(writer: Writer, node: Node): string {
  const level = headingLevel(writer, node)
  // Only an underlined heading has room for line ends.
  const holdsLineEnd = ({ type, content }: Node): boolean =>
    type === writer.roles.nodes.softBreak || Boolean(content.firstChild?.text?.includes("\n"))
  const isWrapped = level <= 2 && node.children.some(holdsLineEnd)
  const lines = isWrapped ? writeInline(writer, node.children, "paragraph", new Set()).text : ""
  if (lines.includes("\n")) return `${lines}\n${level === 1 ? "===" : "---"}`
  const { text } = writeInline(writer, node.children, "heading", new Set())
  return "#".repeat(level) + (text && ` ${text}`)
}
