import type { Mark, Node } from "prosemirror-model"
import type { Block } from "../../parse/block.ts"
import type { Span } from "../../parse/inline/scan.ts"

/** A piece of a block's source, between two offsets. */
export interface SourcePiece {
  block: Block
  from: number
  to: number
  /** The mark that this source gives its text, as that of a code span does. */
  mark: Mark | null
}

/** One character or inline node, some plain words, or all of a code span or the like. */
export interface InlineUnit {
  /** Its content, without marks. */
  node: Node
  /** Its marks, outermost first. A `Span` has the markers that the source had, and a `Mark` needs new ones. */
  spans: (Span | Mark)[]
  kept?: SourcePiece
  /** The label that an edited image still refers to. */
  label?: string
  /** It followed the unit before it in the source too. */
  follows: boolean
  /** Its word touches an edit, or is its block's first or last. Such a word is the first to get escapes. */
  touches?: "edit" | "edge"
}
