// A moved block looks like one that was deleted and one that was inserted. This finds the two, and merges the block with
// what the other side has made of it, so that an edit goes along.

import type { Node } from "prosemirror-model"
import type { Side, Versions } from "../../align/chunks.ts"
import { type Alignment, align } from "./alignment.ts"
import { areAlike } from "./pairs.ts"
import type { Merge } from "./session.ts"

/** Among more new blocks than this, only equal ones are looked for. */
const MAX_CANDIDATES = 50

type MergeBlock = (merge: Merge, base: Node, mine: Node | undefined, theirs: Node | undefined) => Node[]

/** For each block of the base that a side lacks in its place, the new block that it has become. */
function movedIn({ keyOf }: Merge, base: readonly Node[], { partners, inserted }: Alignment): (Node | undefined)[] {
  const candidates = new Map(inserted.flat().map((node) => [keyOf(node), node]))
  function take(old: Node): Node | undefined {
    const isEdited = (next: Node): boolean => next.type === old.type && !next.isLeaf && areAlike(old, next)
    const found =
      candidates.get(keyOf(old)) ??
      (candidates.size <= MAX_CANDIDATES ? [...candidates.values()].find(isEdited) : undefined)
    if (found) candidates.delete(keyOf(found))
    return found
  }
  return base.map((old, index) => (partners[index] || candidates.size === 0 ? undefined : take(old)))
}

/** The lists with each moved block merged at its new place, and gone from the base and the other side. My place wins over theirs. */
export function withMovesMerged(
  merge: Merge,
  lists: Versions<readonly Node[]>,
  mergeBlock: MergeBlock,
): Versions<readonly Node[]> {
  const { base } = lists
  const aligned = { mine: align(merge, base, lists.mine), theirs: align(merge, base, lists.theirs) }
  const moved = { mine: movedIn(merge, base, aligned.mine), theirs: movedIn(merge, base, aligned.theirs) }
  const replacements = { mine: new Map<Node, Node[]>(), theirs: new Map<Node, Node[]>() }
  const merged = new Set<number>()

  for (const [index, old] of base.entries()) {
    const [mover, other]: [Side, Side] = moved.mine[index] ? ["mine", "theirs"] : ["theirs", "mine"]
    const copy = moved[mover][index]
    if (!copy) continue
    const versionOn = (side: Side): Node | undefined => moved[side][index] ?? aligned[side].partners[index]
    const isStaying = aligned[other].partners[index] !== undefined
    // What the other side has added after the block goes along, unless it starts a section of its own.
    const after = isStaying ? (aligned[other].inserted[index + 1] ?? []) : []
    const isOwnSection = after[0]?.type === merge.roles.nodes.heading
    const added = isOwnSection ? [] : after.filter((node) => !moved[other].includes(node))
    const counterpart = versionOn(other)
    if (added.length === 0 && isStaying && counterpart?.eq(old)) continue
    merged.add(index)
    replacements[mover].set(copy, [...mergeBlock(merge, old, versionOn("mine"), versionOn("theirs")), ...added])
    for (const node of [counterpart ?? [], added].flat()) replacements[other].set(node, [])
  }
  const replacedOn = (side: Side): Node[] => lists[side].flatMap((node) => replacements[side].get(node) ?? node)
  return { base: base.filter((_, index) => !merged.has(index)), mine: replacedOn("mine"), theirs: replacedOn("theirs") }
}
