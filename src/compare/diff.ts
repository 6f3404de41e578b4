// Where two lists of tokens differ.

import type { Difference } from "../align/differences.ts"
import { fewestDifferences } from "../align/fewest.ts"
import type { Budget } from "./budget.ts"
import { isBlank } from "./tokens.ts"

/** The fewest differences within a range. If the budget cannot find them, all between the equal ends is one. */
function fewest(budget: Budget, olds: readonly string[], news: readonly string[], range: Difference): Difference[] {
  let { from, to, start, end } = range
  for (; from < to && start < end && olds[from] === news[start]; from++) start++
  for (; from < to && start < end && olds[to - 1] === news[end - 1]; to--) end--
  if (from === to || start === end) return from < to || start < end ? [{ from, to, start, end }] : []

  // The search takes half the square of the number of edits.
  const most = Math.floor(Math.sqrt(2 * budget.most()))
  const found = fewestDifferences(olds.slice(from, to), news.slice(start, end), most)
  const edits = found?.reduce((sum, one) => sum + one.to - one.from + one.end - one.start, 0) ?? most
  budget.spend(edits ** 2 / 2)
  if (!found) return [{ from, to, start, end }]
  return found.map((one) => ({
    from: from + one.from,
    to: from + one.to,
    start: start + one.start,
    end: start + one.end,
  }))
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
export function sentencesIn(tokens: readonly string[]): { from: number; to: number; text: string }[] {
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
