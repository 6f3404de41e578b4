// Where two lists of tokens differ.

import { diffArrays } from "diff"
import type { Difference } from "../align/differences.ts"
import type { Budget } from "./budget.ts"
import { isBlank } from "./tokens.ts"

function countMissing(tokens: readonly string[], others: readonly string[]): number {
  const known = new Set(others)
  return tokens.filter((token) => !known.has(token)).length
}

/** The fewest differences within a range. If the budget cannot find them, all between the equal ends is one. */
function fewest(budget: Budget, olds: readonly string[], news: readonly string[], range: Difference): Difference[] {
  let { from, to, start, end } = range
  for (; from < to && start < end && olds[from] === news[start]; from++) start++
  for (; from < to && start < end && olds[to - 1] === news[end - 1]; to--) end--
  if (from === to || start === end) return from < to || start < end ? [{ from, to, start, end }] : []

  // Myers' algorithm takes half the square of the number of edits.
  const maxEditLength = Math.floor(Math.sqrt(2 * budget.most()))
  const [own, others] = [olds.slice(from, to), news.slice(start, end)]
  // Each token that only one list has is an edit, so most rewritten texts can be told at no cost.
  if (countMissing(own, others) + countMissing(others, own) > maxEditLength) return [{ from, to, start, end }]
  const parts = diffArrays(own, others, { maxEditLength })
  const edits = parts?.reduce((sum, { added, removed, count }) => sum + (added || removed ? count : 0), 0)
  budget.spend((edits ?? maxEditLength) ** 2 / 2)
  if (!parts) return [{ from, to, start, end }]

  const found: Difference[] = []
  for (const { added, removed, count } of parts) {
    const next = { from, to: added ? from : from + count, start, end: removed ? start : start + count }
    const last = found.at(-1)
    if (added || removed) {
      if (last?.to === from && last.end === start) Object.assign(last, { to: next.to, end: next.end })
      else found.push(next)
    }
    from = next.to
    start = next.end
  }
  return found
}

/** The indexes in both lists of the items that no difference has. `count` is the length of the old list. */
export function commonIndexes(found: readonly Difference[], count: number): [old: number, next: number][] {
  const pairs: [number, number][] = []
  let [old, next] = [0, 0]
  for (const { from, to, end } of [...found, { from: count, to: 0, end: 0 }]) {
    while (old < from) pairs.push([old++, next++])
    old = to
    next = end
  }
  return pairs
}

/** The indexes of each sentence or line, less the white space after it. */
function sentencesIn(tokens: readonly string[]): { from: number; to: number; text: string }[] {
  const sentences: { from: number; to: number; text: string }[] = []
  let from = 0
  for (const [to, token] of [...tokens, "\n"].entries()) {
    if (!token.includes("\n") && !(isBlank(token) && /\p{Sentence_Terminal}/u.test(tokens[to - 1] ?? ""))) continue
    if (from < to) sentences.push({ from, to, text: tokens.slice(from, to).join("\0") })
    from = to + 1
  }
  return sentences
}

/** Equal sentences and lines are matched first. Two that change places would otherwise look like a few changed words. */
export function tokenDifferences(budget: Budget, olds: readonly string[], news: readonly string[]): Difference[] {
  const [before, after] = [sentencesIn(olds), sentencesIn(news)]
  const textsOf = (sentences: typeof before): string[] => sentences.map(({ text }) => text)
  const all = { from: 0, to: before.length, start: 0, end: after.length }
  const equal = commonIndexes(fewest(budget, textsOf(before), textsOf(after), all), before.length)
  return [...equal, [-1, -1] as const].flatMap(([old, next], index) => {
    const [lastOld = -1, lastNew = -1] = equal[index - 1] ?? []
    return fewest(budget, olds, news, {
      from: before[lastOld]?.to ?? 0,
      to: before[old]?.from ?? olds.length,
      start: after[lastNew]?.to ?? 0,
      end: after[next]?.from ?? news.length,
    })
  })
}
