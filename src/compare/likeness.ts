// How much two blocks have in common, and the best way to pair some old blocks with some new ones.

import type { Node } from "prosemirror-model"
import type { Budget } from "./budget.ts"
import { wordsIn } from "./tokens.ts"
import type { Placed } from "./tree.ts"

/** Two blocks with this much in common are one that was edited. */
export const ALIKE = 0.5

/** What it costs to weigh two blocks, in steps of the budget. */
export const PAIR_COST = 6

export const textOf = (node: Node): string => node.textBetween(0, node.content.size, " ", " ")

export interface Vocabulary {
  words: Set<string>
  weight: number
}

/** A short word says less about which block it is in. It may be `of`, or the number of a row. */
const weightOf = (word: string): number => Math.min(word.length, 4)

/** A block with no words, such as a rule or an image, has its key for one. */
export function vocabularyOf({ how, node }: Placed): Vocabulary {
  const own = wordsIn(textOf(node))
  const words = new Set(own.length > 0 ? own : [how.keyOf(node) || node.type.name])
  return { words, weight: [...words].reduce((sum, word) => sum + weightOf(word), 0) }
}

/** From 0, for no word in common, to 1. It gives 0 as soon as it cannot reach `least`. */
export function likeness(old: Vocabulary, next: Vocabulary, least = 0): number {
  if (old.weight > next.weight) return likeness(next, old, least)
  const mean = (old.weight + next.weight) / 2
  let shared = old.weight
  for (const word of old.words) {
    if (!next.words.has(word)) shared -= weightOf(word)
    if (shared < least * mean) return 0
  }
  return shared / mean
}

export const areAlike = (old: Placed, next: Placed): boolean =>
  old.node.eq(next.node) || likeness(vocabularyOf(old), vocabularyOf(next)) >= ALIKE

/** One can become the other with its content left in place. */
export function canBecome(old: Node, next: Node): boolean {
  if (old.type === next.type || (old.isTextblock && next.isTextblock)) return true
  return (
    !old.isTextblock &&
    old.childCount > 0 &&
    next.childCount > 0 &&
    old.child(0).type === next.child(0).type &&
    next.type.validContent(old.content)
  )
}

/** Pairs, in order, with the highest total. A score of 0 is no pair. It fills a table, as for a longest common subsequence. */
export function bestPairs(
  budget: Budget,
  olds: readonly Placed[],
  news: readonly Placed[],
  scoreOf: (old: Placed, next: Placed) => number,
): [old: Placed, next: Placed][] {
  if (olds.length === 0 || !budget.affords(olds.length * news.length * PAIR_COST)) return []
  const width = news.length + 1
  // The best total from each pair of indexes on.
  const totals = new Float64Array((olds.length + 1) * width)
  const best = (old: number, next: number): number => totals[old * width + next] as number
  function paired(old: number, next: number): number {
    const score = scoreOf(olds[old] as Placed, news[next] as Placed)
    return score > 0 ? score + best(old + 1, next + 1) : -1
  }
  for (let old = olds.length - 1; old >= 0; old--) {
    for (let next = news.length - 1; next >= 0; next--)
      totals[old * width + next] = Math.max(paired(old, next), best(old + 1, next), best(old, next + 1))
  }
  const pairs: [Placed, Placed][] = []
  for (let old = 0, next = 0; old < olds.length && next < news.length; ) {
    if (best(old, next) === paired(old, next)) pairs.push([olds[old++] as Placed, news[next++] as Placed])
    else if (best(old, next) === best(old + 1, next)) old++
    else next++
  }
  return pairs
}

/**
 * The same, also for more blocks than the budget can weigh each against each. It then looks through a window, keeps the
 * first half of the pairs in it, and moves on to the last of those.
 */
export const nearbyPairs: typeof bestPairs = (budget, olds, news, scoreOf) => {
  const size = Math.floor(budget.most() / (PAIR_COST * (olds.length + news.length))) || 1
  if (olds.length * news.length * PAIR_COST <= budget.most()) return bestPairs(budget, olds, news, scoreOf)
  const pairs: [Placed, Placed][] = []
  for (let old = 0, next = 0; old < olds.length && next < news.length; ) {
    const found = bestPairs(budget, olds.slice(old, old + size), news.slice(next, next + size), scoreOf)
    const kept = found.slice(0, Math.ceil(found.length / 2))
    const last = kept.at(-1)
    // With no pair in sight, the longer list probably has blocks that the other lacks.
    const surplus = olds.length - old - (news.length - next)
    old = last ? olds.indexOf(last[0], old) + 1 : old + (surplus >= 0 ? Math.ceil(size / 2) : 0)
    next = last ? news.indexOf(last[1], next) + 1 : next + (surplus <= 0 ? Math.ceil(size / 2) : 0)
    pairs.push(...kept)
  }
  return pairs
}
