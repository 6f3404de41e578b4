import type { Node } from "prosemirror-model"
import type { Block } from "../parse/block.ts"
import type { SourceIndex } from "../parse/leaves.ts"
import type { Parsed } from "../parse/parser.ts"
import type { Writer } from "../serialize/writer.ts"

/** What is known during one save. */
export interface Save {
  source: SourceIndex
  /** Writes in the source's habits. It reports no loss, since it also writes attempts that are thrown away. */
  writer: Writer
  /** Reads a part of the document. */
  read(text: string): Parsed
  /** A node's Markdown out of context. Equal keys mean equal nodes, but for what Markdown cannot say. */
  keyOf(node: Node): string
  lineEnd: string
  /** Whether a block of the source is in a range that has lost blocks, so that it may have moved rather than been copied. */
  isChanged(block: Block): boolean
}

/** How much of a changed range is written afresh. A save tries each in turn, until the result reads as it should. */
export const Effort = {
  /** Only what was edited. */
  guess: 0,
  /** Also what each text block needs to read rightly by itself. */
  check: 1,
  /** Also the markers in edited paragraphs that could pair across paragraphs. */
  escapeEdited: 2,
  /** Also those in the other paragraphs. */
  escapeAll: 3,
  /** Also the gaps in lists, which decide whether they are tight. */
  spacing: 4,
  /** Also the other gaps between blocks. */
  gaps: 5,
  /** Also the markers and margins of blocks. */
  structure: 6,
  /** Also the text. */
  all: 7,
} as const

/** One attempt at one range. */
export interface Attempt extends Save {
  effort: number
  /** Whether the source between two offsets may be copied. A link definition stays in its own range. */
  mayCopy(from: number, to: number): boolean
}
