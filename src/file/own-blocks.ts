// A merge knows my document only as it is saved. Its own nodes may hold more than Markdown can say.

import { Fragment, type Node } from "prosemirror-model"
import type { Equivalence } from "../compare/equivalence.ts"
import { type Chunk, chunksOf, mapVersions, SIDES, type Versions } from "../merge/chunks.ts"

function blocksFor(equivalence: Equivalence, chunk: Chunk<Node>): Node[] {
  if (chunk.changedBy === "mine" || chunk.changedBy === "neither") return chunk.mine
  const lineUp = SIDES.every((side) => chunk[side].length === chunk.base.length)
  if (!lineUp) return chunk.theirs
  return chunk.theirs.map((_, index) =>
    withOwnBlocks(
      equivalence,
      mapVersions(chunk, (own) => own[index] as Node),
    ),
  )
}

/** Theirs, with my node for each block that they have left as it was. The base is my document as its save reads. */
export function withOwnBlocks(equivalence: Equivalence, nodes: Versions<Node>): Node {
  const { base, mine, theirs } = nodes
  if (theirs.eq(base)) return mine
  const isContainer = theirs.firstChild?.isBlock && !equivalence.isSealed(theirs)
  if (!isContainer || mine.type !== theirs.type || base.type !== theirs.type) return theirs
  const blocks = mapVersions(nodes, ({ children }) => children.filter((node) => !equivalence.isInvisible(node)))
  const chunks = chunksOf(blocks, (side) => equivalence.differences(blocks.base, blocks[side]))
  const content = Fragment.fromArray(chunks.flatMap((chunk) => blocksFor(equivalence, chunk)))
  // A list is saved as a loose one while a nested item is empty.
  const attrs = { ...theirs.attrs }
  for (const name of ["tight", "spread"]) if (attrs[name] === base.attrs[name]) attrs[name] = mine.attrs[name]
  return theirs.type.validContent(content) ? theirs.type.create(attrs, content, theirs.marks) : theirs
}
