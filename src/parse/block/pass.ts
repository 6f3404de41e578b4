// The state of the pass over the lines, and what a kind of block can do to it.

import type { Node } from "prosemirror-model"
import type { Labels } from "../../grammar/labels.ts"
import type { Bullets } from "../../host/structure.ts"
import type { SyntaxTable } from "../../syntax/table.ts"
import { type Block, type BlockName, createBlock } from "../block.ts"
import { type Budget, checkDepth, spendNodes } from "../budget.ts"
import { addLine, type Lines, lineCount, lineFrom, lineTo, moveLine } from "../lines.ts"
import type { Reader } from "../reader.ts"
import { CODE_INDENT, type Cursor, restOfTab } from "./cursor.ts"

/** A kind of block: how it starts, goes on and ends, and the node that it becomes. */
export interface BlockKind {
  name: BlockName
  /** Blocks, items, the rest of each line as it is, or lines that start no other block. */
  holds: "blocks" | "items" | "code" | "text"
  /** The characters that its marker can start with. */
  firsts?: string
  /** Opens the block and consumes its marker, if it starts at the cursor. */
  start?(pass: Pass): boolean
  /** Consumes its prefix, if the line continues it. `"ended"` says that the line is its closer. */
  continues(pass: Pass, open: Open): boolean | "ended"
  /** Takes the rest of the line, if it holds code or text. */
  take?(pass: Pass, open: Open): void
  /** Returns false if nothing is left of the block. */
  close?(pass: Pass, open: Open): boolean
  /** Gives its node, or nothing if the schema has none. */
  build?(reader: Reader, block: Block): Node | null | undefined
}

/** Gives all kinds one shape, which engines read from far faster than from a dozen. */
export function blockKind({ name, holds, firsts, start, continues, take, close, build }: BlockKind): BlockKind {
  return { name, holds, firsts, start, continues, take, close, build }
}

/** A block that later lines may continue. */
export interface Open {
  kind: BlockKind
  block: Block
  children: Block[]
  /** The columns of indentation that belong to it. */
  indent: number
  /** The indentation of its first line. */
  lead: number
  /** What opened it, where that decides what continues or closes it. */
  marker: string
  /** What the line that ends it has in it. */
  closer: RegExp | undefined
  /** Where the last of the lines ends that were found to be its own when it was opened. */
  headEnd: number
  /** How many containers of blocks are open, up to and with this one. */
  depth: number
  /** Where its last child or link definition ends, or -1. */
  filledTo: number
  /** A blank line parts two of its children. */
  isSpread: boolean
  /** A line may continue it without the prefixes of its containers. */
  takesLazyLines: boolean
}

export interface LinkDefinition {
  from: number
  to: number
  label: string
  href: string
  title: string
}

/** The blocks of a text, and what it defines. */
export interface Outline {
  blocks: readonly Block[]
  lines: Lines
  definitions: LinkDefinition[]
  /** Those that stay text, each with the index of its first line in `lines`. */
  unsafeDefinitions: (Pick<LinkDefinition, "from" | "label" | "href"> & { line: number })[]
  /** The openers of raw blocks that are text, and that a closer anywhere after them could change. */
  unclosed: number[]
  links: Record<string, Labels["links"][string]>
  footnotes: Set<string>
}

export interface Pass extends Cursor {
  outline: Outline
  table: SyntaxTable
  bullets: Bullets
  budget: Budget
  /** Outermost first. */
  stack: Open[]
  /** How many of the open blocks this line continues. */
  matched: number
  /** The line would otherwise continue a paragraph. */
  interrupts: boolean
  /** No rule starts before this offset. Each item on a line would otherwise search all of it. */
  noRuleBefore: number
  /** Where a raw block last failed to start. */
  unclosedAt: number
}

export const innermost = ({ stack }: Pass): Open => stack[stack.length - 1] as Open

/** The innermost block that this line continues. */
export const lastMatched = ({ stack, matched }: Pass): Open => stack[matched - 1] as Open

/** Whether the line is indented too far to have a marker for this block. */
export const isIndented = ({ indent }: Pass, { lead }: Open): boolean => indent >= CODE_INDENT && indent > lead

export function createOpen(kind: BlockKind, block: Block, depth: number): Open {
  return {
    kind,
    block,
    children: [],
    indent: 0,
    lead: 0,
    marker: "",
    closer: undefined,
    headEnd: -1,
    depth,
    filledTo: -1,
    isSpread: false,
    takesLazyLines: false,
  }
}

export function closeInnermost(pass: Pass): void {
  const open = pass.stack.pop() as Open
  const { block, children } = open
  const parent = innermost(pass)
  pass.matched = Math.min(pass.matched, pass.stack.length)
  // A copy has no spare room, of which a grown array has much.
  if (children.length > 0) block.children = children.slice()
  parent.filledTo = block.to
  parent.block.to = Math.max(parent.block.to, block.to)
  if (open.kind.close?.(pass, open) ?? true) parent.children.push(block)
}

export function closeUnmatched(pass: Pass): void {
  while (pass.stack.length > pass.matched) closeInnermost(pass)
}

/** Opens a block at the cursor, after closing those that cannot hold it. */
export function openBlock(pass: Pass, kind: BlockKind, info = ""): Open {
  const { text, at, end, budget } = pass
  closeUnmatched(pass)
  while (innermost(pass).kind.holds !== (kind.name === "listItem" ? "items" : "blocks")) closeInnermost(pass)
  const parent = innermost(pass)
  parent.isSpread ||= parent.filledTo >= 0 && text.lastIndexOf("\n", at - 1) > parent.filledTo

  const depth = parent.depth + (kind.holds === "blocks" ? 1 : 0)
  checkDepth(budget, depth, "Blocks", pass.start)
  spendNodes(budget, 1, pass.start)
  const open = createOpen(kind, createBlock(kind.name, at, end, lineCount(pass.outline.lines), info), depth)
  open.lead = pass.indent
  pass.matched = pass.stack.push(open)
  return open
}

/** Says that nothing is left of the line. */
export function finishLine(pass: Pass): true {
  pass.at = pass.end + 1
  return true
}

/** Adds the rest of the line to a block's code, with its indentation. */
export function takeCode(pass: Pass, { block }: Open): void {
  const { lines } = pass.outline
  const last = block.endLine - 1
  const from = pass.inTab ? pass.at + 1 : pass.at
  if (last >= block.firstLine && lineTo(lines, last) + 1 === from)
    moveLine(lines, last, lineFrom(lines, last), pass.end)
  else {
    spendNodes(pass.budget, last < block.firstLine ? 0 : 1, from)
    addLine(lines, block, from, pass.end, restOfTab(pass))
  }
  block.to = pass.end
}

/** Whether the line is in a custom container that stays as its source text, and so defines nothing. */
export const isInSourceText = ({ stack }: Pass): boolean =>
  stack.some(({ block }) => block.custom && !block.custom.syntax.node)

/** Where it stays as its source text, a custom block's own indentation is no part of that. */
export function setCustom({ start }: Pass, { block }: Open, custom: NonNullable<Block["custom"]>): void {
  block.custom = custom
  if (!custom.syntax.node) block.from = start
}
