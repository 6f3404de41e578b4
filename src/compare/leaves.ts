// Which leaf has become which, whatever containers they are in. The surest evidence is used first:
//
// 1. Equal siblings are kept. What lies between them is a stretch, of which only the leaves are looked at.
// 2. A text that each document has once is one leaf, wherever it stands. A repeated text goes with the leaf before it.
// 3. Between those, leaves that are alike are paired in order. Then they are looked for in all other stretches.
// 4. A leaf beside a pair may be a piece of a split or a join.
// 5. What is left is paired in order, however unlike, if the two could be siblings. It has been rewritten.

import { countEach } from "../align/counts.ts"
import { type Difference, differencesByKey } from "../align/differences.ts"
import { isEmpty } from "../host/structure.ts"
import { obtain } from "../memo.ts"
import type { Budget } from "./budget.ts"
import { couldBeSiblings, matchContainers } from "./containers.ts"
import { commonIndexes } from "./diff.ts"
import {
  ALIKE,
  bestPairs,
  canBecome,
  likeness,
  nearbyPairs,
  PAIR_COST,
  textOf,
  type Vocabulary,
  vocabularyOf,
} from "./likeness.ts"
import { matchPieces } from "./splits.ts"
import { leavesOf, link, type Match, type Matches, nodesIn, type Placed } from "./tree.ts"

/** Neighbouring leaves of the old document, and those that stand in their place. */
interface Stretch {
  olds: Placed[]
  news: Placed[]
}

interface Matching {
  budget: Budget
  matches: Matches
  /** The matches of leaves and of kept siblings. */
  found: Match[]
  vocabularies: Map<Placed, Vocabulary>
}

function pair({ matches, found }: Matching, old: Placed, next: Placed, isMoved = false): void {
  found.push(link(matches, old, next, isMoved))
}

const isOneForOne = ({ from, to, start, end }: Difference): boolean => to - from === 1 && end - start === 1

/** Each takes in the repeated blocks after it. When two sections swap places, a `TBD` under each only seems to stay. */
function withRepeats(found: readonly Difference[], olds: readonly Placed[]): readonly Difference[] {
  if (found.length <= 1 && found.every(isOneForOne)) return found
  const texts = olds.map(({ node }) => node.textContent)
  const counts = countEach(texts)
  const widened: Difference[] = []
  for (const [index, difference] of found.entries()) {
    let { to, end } = difference
    for (; to < (found[index + 1]?.from ?? olds.length) && counts.get(texts[to] as string) !== 1; to++) end++
    const first = widened.at(-1)?.to === difference.from ? (widened.pop() as Difference) : difference
    widened.push({ ...first, to, end })
  }
  return widened
}

function stretchesIn(matching: Matching, { how, children: olds }: Placed, { children: news }: Placed): Stretch[] {
  const found = withRepeats(how.differences(nodesIn(olds), nodesIn(news)), olds)
  for (const [old, next] of commonIndexes(found, olds.length)) pair(matching, olds[old] as Placed, news[next] as Placed)
  return found.flatMap((difference) => {
    const { from, to, start, end } = difference
    const [old, next] = [olds[from] as Placed, news[start] as Placed]
    // Most of a long list with one edit is equal siblings too.
    if (isOneForOne(difference) && !old.isLeaf && !next.isLeaf && old.node.type === next.node.type)
      return stretchesIn(matching, old, next)
    return { olds: olds.slice(from, to).flatMap(leavesOf), news: news.slice(start, end).flatMap(leavesOf) }
  })
}

const unmatchedIn = ({ matches }: Matching, stretches: readonly Stretch[]): Stretch => ({
  olds: stretches.flatMap(({ olds }) => olds).filter((leaf) => !matches.has(leaf)),
  news: stretches.flatMap(({ news }) => news).filter((leaf) => !matches.has(leaf)),
})

const textKeyOf = ({ how, node }: Placed): string => textOf(node).trim() || how.keyOf(node)

/** Pairs leaves of one text as moved. Those that turn out to be in order are told apart later. */
function pairEqual(matching: Matching, leaves: Stretch, copies: "unique" | "any"): void {
  const byText = new Map<string, Stretch>()
  for (const side of ["olds", "news"] as const) {
    for (const leaf of leaves[side]) {
      obtain(byText, textKeyOf(leaf), () => ({ olds: [], news: [] }))[side].push(leaf)
    }
  }
  for (const { olds, news } of byText.values()) {
    for (const [index, old] of copies === "any" || olds.length * news.length === 1 ? olds.entries() : []) {
      const next = news[index]
      if (next && !isEmpty(old.node) && canBecome(old.node, next.node)) pair(matching, old, next, true)
    }
  }
}

