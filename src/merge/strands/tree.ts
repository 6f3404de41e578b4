// The merged blocks, put into their containers. Neighbours that have one container share a node.

import type { Node } from "prosemirror-model"
import type { Placed } from "../../compare/tree.ts"
import type { Roles } from "../../host/roles.ts"
import { isItem, isList } from "../../host/structure.ts"
import { mapVersions, otherSide, SIDES, type Side, type Versions } from "../chunks.ts"
import { changedOne, mergeMarkup } from "../keys.ts"
import { blocksOf, type Lineup, type Strand } from "./lineup.ts"
import type { Moves } from "./order.ts"

/** A block of the result. Its path has its containers, outermost first, and then the strand that it came from. */
export interface Entry {
  node: Node
  path: Strand[]
}

/** A version that lacks the strand counts as having left it unchanged. */
function firstBlocksOf(strand: Strand): Versions<Placed> {
  const fallback = blocksOf(strand)[0] as Placed
  return mapVersions(strand, ([block = fallback]) => block)
}

/** A callout that one side has unwrapped stays if the other has given it another kind, as an edit wins over a deletion. */
function hasSurvived(roles: Roles, { base: [old], mine, theirs }: Strand): boolean {
  const [survivor, other] = [...mine, ...theirs]
  if (!old || !survivor || other || isList(roles, old.node.type) || isItem(roles, old.node.type)) return false
  return !survivor.node.sameMarkup(old.node)
}

/** The side that has moved a block by itself decides its container, unless the other has wrapped it. */
function mergedParent(roles: Roles, { parentOf }: Lineup, moves: Moves, strand: Strand): Strand {
  const parents = mapVersions(firstBlocksOf(strand), parentOf)
  const changed = changedOne(parents, (parent) => parent)
  if (changed && !moves.mine.has(strand) && !moves.theirs.has(strand) && hasSurvived(roles, parents.base))
    return parents.base
  const isCarried = (side: Side): boolean => parents[side] === parents.base && moves[side].has(parents.base)
  const mover = SIDES.find((side) => moves[side].has(strand) && !isCarried(side))
  if (!mover) return changed ?? parents.mine
  const other = parents[otherSide(mover)]
  const isWrapper = other.base.length === 0 && !isList(roles, firstBlocksOf(other).base.node.type)
  return isWrapper && other === changed ? other : parents[mover]
}

/** Gives the containers of a strand in the result, outermost first. */
export function pathFinder(roles: Roles, lineup: Lineup, moves: Moves): (strand: Strand) => Strand[] {
  return (strand) => {
    const path: Strand[] = []
    let isCircle = false
    for (let inner = strand; inner !== lineup.strands.base[0]; path.unshift(inner)) {
      // Where two containers were moved into each other, the base's nesting holds.
      inner = isCircle ? lineup.parentOf(firstBlocksOf(inner).base) : mergedParent(roles, lineup, moves, inner)
      isCircle ||= path.includes(inner)
    }
    return path.slice(1)
  }
}

function markupOf(strand: Strand): Pick<Node, "type" | "attrs"> {
  const nodes = mapVersions(firstBlocksOf(strand), ({ node }) => node)
  return mergeMarkup(nodes) ?? nodes.mine
}

/** Whether two neighbours in the result are in one container at a depth. The two sides may know that as two containers. */
function areTogether(roles: Roles, { parentOf }: Lineup, above: Entry, below: Entry, depth: number): boolean {
  const [[first, last], [second, next]] = [above.path.slice(depth), below.path.slice(depth)]
  if (!first || !second || !last || !next) return false
  if (first === second) return true
  const { type } = markupOf(first)
  const wasIn = (child: Strand, parent: Strand): boolean => blocksOf(child).some((block) => parentOf(block) === parent)
  const apart = mapVersions(first, ([block], version) => (block?.end ?? Infinity) <= (second[version][0]?.pos ?? -1))
  const areKin = isList(roles, type) || wasIn(last, second) || wasIn(next, first)
  return type === markupOf(second).type && areKin && !changedOne(apart, Boolean)
}

/** An item whose first line has gone elsewhere gives way to the items that were nested in it. */
function containerOf(roles: Roles, strand: Strand, children: readonly Node[]): Node[] {
  const { type, attrs } = markupOf(strand)
  const isNested = (first?: Node | null): boolean => Boolean(first && isList(roles, first.type))
  const [first, ...rest] = children
  if (!first) return []
  const canGiveWay = isItem(roles, type) && isNested(first) && first.firstChild?.type === type
  if (canGiveWay && !blocksOf(strand).some(({ node }) => isNested(node.firstChild)))
    return [...first.children, ...containerOf(roles, strand, rest)]
  return [type.createAndFill(attrs, children) ?? type.create(attrs, children)]
}

export function nested(roles: Roles, lineup: Lineup, entries: readonly Entry[], depth = 0): Node[] {
  const groups: [Entry, ...Entry[]][] = []
  for (const entry of entries) {
    const group = groups.at(-1)
    const goesOn = (above: Entry): boolean => areTogether(roles, lineup, above, entry, depth)
    if (group && (goesOn(group.at(-1) as Entry) || goesOn(group[0]))) group.push(entry)
    else groups.push([entry])
  }
  return groups.flatMap((group) => {
    const [{ node, path }] = group
    if (path.length === depth + 1) return node
    return containerOf(roles, path[depth] as Strand, nested(roles, lineup, group, depth + 1))
  })
}
