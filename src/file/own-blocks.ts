// A merge knows my document only as it is saved. Its own nodes may hold more than Markdown can say.

import { Fragment, type Node } from "prosemirror-model"
import type { Equivalence } from "../compare/equivalence.ts"
import { chunksOf, mapVersions, type Versions } from "../merge/chunks.ts"

/** Theirs, with my node for each top-level block that they have left as it was. */
export function withOwnBlocks(equivalence: Equivalence, docs: Versions<Node>): Node {
  const blocks = mapVersions(docs, ({ children }) => children.filter((node) => !equivalence.isInvisible(node)))
  const chunks = chunksOf(blocks, (side) => equivalence.differences(blocks.base, blocks[side]))
  const content = Fragment.fromArray(
    chunks.flatMap(({ changedBy, mine, theirs }) => (changedBy === "mine" || changedBy === "neither" ? mine : theirs)),
  )
  return !docs.mine.inlineContent && docs.mine.type.validContent(content) ? docs.theirs.copy(content) : docs.theirs
}
