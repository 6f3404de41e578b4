import type { Mark, MarkType, Node, NodeType } from "prosemirror-model"
import { EMPTY_PARAGRAPH } from "../../grammar/html.ts"
import type { RawReader } from "../../syntax/raw.ts"
import type { Block } from "../block.ts"
import { spendNodes } from "../budget.ts"
import { contentOf, contentOffsets } from "../lines.ts"
import { keptAsText, lose, type Reader } from "../reader.ts"
import type { FindVerbatim } from "./destination.ts"

/** A stretch of inline source, and what it stands for. A marker that has paired up has no text left. */
export interface Piece {
  from: number
  to: number
  text: string
  /** Where its text starts, or that of its raw node, if that is spelled character for character. Otherwise -1. */
  start: number
  node: Node | null
  /** A mark of its own, as for a code span. */
  mark: Mark | null
  isHtml: boolean
  /** The label that an image refers to, as it is spelled. */
  label?: string
}

/** A run of `*`, `_` or `~`. */
export interface Run {
  piece: Piece
  char: string
  /** How many of its characters are still unpaired. */
  left: number
  canOpen: boolean
  canClose: boolean
}

/** A mark on the pieces that start strictly between `from` and `to`. */
export interface Span {
  mark: Mark
  from: number
  to: number
  /** Its markers as they are spelled. One that stands in another paragraph is empty. */
  opener: string
  closer: string
  /** The marker of a span that crosses paragraphs. */
  across?: string
  /** The text of `[label]` and `[label][]` is their reference too. This is the link as `[text][label]`, which can be edited. */
  full?: Span
}

/** The state of reading one block's inline content. Offsets are in `text`. */
export interface Scan {
  reader: Reader
  block: Block
  parent: NodeType
  text: string
  /** Text before this offset is in `pieces`. */
  taken: number
  pieces: Piece[]
  runs: Run[]
  spans: Span[]
  /** Each `[` and `![` that is still open. */
  brackets: Piece[]
  lastBracket: number
  /** Where the last link started. No link may form around it. */
  lastLink: number
  /** Custom markers and tags that are still open, by what closes them. */
  openers: Map<string, { piece: Piece; mark: Mark | null; custom?: boolean }[]> | null
  /** Where the last run of backticks of each length starts, once one has been found unclosed. */
  lastTicks: Map<number, number> | null
  /** What would end a comment or the like, and does not occur again. */
  missingClosers: Set<string> | null
  readRaw: RawReader | undefined
  findVerbatim: FindVerbatim | undefined
  offsets: number[] | null
}

export function createScan(reader: Reader, block: Block, parent: NodeType): Scan {
  const text = contentOf(reader.lines, block)
  const isEmpty = text === EMPTY_PARAGRAPH && block.name === "paragraph" && reader.options.emptyParagraphs === "keep"
  return {
    reader,
    block,
    parent,
    text: isEmpty ? "" : text,
    taken: 0,
    pieces: [],
    runs: [],
    spans: [],
    brackets: [],
    lastBracket: -1,
    lastLink: -1,
    openers: null,
    lastTicks: null,
    missingClosers: null,
    readRaw: undefined,
    findVerbatim: undefined,
    offsets: null,
  }
}

/** Adds a piece, after one for the plain text that leads up to it. Without `text`, it stands for itself. */
export function addPiece(scan: Scan, from: number, to: number, text?: string): Piece {
  if (scan.taken < from) addPiece(scan, scan.taken, from)
  spendNodes(scan.reader.budget, 1, scan.block.from)
  const start = text === undefined ? from : -1
  const piece: Piece = {
    from,
    to,
    text: text ?? scan.text.slice(from, to),
    start,
    node: null,
    mark: null,
    isHtml: false,
  }
  scan.pieces.push(piece)
  scan.taken = to
  return piece
}

export function sourceOffset(scan: Scan, at: number): number {
  scan.offsets ??= contentOffsets(scan.reader.lines, scan.block)
  return scan.offsets[Math.max(0, at)] ?? scan.block.to
}

export function loseAt(scan: Scan, at: number, kind: string, message: string = keptAsText(kind)): void {
  lose(scan.reader, kind, message, () => sourceOffset(scan, at))
}

/** Whether this block can hold the mark. Reports a loss if not. */
export function holdsMark(scan: Scan, type: MarkType | undefined, kind: string, at: number): type is MarkType {
  const holds = type !== undefined && scan.parent.allowsMarkType(type)
  if (!holds) loseAt(scan, at, kind)
  return holds
}

/** Whether this block can hold the inline node. Reports a loss if not. */
export function holdsNode(scan: Scan, type: NodeType | undefined, kind: string, at: number): type is NodeType {
  const holds = type !== undefined && scan.parent.contentMatch.matchType(type) !== null
  if (!holds) loseAt(scan, at, kind)
  return holds
}

/** Whether a node can stand here. An image that is a block parts its text block, unless it would lose a link by that. */
export function canStand({ parent, brackets, reader }: Scan, type: NodeType): boolean {
  if (type !== reader.roles.nodes.image || type.isInline) return parent.contentMatch.matchType(type) !== null
  return brackets.length === 0 && parent !== reader.roles.schema.topNodeType
}
