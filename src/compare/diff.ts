// Where two lists of tokens differ.

import type { Difference } from "../align/differences.ts"
import { fewestDifferences } from "../align/fewest.ts"
import type { Budget } from "./budget.ts"
import { hasWord, isBlank } from "./tokens.ts"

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

/** Whether a part of a text ends at a token. */
type IsEnd = (token: string, previous: string) => boolean

const isLineEnd: IsEnd = (token) => token.includes("\n")

const isSentenceEnd: IsEnd = (token, previous) =>
  isLineEnd(token, previous) || (isBlank(token) && /\p{Sentence_Terminal}/u.test(previous))

interface Part {
  from: number
  to: number
}

/** The indexes of each part of a range, less the white space after it. */
function partsIn(tokens: readonly string[], isEnd: IsEnd, start: number, end: number): Part[] {
  const parts: Part[] = []
  for (let from = start, to = start; to <= end; to++) {
    if (to < end && !isEnd(tokens[to] as string, tokens[to - 1] ?? "")) continue
    if (from < to) parts.push({ from, to })
    from = to + 1
  }
  return parts
}

const textsOf = (tokens: readonly string[], parts: readonly Part[]): string[] =>
  parts.map(({ from, to }) => tokens.slice(from, to).join("\0"))

/** A line end ends a sentence too. */
export const sentencesIn = (tokens: readonly string[]): Part[] => partsIn(tokens, isSentenceEnd, 0, tokens.length)

/** Equal lines are matched first, and then equal sentences. Two that change places would otherwise look like a few changed words. */
export function tokenDifferences(budget: Budget, olds: readonly string[], news: readonly string[]): Difference[] {
  function aroundEqualParts(isEnd: IsEnd, { from, to, start, end }: Difference): Difference[] {
    const [before, after] = [partsIn(olds, isEnd, from, to), partsIn(news, isEnd, start, end)]
    if (before.length < 2 && after.length < 2) return [{ from, to, start, end }]
    const all = { from: 0, to: before.length, start: 0, end: after.length }
    const equal = commonIndexes(fewest(budget, textsOf(olds, before), textsOf(news, after), all), before.length)
    return [...equal, [-1, -1] as const].map(([old, next], index) => {
      const [lastOld = -1, lastNew = -1] = equal[index - 1] ?? []
      return {
        from: before[lastOld]?.to ?? from,
        to: before[old]?.from ?? to,
        start: after[lastNew]?.to ?? start,
        end: after[next]?.from ?? end,
      }
    })
  }
  return aroundEqualParts(isLineEnd, { from: 0, to: olds.length, start: 0, end: news.length })
    .flatMap((range) => aroundEqualParts(isSentenceEnd, range))
    .flatMap((range) => fewest(budget, olds, news, range))
}

export type Differ = typeof tokenDifferences

/** Matches the tokens that pass a test first, and has another differ compare what lies between them. */
const preferring =
  (test: (token: string) => boolean, rest: Differ): Differ =>
  (budget, olds, news) => {
    const [before = [], after = []] = [olds, news].map((tokens) =>
      tokens.flatMap((token, index) => (test(token) ? index : [])),
    )
    const found = tokenDifferences(budget, olds.filter(test), news.filter(test))
    let [from, start] = [0, 0]
    return [...commonIndexes(found, before.length), [-1, -1] as const].flatMap(([old, next]) => {
      const [left, top, to, end] = [from, start, before[old] ?? olds.length, after[next] ?? news.length]
      ;[from, start] = [to + 1, end + 1]
      const [gone, come] = [olds.slice(left, to), news.slice(top, end)]
      const isSame = gone.length === come.length && gone.every((token, index) => token === come[index])
      const own = isSame ? [] : rest(budget, gone, come)
      return own.map((one) => ({
        from: left + one.from,
        to: left + one.to,
        start: top + one.start,
        end: top + one.end,
      }))
    })
  }

/** Two texts may share a token of no more characters than this by chance. */
export const SHORT_WORD = 4

/** It takes more edits, but never gives up a word to keep two spaces, or a long word to keep `of the`. */
export const wordDifferences: Differ = (...args) =>
  preferring((token) => token.length > SHORT_WORD, preferring(hasWord, tokenDifferences))(...args)
