// Which of some old blocks have become which of the new ones.

import type { Node } from "prosemirror-model"

/** One can become the other with its content left in place. */
function canBecome(old: Node, next: Node): boolean {
  if (old.type === next.type || (old.isTextblock && next.isTextblock)) return true
  return (
    !old.isTextblock &&
    old.childCount > 0 &&
    next.childCount > 0 &&
    old.child(0).type === next.child(0).type &&
    next.type.validContent(old.content)
  )
}

const wordsOf = (node: Node): Set<string> =>
  new Set(node.textBetween(0, node.content.size, " ").match(/[\p{L}\p{N}]+/gu))

function likeness(old: ReadonlySet<string>, next: ReadonlySet<string>): number {
  let shared = 0
  for (const word of old) if (next.has(word)) shared++
  return (2 * shared) / Math.max(1, old.size + next.size)
}

/** Two blocks with this much in common are one that was edited. */
const ALIKE = 0.5

export const areAlike = (old: Node, next: Node): boolean =>
  old.eq(next) || (canBecome(old, next) && likeness(wordsOf(old), wordsOf(next)) >= ALIKE)

/** With more pairs than this to weigh, only blocks that are alike and have the same index are paired. */
const MAX_PAIRS = 10_000

/** Pairs of indexes, in order, with as many words in common as can be. It fills a table, as for a longest common subsequence. */
export function pairUp(olds: readonly Node[], news: readonly Node[]): [old: number, next: number][] {
  const fits = (old: number, next: number): boolean => canBecome(olds[old] as Node, news[next] as Node)
  const count = olds.length * news.length
  if (count <= 1) return count === 1 && fits(0, 0) ? [[0, 0]] : []
  if (count > MAX_PAIRS)
    return olds
      .slice(0, news.length)
      .flatMap((old, index) => (areAlike(old, news[index] as Node) ? [[index, index] as [number, number]] : []))

  const [oldWords, newWords] = [olds.map(wordsOf), news.map(wordsOf)]
  const width = news.length + 1
  // The best total from each pair of indexes on.
  const totals = new Float64Array((olds.length + 1) * width)
  const best = (old: number, next: number): number => totals[old * width + next] as number
  /** How much of each block a container among the others has. */
  const nested = (own: Set<string>[], nodes: readonly Node[], others: Set<string>[]): number[] =>
    own.map((words) =>
      Math.max(0, ...others.map((other, index) => (nodes[index]?.isTextblock ? 0 : likeness(words, other)))),
    )
  const [sunk, lifted] = [nested(oldWords, news, newWords), nested(newWords, olds, oldWords)]
  function paired(old: number, next: number): number {
    const own = likeness(oldWords[old] as Set<string>, newWords[next] as Set<string>)
    // A text block whose words have gone into a container, or come out of one, has moved.
    const hasMoved =
      olds[old]?.isTextblock && own < ALIKE && Math.max(sunk[old] as number, lifted[next] as number) >= ALIKE
    if (hasMoved || !fits(old, next)) return -1
    const bonus = olds[old]?.type === news[next]?.type ? 0.02 : 0.01
    return best(old + 1, next + 1) + bonus + own
  }
  for (let old = olds.length - 1; old >= 0; old--) {
    for (let next = news.length - 1; next >= 0; next--)
      totals[old * width + next] = Math.max(paired(old, next), best(old + 1, next), best(old, next + 1))
  }
  const pairs: [number, number][] = []
  for (let old = 0, next = 0; old < olds.length && next < news.length; ) {
    if (best(old, next) === paired(old, next)) pairs.push([old++, next++])
    else if (best(old, next) === best(old + 1, next)) old++
    else next++
  }
  return pairs
}
