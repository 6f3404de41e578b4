// The content of a part that is merged as a whole.

import { Fragment, type Node } from "prosemirror-model"
import { nodesIn, Placed } from "../compare/tree.ts"
import { isList, isRow } from "../host/structure.ts"
import { mapVersions, type Versions } from "./chunks.ts"
import { mergeFrontMatter } from "./front-matter.ts"
import { changedOne, withContent } from "./keys.ts"
import type { Merge } from "./session.ts"
import { mergeRow, mergeTable } from "./tables.ts"
import { mergeText, type Piece } from "./text/inline.ts"

export const piecesOf = (blocks: readonly Placed[]): Piece[] => blocks.map((block) => ({ node: block.node, block }))

const areEqual = (a: readonly Placed[], b: readonly Placed[]): boolean =>
  a.length === b.length && a.every(({ node }, index) => b[index]?.node.eq(node))

/** Two new blocks that `additions.ts` has found to be one. What they have in common stands in for a base. */
function mergeTwins(merge: Merge, mine: Node, theirs: Node): Node | null {
  const { roles, equivalence } = merge
  if (mine.type === roles.nodes.frontMatter) return mergeFrontMatter(mine, theirs)
  if (isList(roles, mine.type))
    return theirs.copy(Fragment.from(merge.children(merge, { base: theirs.copy(), mine, theirs })))
  const shorter = mine.nodeSize < theirs.nodeSize ? mine : theirs
  const base = shorter.copy(Fragment.from(shorter.children.map((text) => text.mark([]))))
  return (
    mergeText(
      merge,
      mapVersions({ base, mine, theirs }, (node) => [new Placed(equivalence, node)]),
    )?.[0]?.node ?? null
  )
}

function mergeChanged(merge: Merge, blocks: Versions<Placed[]>): Piece[] | null {
  const { roles } = merge
  const {
    base: [base],
    mine: [mine],
    theirs: [theirs],
  } = blocks
  if (!mine || !theirs) return null
  const all = nodesIn([...blocks.base, ...blocks.mine, ...blocks.theirs])
  const asPieces = (node: Node | null): Piece[] | null => node && [{ node, block: theirs }]
  if (!base) return asPieces(mergeTwins(merge, mine.node, theirs.node))
  if (all.every((node) => node.inlineContent)) return mergeText(merge, blocks)
  if (all.length > 3) return null
  const nodes = { base: base.node, mine: mine.node, theirs: theirs.node }
  if (all.every(({ type }) => type === roles.nodes.table)) return asPieces(mergeTable(merge, nodes))
  if (all.every(({ type }) => isRow(roles, type))) return asPieces(mergeRow(merge, nodes))
  return all.every((node) => node.isLeaf) ? asPieces(withContent(nodes, [])) : null
}

/** It is `null` for a conflict. */
export function mergeWhole(merge: Merge, blocks: Versions<Placed[]>): Piece[] | null {
  const { base, mine, theirs } = blocks
  if (areEqual(mine, base) || areEqual(mine, theirs)) return piecesOf(theirs)
  if (areEqual(theirs, base)) return piecesOf(mine)
  const merged = mergeChanged(merge, blocks)
  if (merged) return merged
  // One of the two changes may be of spelling alone.
  const changed = changedOne(blocks, (own) => nodesIn(own).map(merge.equivalence.keyOf).join())
  return changed ? piecesOf(changed) : null
}
