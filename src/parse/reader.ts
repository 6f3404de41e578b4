import type { Mark, Node, NodeType } from "prosemirror-model"
import type { Labels } from "../grammar/labels.ts"
import type { Roles } from "../host/roles.ts"
import { reportLoss } from "../loss.ts"
import type { Inside } from "../syntax/foreign.ts"
import type { SyntaxTable } from "../syntax/table.ts"
import type { Block, BlockName } from "./block.ts"
import type { Budget } from "./budget.ts"
import type { Lines } from "./lines.ts"
import type { ReadOptions } from "./options.ts"
import type { SourceText } from "./source.ts"

/** A paragraph's share of a span that crosses paragraphs. An offset is -1 where that run stands in another one. */
export interface Share {
  mark: Mark
  marker: string
  opensAt: number
  closesAt: number
}

/** What is known during one parse. */
export interface Reader {
  roles: Roles
  table: SyntaxTable
  builders: ReadonlyMap<BlockName, (reader: Reader, block: Block) => Node | null | undefined>
  /** Reads what the foreign construct at an offset holds. */
  inside(reader: Reader, at: number): Inside
  /** The type for paragraphs, and for text that is kept as it was written. */
  paragraph: NodeType
  options: ReadOptions
  budget: Budget
  source: SourceText
  lines: Lines
  labels: Labels
  /** How often each emphasis marker paired up, and how many links are `bare` or in `<`. */
  markers: Record<string, number>
  /** The paragraphs with a run that could pair across paragraphs, or inside such a pair. */
  loose: Set<Block>
  shares: Map<Block, Share[]>
  /** The blocks that images have parted a text block into. */
  parts: Map<Block, Block[]>
  /** The blocks whose node holds their source as plain text. */
  literal: Set<Block>
  /** A node for each type and set of attributes so far. */
  empties: Map<string, Node>
  /** The kinds of loss so far. Without any, the document has all that CommonMark reads in the text. */
  refused: Set<string>
  /** Hears the URL of each link and image, also of those that stay text. */
  onUrl?(url: string, use: "link" | "image"): void
}

/** Reports a loss at an offset in the source. Finding the place is left out where nobody listens. */
export function lose({ options, source, refused }: Reader, kind: string, message: string, offset: () => number): void {
  refused.add(kind)
  if (options.strict || options.onLoss) reportLoss({ kind, message, ...source.place(offset()) }, options)
}

export const keptAsText = (kind: string): string => `The schema cannot hold this ${kind}, so it stays as text`

/** For reading a block again, whose losses and cost have been counted. */
export function rereader(reader: Reader): Reader {
  const budget = { ...reader.budget, nodes: Number.POSITIVE_INFINITY, work: Number.POSITIVE_INFINITY }
  return { ...reader, budget, markers: {}, options: { ...reader.options, strict: false, onLoss: undefined } }
}
