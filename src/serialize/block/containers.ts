// Blocks that hold other blocks, but for lists and tables.

import type { Node } from "prosemirror-model"
import { type Head, isFence, partsOf } from "../../syntax/containers.ts"
import { rawsFor } from "../../syntax/raw.ts"
import { alertMarker, footnoteMarker } from "../attributes.ts"
import { type Position, type Writer, withoutTabs } from "../writer.ts"
import { containerMarkers, writeRawBlock } from "./custom.ts"
import { writeHead } from "./head.ts"
import { joinBlocks, joined, writeBlocks } from "./siblings.ts"
import { indent } from "./spacing.ts"

const quote = (text: string): string => (text ? `> ${indent(text, "> ")}` : ">")

export const writeQuote = (writer: Writer, node: Node): string =>
  quote(joinBlocks(withoutTabs(writer), node.children, "quote"))

export function writeAlert(writer: Writer, node: Node): string {
  const blocks = writeBlocks(withoutTabs(writer), node.children, "other")
  const [text, first] = [joined(blocks, "\n\n"), blocks[0]?.node]
  // To a parser without alerts the marker is a paragraph, which only a paragraph may continue.
  const isText = first?.type === writer.roles.nodes.paragraph && first?.textContent.trim()
  // A template's line would be a block of its own if it touched the marker.
  const gap = isText && !writer.table.touching.some(({ opener }) => text.startsWith(opener)) ? "\n" : "\n\n"
  return quote(alertMarker(writer, node) + (text && gap + text))
}

export function writeFootnote(writer: Writer, node: Node): string {
  const text = indent(joinBlocks(writer, node.children, "other"), "    ")
  return `${footnoteMarker(writer, node)}:${text && ` ${text}`}`
}

export function writeContainer(writer: Writer, node: Node, head: Head, position: Position): string {
  const { margin } = head.syntax
  const blocks = partsOf(head.syntax, node).body.children
  // A last block that is left open would take in a closer. At its parent's end, a container can do without one.
  const endsOpen = !margin && endsInOpenBlock(writer, node)
  const staysOpen = endsOpen && position.atEnd && isFence(head.syntax.closer)
  const edges = { atEnd: !endsOpen || staysOpen }
  const body = joinBlocks(margin ? withoutTabs(writer) : writer, blocks, "other", edges)
  const [before, after] = containerMarkers(writer, node, head, body)
  return before + indent(body, margin) + (staysOpen ? "" : after)
}

/** Whether the last block in a custom container is raw text that only the end of the text closes. */
function endsInOpenBlock(writer: Writer, { lastChild: last }: Node): boolean {
  if (!last) return false
  const quiet = { ...writer, lose() {} }
  const raws = rawsFor(writer.table.rawBlocks, last)
  if (raws.length === 0) return isFence(writeHead(quiet, last)?.syntax.closer ?? "") && endsInOpenBlock(writer, last)
  return writeRawBlock(quiet, last, raws, { atEnd: true }) !== writeRawBlock(quiet, last, raws, {})
}
