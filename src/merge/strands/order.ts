// The order of all strands. Those that neither side has moved keep the base's order, and are anchors. What a side has added
// or moved is put after the anchor that it follows there. If both sides have moved a strand, my place wins.

import { differencesByKey } from "../../align/differences.ts"
import { inOrder } from "../../compare/order.ts"
import type { Placed } from "../../compare/tree.ts"
import type { Roles } from "../../host/roles.ts"
import { isItem } from "../../host/structure.ts"
import { obtain } from "../../memo.ts"
import { otherSide, SIDES, type Side } from "../chunks.ts"
import type { Lineup, Strand } from "./lineup.ts"

export type Moves = Record<Side, Set<Strand>>

/** What each side has put after an anchor. */
type Runs = Map<Strand, Record<Side, Strand[]>>

interface Ranked {
  strand: Strand
  depth: number
  pos: number
}

const isNew = ({ base }: Strand): boolean => base.length === 0

/** Whether a side has nested a strand under an old item. It then belongs with that item, wherever that goes. */
function isIndented(roles: Roles, { parentOf }: Lineup, side: Side, strand: Strand): boolean {
  const [old] = strand.base as [Placed]
  for (let block = strand[side][0]; block?.parent; block = block.parent) {
    const [item] = parentOf(block).base
    const isElsewhere = item && (old.pos < item.pos || old.pos >= item.end)
    if (isElsewhere && isItem(roles, item.node.type) && block !== strand[side][0]) return true
  }
  return false
}

/** The comparison knows which blocks have moved. The edge of a container has moved if it no longer fits between them. */
export function movesIn(roles: Roles, lineup: Lineup): Moves {
  const { strands, hasMoved } = lineup
  const places = new Map(strands.base.map((strand, index) => [strand, index]))
  function movedOn(side: Side): Set<Strand> {
    const olds = strands[side].filter((strand) => !isNew(strand))
    const isSure = (strand: Strand): boolean =>
      strand.kind === "whole" && !strand[side].some((block) => hasMoved(side, block))
    const inPlace = olds.filter((strand) => !isIndented(roles, lineup, side, strand))
    const staying = new Set(inOrder(inPlace, (strand) => places.get(strand) as number, isSure))
    return new Set(olds.filter((strand) => !staying.has(strand)))
  }
  return { mine: movedOn("mine"), theirs: movedOn("theirs") }
}

/** The strands that a side decides the place of, by their anchors. Those that the other side has deleted are among them. */
function runsOf(strands: readonly Strand[], moves: Moves, side: Side): Map<Strand, Strand[]> {
  const runs = new Map<Strand, Strand[]>()
  let run: Strand[] = []
  let additions = run
  for (const strand of strands) {
    if (isNew(strand) || strand[otherSide(side)].length === 0) additions.push(strand)
    else if (!moves[side].has(strand)) run = additions = obtain(runs, strand, () => [])
    else if (side === "theirs" && moves.mine.has(strand)) additions = obtain(runs, strand, () => [])
    else {
      run.push(strand)
      additions = moves[otherSide(side)].has(strand) ? run : obtain(runs, strand, () => [])
    }
  }
  return runs
}

/** Whether a strand belongs with what it follows. A heading, an old block or a new container starts something else. */
const isAttached = ({ nodes }: Roles, strand: Strand, side: Side): boolean =>
  strand.kind === "end" || (isNew(strand) && strand.kind === "whole" && strand[side][0]?.node.type !== nodes.heading)

/** For each strand, how deep the run still is in the containers of its anchor, and how far it has come in the base. */
function ranked(roles: Roles, moves: Moves, run: readonly Strand[], side: Side): Ranked[] {
  let [depth, pos] = [Number.MAX_SAFE_INTEGER, -1]
  return run.map((strand) => {
    const old = moves[side].has(strand) ? undefined : strand.base[0]
    if (strand.kind !== "end") depth = Math.min(depth, (strand[side][0] as Placed).depth)
    if (!isAttached(roles, strand, side)) pos = Math.max(pos, old?.pos ?? Number.MAX_SAFE_INTEGER)
    return { strand, depth, pos }
  })
}

