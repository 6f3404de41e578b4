// The order of all parts. It is the base's, with what each side has added or moved put after the part that it follows there.
// That part is its anchor. If both sides have moved a part, my place wins.

import { differencesByKey } from "../align/differences.ts"
import { inOrder } from "../compare/order.ts"
import type { Placed } from "../compare/tree.ts"
import type { Roles } from "../host/roles.ts"
import { obtain } from "../memo.ts"
import { otherSide, SIDES, type Side } from "./chunks.ts"
import type { Outline, Part } from "./outline.ts"

export type Moves = Record<Side, Set<Part>>

/** What each side has put after an anchor. */
type Runs = Map<Part, Record<Side, Part[]>>

interface Ranked {
  part: Part
  depth: number
  pos: number
}

const isNew = ({ base }: Part): boolean => base.length === 0

/** The comparison knows which blocks have moved. The edge of a container has if it no longer fits between the others. */
export function movesIn({ parts, hasMoved }: Outline): Moves {
  const places = new Map(parts.base.map((part, index) => [part, index]))
  function movedOn(side: Side): Set<Part> {
    const olds = parts[side].filter((part) => !isNew(part))
    const isSure = (part: Part): boolean => part.kind === "whole" && !part[side].some((block) => hasMoved(side, block))
    const staying = new Set(inOrder(olds, (part) => places.get(part) as number, isSure))
    return new Set(olds.filter((part) => !staying.has(part)))
  }
  return { mine: movedOn("mine"), theirs: movedOn("theirs") }
}

/** The parts that a side decides the place of, by their anchors. Those that the other side has deleted are among them. */
function runsOf(parts: readonly Part[], moves: Moves, side: Side): Map<Part, Part[]> {
  const runs = new Map<Part, Part[]>()
  let run: Part[] = []
  let additions = run
  for (const part of parts) {
    if (isNew(part) || part[otherSide(side)].length === 0) additions.push(part)
    else if (!moves[side].has(part)) run = additions = obtain(runs, part, () => [])
    else if (side === "theirs" && moves.mine.has(part)) additions = obtain(runs, part, () => [])
    else {
      run.push(part)
      additions = run
    }
  }
  return runs
}

/** Whether a part belongs with what it follows. A heading, an old block or a new container starts something else. */
const isAttached = ({ nodes }: Roles, part: Part, side: Side): boolean =>
  part.kind === "end" || (isNew(part) && part.kind === "whole" && part[side][0]?.node.type !== nodes.heading)

/** For each part, how deep the run still is in the containers of its anchor, and how far it has come in the base. */
function ranked(roles: Roles, moves: Moves, run: readonly Part[], side: Side): Ranked[] {
  let [depth, pos] = [Number.MAX_SAFE_INTEGER, -1]
  return run.map((part) => {
    const old = moves[side].has(part) ? undefined : part.base[0]
    if (part.kind !== "end") depth = Math.min(depth, (part[side][0] as Placed).depth)
    if (!isAttached(roles, part, side)) pos = Math.max(pos, old?.pos ?? Number.MAX_SAFE_INTEGER)
    return { part, depth, pos }
  })
}

/** Mine and then theirs, and once what both have. But a new item comes before a new paragraph that follows its list. */
function interleaved(roles: Roles, moves: Moves, { mine, theirs }: Record<Side, Part[]>): Part[] {
  const found = differencesByKey(mine, theirs, (part) => part)
  const parts = found.flatMap(({ from, to, start, end }, index) => {
    const own = ranked(roles, moves, mine.slice(from, to), "mine")
    const both = [...own, ...ranked(roles, moves, theirs.slice(start, end), "theirs")]
    both.sort((a, b) => b.depth - a.depth || a.pos - b.pos)
    return [...mine.slice(found[index - 1]?.to, from), ...both.map(({ part }) => part)]
  })
  return [...parts, ...mine.slice(found.at(-1)?.to)]
}

/** Whether the other side has taken an anchor out of its container, or ended a container before its last block. */
function hasLeft({ parts, parentOf }: Outline, side: Side, anchor: Part): boolean {
  const [[own], [other]] = [anchor[side], anchor[otherSide(side)]]
  if (!own || !other || anchor.kind === "start") return false
  const before = anchor.kind === "end" ? parts[side].slice(0, parts[side].indexOf(anchor)) : []
  const [last] = before.filter(({ kind }) => kind === "whole").at(-1)?.[otherSide(side)] ?? []
  return parentOf(own) !== parentOf(other) || (last?.pos ?? -1) >= other.end
}

/** How much of a run goes along with an anchor that the other side has moved. All does, if their container has moved. */
function followingCount(roles: Roles, outline: Outline, moves: Moves, side: Side, anchor: Part, run: Part[]): number {
  const moved = moves[otherSide(side)]
  if (!moved.has(anchor)) return run.length
  if (hasLeft(outline, side, anchor)) return 0
  const container = anchor.kind === "start" ? anchor : outline.parentOf(anchor[side][0] as Placed)
  const index = moved.has(container) ? -1 : run.findIndex((part) => !isAttached(roles, part, side))
  return index < 0 ? run.length : index
}

export function mergedOrder(roles: Roles, outline: Outline, moves: Moves): Part[] {
  const { parts } = outline
  // These follow their anchor wherever it goes, and these stay at the place that it had in the base.
  const [following, staying]: [Runs, Runs] = [new Map(), new Map()]
  const placed = new Set<Part>()
  for (const side of SIDES) {
    for (const [anchor, run] of runsOf(parts[side], moves, side)) {
      if (run.length === 0) continue
      const count = followingCount(roles, outline, moves, side, anchor, run)
      obtain(following, anchor, () => ({ mine: [], theirs: [] }))[side] = run.slice(0, count)
      obtain(staying, anchor, () => ({ mine: [], theirs: [] }))[side] = run.slice(count)
      for (const part of run) placed.add(part)
    }
  }

  const order = new Set<Part>()
  function addAfter(runs: Runs, anchor: Part): void {
    const run = runs.get(anchor)
    if (run) for (const part of interleaved(roles, moves, run)) add(part)
  }
  function add(part: Part): void {
    if (order.has(part)) return
    order.add(part)
    addAfter(following, part)
  }
  for (const part of parts.base) {
    if (!placed.has(part)) add(part)
    addAfter(staying, part)
  }
  // Two containers that were moved into each other wait for each other.
  for (const part of placed) add(part)
  return [...order]
}