/** Pairs equal leaves that follow the two leaves of a pair. */
function pairFollowers(matching: Matching, stretches: readonly Stretch[]): void {
  const { matches } = matching
  const followers = new Map(stretches.flatMap(({ news }) => news.map((leaf, index) => [leaf, news[index + 1]])))
  for (const { olds } of stretches) {
    for (const [index, old] of olds.entries()) {
      const above = matches.get(olds[index - 1] as Placed)
      const next = above && followers.get(above.news[0])
      if (!next || matches.has(old) || matches.has(next) || !canBecome(old.node, next.node)) continue
      if (textKeyOf(old) === textKeyOf(next)) pair(matching, old, next, true)
    }
  }
}

/** The parts of a stretch between its pairs that are in order. */
function gapsIn({ matches }: Matching, { olds, news }: Stretch): Stretch[] {
  const found = differencesByKey(olds, news, (leaf) => matches.get(leaf) ?? leaf)
  for (const [old] of commonIndexes(found, olds.length)) (matches.get(olds[old] as Placed) as Match).isMoved = false
  return found.map(({ from, to, start, end }) => ({ olds: olds.slice(from, to), news: news.slice(start, end) }))
}

/** Of two pairs that are as alike, one whose type and depth have stayed is the better. */
function scoreOf({ vocabularies }: Matching, old: Placed, next: Placed, least: number): number {
  const shared = likeness(obtain(vocabularies, old, vocabularyOf), obtain(vocabularies, next, vocabularyOf), least)
  if (shared < least || !canBecome(old.node, next.node)) return 0
  return shared + (1 + Number(old.node.type === next.node.type) + Number(old.depth === next.depth)) / 100
}

/** Gives what is left between the new pairs. */
function pairInOrder(
  matching: Matching,
  gap: Stretch,
  pairsOf: typeof bestPairs,
  score: (old: Placed, next: Placed) => number,
): Stretch[] {
  const { olds, news } = unmatchedIn(matching, [gap])
  for (const [old, next] of pairsOf(matching.budget, olds, news, score)) pair(matching, old, next)
  return gapsIn(matching, { olds, news })
}

function pairMoved(matching: Matching, { olds, news }: Stretch): void {
  if (!matching.budget.affords(olds.length * news.length * PAIR_COST)) return
  const candidates = olds.flatMap((old) =>
    news.flatMap((next) => {
      const score = old.node.type === next.node.type && !isEmpty(old.node) && scoreOf(matching, old, next, ALIKE)
      return score ? { old, next, score } : []
    }),
  )
  for (const { old, next } of candidates.sort((a, b) => b.score - a.score))
    if (!matching.matches.has(old) && !matching.matches.has(next)) pair(matching, old, next, true)
}

/** Matches the leaves and containers in two nodes that are partners. It gives the matches that it has not looked into. */
export function matchContent(budget: Budget, matches: Matches, old: Placed, next: Placed): Match[] {
  const matching: Matching = { budget, matches, found: [], vocabularies: new Map() }
  const stretches = stretchesIn(matching, old, next)
  function matchAround(): void {
    for (const stretch of stretches)
      for (const side of ["news", "olds"] as const) matchPieces(matches, stretch[side], side)
    matchContainers(matches, matching.found)
  }

  // The usual edit is of one leaf, which needs no look at its words.
  const { olds, news } = unmatchedIn(matching, stretches)
  const [one, other] = [olds[0], news[0]]
  if (one && other && stretches.length * olds.length * news.length === 1 && one.node.type === other.node.type) {
    if (couldBeSiblings(matches, one, other)) pair(matching, one, other)
  }
  pairEqual(matching, unmatchedIn(matching, stretches), "unique")
  pairFollowers(matching, stretches)
  const gaps = stretches
    .flatMap((stretch) => gapsIn(matching, stretch))
    .flatMap((gap) => pairInOrder(matching, gap, nearbyPairs, (old, next) => scoreOf(matching, old, next, ALIKE)))
  pairEqual(matching, unmatchedIn(matching, gaps), "any")
  pairMoved(matching, unmatchedIn(matching, gaps))
  const rest = gaps.flatMap((gap) => gapsIn(matching, gap))
  matchAround()
  const rewritten = (old: Placed, next: Placed): number =>
    couldBeSiblings(matches, old, next) ? scoreOf(matching, old, next, 0) : 0
  for (const gap of rest) pairInOrder(matching, gap, bestPairs, rewritten)
  matchAround()
  return matching.found
}
