// What the place of a paste or a stream means for the text that goes there.

import { Fragment, type Mark, type Node, type ResolvedPos, Slice } from "prosemirror-model"
import { OPAQUE } from "../grammar/characters.ts"
import type { Roles } from "../host/roles.ts"
import { isInCell, underMarks } from "../host/structure.ts"

/** Where something is pasted, dropped or streamed. */
export interface Destination {
  $from: ResolvedPos
  $to: ResolvedPos
  /** The marks that typed text would have there. */
  marks: readonly Mark[]
  /** It is code, finished or not, or a link's destination. */
  isLiteral: boolean
}

/** Whether one line is inline content there, whatever it starts with. */
export function takesLineInline(roles: Roles, { $from, $to }: Destination): boolean {
  if (!$from.parent.inlineContent) return !holdsBlocks(roles, $from)
  const isBesideText = Boolean($from.nodeBefore || ($to.parent.inlineContent && $to.nodeAfter))
  return isBesideText || $from.parent.type === roles.nodes.heading || !holdsBlocks(roles, $from)
}

/** Markdown's table cells hold no blocks, and neither does a document of one text block. */
export const holdsBlocks = (roles: Roles, $pos: ResolvedPos): boolean =>
  !isInCell(roles, $pos) && !($pos.parent.inlineContent && $pos.depth === 0)

export const isOneLine = (text: string): boolean => !text.trim().includes("\n")

/** After this a line is inline content, and keeps the white space at its start. */
export const PADDING = `${OPAQUE} `

/** A paragraph for each line, or else breaks between them. The first and the last join the text that is there. */
export function linesSlice(roles: Roles, at: Destination, lines: readonly (readonly Node[])[]): Slice {
  const { paragraph, hardBreak } = roles.nodes
  const contents = lines.map((line) => line.map((node) => underMarks(node, at.marks)))
  const type = paragraph ?? at.$from.parent.type
  const separator = hardBreak?.create() ?? roles.schema.text("\n")
  const blocks = holdsBlocks(roles, at.$from) ? contents : [contents.flatMap((line) => [separator, ...line]).slice(1)]
  const open = Math.min(blocks.length, 1)
  return new Slice(Fragment.from(blocks.map((content) => type.create(null, content))), open, open)
}
