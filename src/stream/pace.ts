// How often a stream shows a frame. ProseMirror and the browser take time for all of the block that a frame changes, so the
// wait between frames grows with that block. They then take the same share of the time, however long it gets.
//
// The block's size stands for the cost, since the browser's layout comes after the dispatch and cannot be timed there.

import type { Node } from "prosemirror-model"
import type { Extent } from "./extent.ts"

/** A block of up to this size gets every frame. */
const SHORT_BLOCK = 2000

const POSITIONS_PER_MILLISECOND = 80

/** In milliseconds. A stream that pauses has shown all of its text by then. */
const LONGEST_WAIT = 1500

/** How much of its last block is the stream's own. */
function lastBlockSize(doc: Node, { from, to, open }: Extent): number {
  const block = open[1] === 0 ? doc.resolve(to).nodeBefore : null
  return Math.min(to - from, block?.nodeSize ?? Infinity)
}

/** How many milliseconds have to pass between two frames of a stream that stands at `extent`. */
export function waitBetweenFrames(doc: Node, extent: Extent): number {
  const size = lastBlockSize(doc, extent)
  return size > SHORT_BLOCK ? Math.min(LONGEST_WAIT, size / POSITIONS_PER_MILLISECOND) : 0
}
