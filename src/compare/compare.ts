// Which node of one document has become which node of another. Updates, merges, streams and source maps all ask here.
//
// 1. `leaves.ts` matches text blocks, rules and tables by their words, in whatever containers they stand.
// 2. `containers.ts` matches each container with the one that holds its blocks now.
// 3. `words.ts` finds the words that stay in a match of text blocks, and `mapping.ts` makes a position mapping of it all.
//
// Tables, kept blocks and words are looked into only when someone asks. All of the work comes out of one budget.

import type { Node } from "prosemirror-model"
import { type Budget, createBudget } from "./budget.ts"
import type { Equivalence } from "./equivalence.ts"
import { matchContent } from "./leaves.ts"
import { leavesOf, link, type Match, type Matches, Placed } from "./tree.ts"

/**
 * What has happened to a block. A container with no partner is `wrapped` if it is new around old blocks, and `unwrapped` if it
 * has gone and its blocks have not. Whether a block has also moved is in its match.
 */
export type Fate = "kept" | "edited" | "split" | "joined" | "wrapped" | "unwrapped" | "added" | "removed"

export interface Comparison {
  old: Placed
  next: Placed
  budget: Budget
  /** Both take a block of either document. */
  matchOf(block: Placed): Match | undefined
  fateOf(block: Placed): Fate
}

/** The two may be any blocks, as long as they have one equivalence. Several comparisons may share a tree and a budget. */
export function compareTrees(
  old: Placed,
  next: Placed,
  budget: Budget = createBudget(old.node.nodeSize + next.node.nodeSize),
): Comparison {
  const matches: Matches = new Map()
  /** The matches whose content has not been looked at. */
  const unopened = new Set([link(matches, old, next)])

  function matchOf(block: Placed): Match | undefined {
    const { parent } = block
    const around = parent && !matches.has(block) && matchOf(parent)
    if (around && unopened.delete(around))
      for (const match of matchContent(budget, matches, around.olds[0], around.news[0])) unopened.add(match)
    return matches.get(block)
  }

  const isOld = (block: Placed): boolean => block === old || Boolean(block.parent && isOld(block.parent))

  function fateOf(block: Placed): Fate {
    const match = matchOf(block)
    if (!match) {
      if (leavesOf(block).some(matchOf)) return isOld(block) ? "unwrapped" : "wrapped"
      return isOld(block) ? "removed" : "added"
    }
    const { olds, news } = match
    if (olds.length !== news.length) return olds.length === 1 ? "split" : "joined"
    return old.how.differences([olds[0].node], [news[0].node]).length === 0 ? "kept" : "edited"
  }

  return { old, next, budget, matchOf, fateOf }
}

export const compare = (how: Equivalence, old: Node, next: Node): Comparison =>
  compareTrees(new Placed(how, old), new Placed(how, next))
