// The merge of what three nodes hold. It asks `compare/` what each side has made of the base, and then goes in four steps:
//
// 1. `outline.ts` lists each version flat, with one part for a block in all three. `additions.ts` does so for new blocks.
// 2. `order.ts` merges the order of the parts.
// 3. `blocks.ts` merges the content of each part. If that fails, there is a conflict.
// 4. `tree.ts` merges which container each block is in, and builds the nodes.

import { Fragment, type Node } from "prosemirror-model"
import { nodesIn, Placed } from "../compare/tree.ts"
import { isItem } from "../host/structure.ts"
import { blocksOf, withAdditionsUnited } from "./additions.ts"
import { mergeWhole } from "./blocks.ts"
import { mapVersions, type Side, type Versions } from "./chunks.ts"
import { mergedOrder, movesIn } from "./order.ts"
import { type Outline, outlineOf, type Part } from "./outline.ts"
import type { Merge } from "./session.ts"
import { type Entry, nested, pathFinder } from "./tree.ts"

interface Placing {
  merge: Merge
  outline: Outline
  pathOf(part: Part): Part[]
}

const partOn = (side: Side, blocks: Placed[]): Part => ({
  base: [],
  mine: [],
  theirs: [],
  [side]: blocks,
  kind: "whole",
})

/** Whether the two sides have put an old block into new containers that differ, such as a quote and a callout. */
function hasRivalWrappers({ merge, outline }: Placing, { mine: [mine], theirs: [theirs] }: Part): boolean {
  const isWrapped = (block: Placed): boolean => outline.parentOf(block).base.length === 0
  if (!mine?.parent || !theirs?.parent || isItem(merge.roles, mine.node.type)) return false
  return isWrapped(mine) && isWrapped(theirs) && !mine.parent.node.sameMarkup(theirs.parent.node)
}

/** The containers of a block that has come from a part. A piece of a split may have others than the part. */
function pathAround(placing: Placing, part: Part, block: Placed): Part[] {
  const { outline, pathOf } = placing
  const isWithFirst = [part.base, part.mine, part.theirs].some(([first]) => first?.parent === block.parent)
  if (isWithFirst && !hasRivalWrappers(placing, part)) return pathOf(part)
  const parent = outline.parentOf(block)
  return parent === outline.parts.base[0] ? [] : [...pathOf(parent), parent]
}

/** Whether a part is the first line of one item in all versions. */
function isLead({ merge, outline }: Placing, part: Part): boolean {
  const blocks = blocksOf(part)
  const isFirst = (block: Placed): boolean =>
    block.parent?.children[0] === block && isItem(merge.roles, block.parent.node.type)
  return blocks.length === 3 && blocks.every(isFirst) && new Set(blocks.map(outline.parentOf)).size === 1
}

/** Two versions of an item's first line become two items. What else the item holds goes with the last. */
function leadConflict({ merge, outline, pathOf }: Placing, part: Part): Entry[] {
  const item = outline.parentOf(part.base[0] as Placed)
  const leads = mapVersions(item, ([block], version) =>
    block ? [block.node.copy(Fragment.from(nodesIn(part[version])))] : [],
  )
  const items = merge.ask(leads) ?? [...leads.mine, ...leads.theirs]
  const last = items.pop()
  const path = pathOf(item)
  // The answer decides whether the task is done.
  const answered = last && {
    ...item,
    ...mapVersions(item, (own) => own.map(({ how, pos, parent }) => new Placed(how, last, pos, parent))),
  }
  return [
    ...items.map((node) => ({ node, path: [...path, item] })),
    ...(last?.children ?? []).map((node) => ({ node, path: [...path, answered as Part, part] })),
  ]
}

function conflict(placing: Placing, part: Part): Entry[] {
  if (isLead(placing, part) && part.mine.length * part.theirs.length === 1) return leadConflict(placing, part)
  const answer = placing.merge.ask(mapVersions(part, nodesIn))
  if (answer) return answer.map((node) => ({ node, path: [...placing.pathOf(part), part] }))
  const versionOf = (side: Side): Entry[] =>
    part[side].map((block) => ({
      node: block.node,
      path: [...pathAround(placing, part, block), partOn(side, [block])],
    }))
  return [...versionOf("mine"), ...versionOf("theirs")]
}

export function mergeChildren(merge: Merge, parents: Versions<Node>): Node[] {
  const { roles } = merge
  const outline = withAdditionsUnited(merge, outlineOf(merge, parents))
  const moves = movesIn(outline)
  const placing = { merge, outline, pathOf: pathFinder(roles, outline, moves) }
  const entries = mergedOrder(roles, outline, moves).flatMap((part) => {
    if (part.kind !== "whole") return []
    const pieces = !hasRivalWrappers(placing, part) && mergeWhole(merge, part)
    if (!pieces) return conflict(placing, part)
    return pieces.map(({ node, block }) => ({ node, path: [...pathAround(placing, part, block), part] }))
  })
  return nested(roles, outline, entries)
}
