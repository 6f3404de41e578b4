// A block that is unlike the old one in its place counts as that one rewritten. The other side's edit follows such a guess only
// if no other new block has more of the old one's words.

import { ALIKE, areAlike, likeness, PAIR_COST, type Vocabulary, vocabularyOf } from "../../compare/likeness.ts"
import { leavesOf } from "../../compare/tree.ts"
import { obtain } from "../../memo.ts"
import { mapVersions, SIDES, type Side } from "../chunks.ts"
import { changedOne } from "../keys.ts"
import type { Merge } from "../session.ts"
import type { Lineup, Strand } from "./lineup.ts"

/** Gives the test for a strand that both sides have changed, and that may not be one block. */
export function doubtFinder({ budget, equivalence }: Merge, lineup: Lineup): (strand: Strand) => boolean {
  const rivals = new Map<Side, Vocabulary[]>()
  const newBlocksOn = (side: Side): Vocabulary[] =>
    lineup.strands[side].flatMap(({ kind, base: [old], [side]: own }) =>
      kind !== "whole" || own.some((block) => old && areAlike(old, block))
        ? []
        : own.flatMap(leavesOf).map(vocabularyOf),
    )

  return (strand) => {
    const { base, mine, theirs } = mapVersions(strand, ([only, more]) => (more ? undefined : only))
    if (!base || !mine || !theirs || base.node.eq(mine.node) || base.node.eq(theirs.node)) return false
    const blocks = { base, mine, theirs }
    if (changedOne(blocks, ({ node }) => equivalence.keyOf(node))) return false
    const words = mapVersions(blocks, vocabularyOf)
    return SIDES.some((side) => {
      const shared = likeness(words.base, words[side])
      if (shared >= ALIKE) return false
      const others = obtain(rivals, side, newBlocksOn)
      return !budget.affords(others.length * PAIR_COST) || others.some((other) => likeness(words.base, other) > shared)
    })
  }
}
