// The content of a strand that is merged as a whole.

import { Fragment, type Node } from "prosemirror-model"
import { nodesIn, type Placed } from "../../compare/tree.ts"
import { isList, isRow } from "../../host/structure.ts"
import { labelOf } from "../../insert/footnotes.ts"
import { mapVersions, type Versions } from "../chunks.ts"
import { keepsSettings, mergeSettings } from "../front-matter.ts"
import { changedOne, withContent } from "../keys.ts"
import type { Merge } from "../session.ts"
import { mergeRow, mergeTable } from "../tables/tables.ts"
import { type MergedBlock, mergeText, mergeTextBlock } from "../text/inline.ts"

const asMerged = (blocks: readonly Placed[]): MergedBlock[] => blocks.map((block) => ({ node: block.node, block }))

const areEqual = (a: readonly Placed[], b: readonly Placed[]): boolean =>
  a.length === b.length && a.every(({ node }, index) => b[index]?.node.eq(node))

/** Two new blocks that `additions.ts` has found to be one. What they have in common stands in for a base. */
function mergeTwins(merge: Merge, mine: Node, theirs: Node): Node | null {
  const { roles } = merge
  if (mine.type === roles.nodes.frontMatter) return mergeSettings({ base: theirs.copy(), mine, theirs })
  if (isList(roles, mine.type))
    return theirs.copy(Fragment.from(merge.children(merge, { base: theirs.copy(), mine, theirs })))
  const shorter = mine.nodeSize < theirs.nodeSize ? mine : theirs
  const base = shorter.copy(Fragment.from(shorter.children.map((text) => text.mark([]))))
  return mergeTextBlock(merge, { base, mine, theirs })
}

function mergeFrontMatter(merge: Merge, nodes: Versions<Node>): Node | null {
  const merged = mergeTextBlock(merge, nodes)
  return merged && keepsSettings([nodes.mine, nodes.theirs], merged) ? merged : mergeSettings(nodes)
}

function mergeChanged(merge: Merge, blocks: Versions<Placed[]>): MergedBlock[] | null {
  const { roles } = merge
  const { base, mine, theirs } = mapVersions(blocks, ([first]) => first)
  if (!mine || !theirs) return null
  const all = nodesIn([...blocks.base, ...blocks.mine, ...blocks.theirs])
  const alone = (node: Node | null): MergedBlock[] | null => node && [{ node, block: theirs }]
  if (!base) return alone(mergeTwins(merge, mine.node, theirs.node))
  const nodes = { base: base.node, mine: mine.node, theirs: theirs.node }
  if (all.every(({ type }) => type === roles.nodes.frontMatter)) return alone(mergeFrontMatter(merge, nodes))
  if (all.every((node) => node.inlineContent)) return mergeText(merge, blocks)
  if (all.length > 3) return null
  if (all.every(({ type }) => type === roles.nodes.table)) return alone(mergeTable(merge, nodes))
  if (all.every(({ type }) => isRow(roles, type))) return alone(mergeRow(merge, nodes))
  const isSameNote = (node: Node): boolean =>
    node.type === roles.nodes.footnoteDefinition && labelOf(roles, node) === labelOf(roles, base.node)
  if (all.every(isSameNote)) return alone(withContent(nodes, merge.children(merge, nodes)))
  return all.every((node) => node.isLeaf) ? alone(withContent(nodes, [])) : null
}

/** It is `null` for a conflict. */
export function mergeWhole(merge: Merge, blocks: Versions<Placed[]>): MergedBlock[] | null {
  const { base, mine, theirs } = blocks
  if (areEqual(mine, base) || areEqual(mine, theirs)) return asMerged(theirs)
  if (areEqual(theirs, base)) return asMerged(mine)
  const merged = mergeChanged(merge, blocks)
  if (merged) return merged
  // One of the two changes may be of spelling alone.
  const changed = changedOne(blocks, (own) => nodesIn(own).map(merge.equivalence.keyOf).join())
  return changed ? asMerged(changed) : null
}
