import type { StateInline } from "markdown-exit/core"
import type { Mark, MarkType, Node, NodeType } from "prosemirror-model"
import type { Block } from "../outline.ts"
import { contentLocator, keptAsText, lose, type Reader } from "../reader.ts"

/** A stretch of inline source, and what it stands for. A marker that has paired up has no text left. */
export interface Piece {
  from: number
  to: number
  text: string
  node: Node | null
  /** A mark of its own, as for a code span. */
  mark: Mark | null
  isHtml: boolean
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
  leafState: StateInline | null
  locate: ((at: number) => number) | null
}

export function createScan(reader: Reader, block: Block, parent: NodeType): Scan {
  return {
    reader,
    block,
    parent,
    text: block.content,
    taken: 0,
    pieces: [],
    runs: [],
    spans: [],
    brackets: [],
    lastBracket: -1,
    lastLink: -1,
    openers: null,
    leafState: null,
    locate: null,
  }
}

/** Adds a piece, after one for the plain text that leads up to it. */
export function addPiece(scan: Scan, from: number, to: number, text: string = scan.text.slice(from, to)): Piece {
  if (scan.taken < from) addPiece(scan, scan.taken, from)
  const piece: Piece = { from, to, text, node: null, mark: null, isHtml: false }
  scan.pieces.push(piece)
  scan.taken = to
  return piece
}

export function sourceOffset(scan: Scan, at: number): number {
  scan.locate ??= contentLocator(scan.reader, scan.block)
  return scan.locate(at)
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
