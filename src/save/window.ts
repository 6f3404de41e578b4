import type { Node } from "prosemirror-model"
import type { Block } from "../parse/block.ts"
import type { Parsed } from "../parse/parser.ts"
import { isSame } from "./align.ts"

/** The top-level blocks that a save looks at: the changed ones and their surroundings. */
export interface Window {
  blocks: readonly Block[]
  /** The document's nodes that stand in their place. */
  nodes: readonly Node[]
  /** Its extent in the source. It takes in the gaps at the edges of the document, and no other outer gap. */
  from: number
  to: number
  atStart: boolean
  atEnd: boolean
}

/** How many unchanged blocks on each side of a change may be written afresh, before the whole document is. */
const MARGIN = 4

/** Moves outwards from an unchanged block, past each paragraph of its run that could share a span with a change. */
function windowEdge({ blocks, loose }: Parsed, from: number, step: 1 | -1): number {
  let edge = from + step * MARGIN
  for (let index = edge; blocks[index]?.name === "paragraph"; index += step) {
    if (loose.has(blocks[index] as Block)) edge = index + step * MARGIN
  }
  return Math.max(0, Math.min(blocks.length - 1, edge))
}

/** The window around the differences between a source and a document's nodes, or `null` if there are none. */
export function findWindow(parsed: Parsed, nodes: readonly Node[]): Window | null {
  const { blocks, source } = parsed
  const shorter = Math.min(blocks.length, nodes.length)
  let [head, tail] = [0, 0]
  while (head < shorter && isSame(blocks[head], nodes[head])) head++
  while (head + tail < shorter && isSame(blocks[blocks.length - 1 - tail], nodes[nodes.length - 1 - tail])) tail++
  if (head === blocks.length && head === nodes.length) return null

  const first = windowEdge(parsed, head - 1, -1)
  const end = Math.min(blocks.length, windowEdge(parsed, blocks.length - tail, 1) + 1)
  const [atStart, atEnd] = [first === 0, end === blocks.length]
  return {
    blocks: blocks.slice(first, end),
    nodes: nodes.slice(first, nodes.length - (blocks.length - end)),
    from: atStart ? 0 : (blocks[first]?.from ?? 0),
    to: atEnd ? source.clean.length : (blocks[end - 1]?.to ?? 0),
    atStart,
    atEnd,
  }
}