/** Mine and then theirs, and once what both have. But a new item comes before a new paragraph that follows its list. */
function interleaved(roles: Roles, moves: Moves, { mine, theirs }: Record<Side, Strand[]>): Strand[] {
  const found = differencesByKey(mine, theirs, (strand) => strand)
  const strands = found.flatMap(({ from, to, start, end }, index) => {
    const own = ranked(roles, moves, mine.slice(from, to), "mine")
    const both = [...own, ...ranked(roles, moves, theirs.slice(start, end), "theirs")]
    both.sort((a, b) => b.depth - a.depth || a.pos - b.pos)
    return [...mine.slice(found[index - 1]?.to, from), ...both.map(({ strand }) => strand)]
  })
  return [...strands, ...mine.slice(found.at(-1)?.to)]
}

/** Whether the other side has taken an anchor out of its container, or ended a container before its last block. */
function hasLeft({ strands, parentOf }: Lineup, side: Side, anchor: Strand): boolean {
  const [[own], [other]] = [anchor[side], anchor[otherSide(side)]]
  if (!own || !other || anchor.kind === "start") return false
  const before = anchor.kind === "end" ? strands[side].slice(0, strands[side].indexOf(anchor)) : []
  const [last] = before.filter(({ kind }) => kind === "whole").at(-1)?.[otherSide(side)] ?? []
  return parentOf(own) !== parentOf(other) || (last?.pos ?? -1) >= other.end
}

/** The level of a heading. Other strands have none. */
function levelOf({ nodes }: Roles, strand: Strand, side: Side): number | undefined {
  const node = strand[side][0]?.node
  return node && node.type === nodes.heading ? node.attrs.level : undefined
}

/** The heading, at or before an anchor, that a new heading after it is under. */
function sectionOf(roles: Roles, { strands }: Lineup, side: Side, anchor: Strand, strand: Strand): Strand | undefined {
  const level = levelOf(roles, strand, side)
  if (!level) return undefined
  const earlier = strands[side].slice(0, strands[side].indexOf(anchor) + 1)
  return earlier.reverse().find((own) => (levelOf(roles, own, side) ?? level) < level)
}

/** How much of a run goes along with an anchor that the other side has moved. All does, if their container has moved. */
function followingCount(roles: Roles, lineup: Lineup, moves: Moves, side: Side, anchor: Strand, run: Strand[]): number {
  const moved = moves[otherSide(side)]
  if (!moved.has(anchor)) return run.length
  if (hasLeft(lineup, side, anchor)) return 0
  const container = anchor.kind === "start" ? anchor : lineup.parentOf(anchor[side][0] as Placed)
  const stays = (strand: Strand): boolean =>
    !isAttached(roles, strand, side) && !moved.has(sectionOf(roles, lineup, side, anchor, strand) as Strand)
  const index = moved.has(container) ? -1 : run.findIndex(stays)
  return index < 0 ? run.length : index
}

export function mergedOrder(roles: Roles, lineup: Lineup, moves: Moves): Strand[] {
  const { strands } = lineup
  // These follow their anchor wherever it goes, and these stay at the place that it had in the base.
  const [following, staying]: [Runs, Runs] = [new Map(), new Map()]
  const placed = new Set<Strand>()
  for (const side of SIDES) {
    for (const [anchor, run] of runsOf(strands[side], moves, side)) {
      if (run.length === 0) continue
      const count = followingCount(roles, lineup, moves, side, anchor, run)
      obtain(following, anchor, () => ({ mine: [], theirs: [] }))[side] = run.slice(0, count)
      obtain(staying, anchor, () => ({ mine: [], theirs: [] }))[side] = run.slice(count)
      for (const strand of run) placed.add(strand)
    }
  }

  const order = new Set<Strand>()
  function addAfter(runs: Runs, anchor: Strand): void {
    const run = runs.get(anchor)
    if (run) for (const strand of interleaved(roles, moves, run)) add(strand)
  }
  function add(strand: Strand): void {
    if (order.has(strand)) return
    order.add(strand)
    addAfter(following, strand)
  }
  for (const strand of strands.base) {
    if (!placed.has(strand)) add(strand)
    addAfter(staying, strand)
  }
  // Two containers that were moved into each other wait for each other.
  for (const strand of placed) add(strand)
  return [...order]
}
