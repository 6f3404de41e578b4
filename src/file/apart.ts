// Merging by top-level blocks, with no look inside them. The nodes are the host's own, so they keep all that they hold.

import { Fragment, type Node } from "prosemirror-model"
import { type Chunk, chunksOf, mapVersions, type Versions } from "../align/chunks.ts"
import type { Equivalence } from "../compare/equivalence.ts"

function blockChunks(equivalence: Equivalence, docs: Versions<Node>): Chunk<Node>[] {
  const blocks = mapVersions(docs, ({ children }) => children.filter((node) => !equivalence.isInvisible(node)))
  return chunksOf(blocks, (side) => equivalence.differences(blocks.base, blocks[side]))
}

function joined({ mine, theirs }: Versions<Node>, chunks: readonly Chunk<Node>[]): Node | null {
  const blocks = chunks.flatMap((chunk) =>
    chunk.changedBy === "mine" || chunk.changedBy === "neither" ? chunk.mine : chunk.theirs,
  )
  const content = Fragment.fromArray(blocks)
  return !mine.inlineContent && mine.type.validContent(content) ? theirs.copy(content) : null
}

/** A copy of a block may count as new before it on one side, and after it on the other. */
function isInDoubt({ changedBy, base }: Chunk<Node>, index: number, chunks: readonly Chunk<Node>[]): boolean {
  const [above, below] = [chunks[index - 1], chunks[index + 1]]
  return (
    changedBy === "both" ||
    (changedBy === "neither" && base.length === 1 && Boolean(above && below) && above?.changedBy !== below?.changedBy)
  )
}

/** The merge, unless both sides have changed one block, or two that are near each other. */
export function mergeApart(equivalence: Equivalence, docs: Versions<Node>): Node | null {
  const chunks = blockChunks(equivalence, docs)
  return chunks.some(isInDoubt) ? null : joined(docs, chunks)
}

/** Theirs, with my node for each block that they have left as it was. Mine may hold what Markdown cannot say. */
export const withOwnBlocks = (equivalence: Equivalence, docs: Versions<Node>): Node =>
  joined(docs, blockChunks(equivalence, docs)) ?? docs.theirs
