import type { Node } from "prosemirror-model"
import type { Replacement } from "../grammar/replace.ts"
import type { Block } from "../parse/block.ts"
import type { SourceIndex } from "../parse/leaves.ts"
import type { Parsed } from "../parse/parser.ts"
import type { Writer } from "../serialize/writer.ts"
import { foreignWriter } from "../syntax/foreign.ts"

/** What is known during one save. */
export interface Save {
  source: SourceIndex
  /** Writes in the source's habits. It reports no loss, since it also writes attempts that are thrown away. */
  writer: Writer
  /** The URLs that stay bare or not as the source has them. */
  undecided: ReadonlySet<string>
  /** Parses a part of the document, with the link and footnote labels of the whole. */
  read(text: string): Parsed
  /** A node's Markdown out of context. Equal keys mean equal nodes, but for what Markdown cannot say. */
  keyOf(node: Node): string
  /** The line end that the source uses most. */
  lineEnd: string
  /** The parts of a range that have changed, which may be inside its long containers. */
  narrow(range: ChangedRange): ChangedRange[]
  /** Whether a block is gone from its changed range. If its text turns up elsewhere, that is a move and no copy. */
  hasLeft(block: Block): boolean
}

/** The children of a block from index `first` up to `end`, and the nodes that now stand in their place. */
export interface ChangedRange {
  /** The source's top-level blocks have none. */
  parent?: Block
  first: number
  end: number
  nodes: readonly Node[]
}

/** The new text of a top-level range. It replaces all between the untouched blocks around it, the blank lines too. */
export interface Patch extends Replacement {
  effort: number
  /** It has a run of `*`, `_` or `~` with no partner in its paragraph, which could find one in another. */
  hasLooseRun: boolean
  /** It, or a neighbour, has the opener of a raw block as text, such as a lone `$$`. */
  hasUnclosed: boolean
}

/** Gives a range's patch, or `null` if none reads back with up to this effort. */
export type WriteRange = (save: Save, range: ChangedRange, maxEffort: number) => Patch | null

/** How much of a changed range is written afresh instead of copied. Each level includes those before it. */
export const Effort = {
  /** Only what was edited. */
  guess: 0,
  /** What each text block needs to read back by itself, such as an escape beside the edit. */
  check: 1,
  /** The loose runs in edited paragraphs, which get escapes. */
  escapeEdited: 2,
  /** The loose runs in the other paragraphs, and the gaps in lists, which decide whether they are tight. */
  spacing: 3,
  /** The other gaps between blocks. */
  gaps: 4,
  /** The markers and margins of blocks. */
  structure: 5,
  /** The text. */
  all: 6,
} as const

/** One try at writing one range. */
export interface Attempt extends Save {
  effort: number
  /** Whether the source between two offsets may be copied. A link definition may not be copied out of its own range. */
  mayCopy(from: number, to: number): boolean
}

/** Whether the app or the host writes this node itself, so that none of it can be copied once it has changed. */
export const hasOwnWriter = ({ options, table }: Writer, { type }: Node): boolean =>
  Boolean(options.write?.[type.name] ?? foreignWriter(table.foreign, type))
