// The merge of what three nodes hold. It asks `compare/` what each side has made of the base, and then goes in four steps:
//
// 1. `lineup.ts` lists each version flat, with one strand for a block in all three. `additions.ts` does so for new blocks.
// 2. `order.ts` merges the order of the strands.
// 3. `blocks.ts` merges the content of each strand. If that fails, there is a conflict.
// 4. `tree.ts` merges which container each block is in, and builds the nodes.

import { Fragment, type Node } from "prosemirror-model"
import { nodesIn, Placed } from "../../compare/tree.ts"
import { isItem, isRow } from "../../host/structure.ts"
import { mapVersions, SIDES, type Side, type Versions } from "../chunks.ts"
import { hasPhrase } from "../pastes/phrases.ts"
import type { Merge } from "../session.ts"
import type { MergedBlock } from "../text/inline.ts"
import { withAdditionsUnited } from "./additions.ts"
import { mergeWhole } from "./blocks.ts"
import { doubtFinder } from "./doubts.ts"
import { blocksOf, type Lineup, lineupOf, type Strand } from "./lineup.ts"
import { mergedOrder, movesIn } from "./order.ts"
import { type Entry, nested, pathFinder } from "./tree.ts"

interface Placing {
  merge: Merge
  lineup: Lineup
  pathOf(strand: Strand): Strand[]
}

const strandOn = (side: Side, blocks: Placed[]): Strand => ({
  base: [],
  mine: [],
  theirs: [],
  [side]: blocks,
  kind: "whole",
})

const isInNewContainer = (lineup: Lineup, block: Placed): boolean => lineup.parentOf(block).base.length === 0

/** Whether the two sides have put an old block into new containers that differ, such as a quote and a callout. */
function hasRivalWrappers({ merge, lineup }: Placing, { mine: [mine], theirs: [theirs] }: Strand): boolean {
  if (!mine?.parent || !theirs?.parent || isItem(merge.roles, mine.node.type)) return false
  return (
    isInNewContainer(lineup, mine) &&
    isInNewContainer(lineup, theirs) &&
    !mine.parent.node.sameMarkup(theirs.parent.node)
  )
}

/** The containers of a block that has come from a strand. A piece of a split may have others than the strand. */
function pathAround(placing: Placing, strand: Strand, block: Placed): Strand[] {
  const { lineup, pathOf } = placing
  const isWithFirst = [strand.base, strand.mine, strand.theirs].some(([first]) => first?.parent === block.parent)
  if (isWithFirst && !hasRivalWrappers(placing, strand)) return pathOf(strand)
  const parent = lineup.parentOf(block)
  return parent === lineup.strands.base[0] ? [] : [...pathOf(parent), parent]
}

/** Whether a strand is the first line of one item in all versions. */
function isLead({ merge, lineup }: Placing, strand: Strand): boolean {
  const blocks = blocksOf(strand)
  const isFirst = (block: Placed): boolean =>
    block.parent?.children[0] === block && isItem(merge.roles, block.parent.node.type)
  return blocks.length === 3 && blocks.every(isFirst) && new Set(blocks.map(lineup.parentOf)).size === 1
}

/** Two versions of an item's first line become two items. What else the item holds goes with the last. */
function leadConflict({ merge, lineup, pathOf }: Placing, strand: Strand): Entry[] {
  const item = lineup.parentOf(strand.base[0] as Placed)
  const leads = mapVersions(item, ([block], version) =>
    block ? [block.node.copy(Fragment.from(nodesIn(strand[version])))] : [],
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
    ...(last?.children ?? []).map((node) => ({ node, path: [...path, answered as Strand, strand] })),
  ]
}

const versionOf = (placing: Placing, strand: Strand, side: Side): Entry[] =>
  strand[side].map((block) => ({
    node: block.node,
    path: [...pathAround(placing, strand, block), strandOn(side, [block])],
  }))

/** A block inside the containers that its side has put around it. */
function wrapped(lineup: Lineup, block: Placed, node = block.node): Node {
  const { parent } = block
  if (!parent || !isInNewContainer(lineup, block)) return node
  return wrapped(lineup, parent, parent.node.copy(Fragment.from(node)))
}

/** One side's version goes into the containers that it has there. It is `undefined` if the app gives no answer. */
function answerFor(placing: Placing, strand: Strand): Entry[] | undefined {
  const areRivals = hasRivalWrappers(placing, strand)
  const asked = mapVersions(strand, (own) =>
    areRivals ? own.map((one) => wrapped(placing.lineup, one)) : nodesIn(own),
  )
  const answer = placing.merge.ask(asked)
  if (!answer) return undefined
  const isChosen = (side: Side): boolean =>
    asked[side].length > 0 && asked[side].every((node, index) => node === answer[index])
  const side = SIDES.find(isChosen)
  const chosen = side ? versionOf(placing, strand, side) : []
  const [old] = strand.base
  const path = [...(areRivals && old ? pathAround(placing, strand, old) : placing.pathOf(strand)), strand]
  return [...chosen, ...answer.slice(chosen.length).map((node) => ({ node, path }))]
}

function conflict(placing: Placing, strand: Strand): Entry[] {
  if (isLead(placing, strand) && strand.mine.length * strand.theirs.length === 1) return leadConflict(placing, strand)
  return answerFor(placing, strand) ?? SIDES.flatMap((side) => versionOf(placing, strand, side))
}

/** A table or the like that both sides have changed is left to the merge of its children. */
function isDisputed({ roles, disputed }: Merge, strand: Strand, { node }: MergedBlock): boolean {
  const isIn = (blocks: readonly Placed[]): boolean => blocks.some((block) => block.node.eq(node))
  if (disputed.size === 0 || isIn(strand.base)) return false
  return (node.inlineContent || isRow(roles, node.type) || isIn(blocksOf(strand))) && hasPhrase(roles, node, disputed)
}

export function mergeChildren(merge: Merge, parents: Versions<Node>): Node[] {
  const { roles } = merge
  const lineup = withAdditionsUnited(merge, lineupOf(merge, parents))
  const moves = movesIn(roles, lineup)
  const placing = { merge, lineup, pathOf: pathFinder(roles, lineup, moves) }
  const isDoubtful = doubtFinder(merge, lineup)
  const entries = mergedOrder(roles, lineup, moves).flatMap((strand) => {
    if (strand.kind !== "whole") return []
    const pieces = !hasRivalWrappers(placing, strand) && !isDoubtful(strand) && mergeWhole(merge, strand)
    if (!pieces) return conflict(placing, strand)
    const answer = pieces.some((piece) => isDisputed(merge, strand, piece)) && answerFor(placing, strand)
    return answer || pieces.map(({ node, block }) => ({ node, path: [...pathAround(placing, strand, block), strand] }))
  })
  return nested(roles, lineup, entries)
}
