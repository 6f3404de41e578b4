// How well an earlier text of a file explains another writer's, for a caller who cannot say which one the writer started from.
//
// A text is cut into phrases of three words. The distance from a candidate is the number of phrases that it lacks, since
// the other writer would have had to write those. After a save has changed `a b c` to `a b new c`, a text that still has
// the phrase `a b c` is nearer to the older one, and a text with `b new c` to the save.

import { less } from "../align/counts.ts"
import { type Difference, differencesByKey } from "../align/differences.ts"
import { linesOf, wordsIn } from "../compare/tokens.ts"

/** A word or a row of line ends, with the markers before it. A bullet alone would make any two new items look related. */
const WORD = /[^\p{L}\n]*(?:\p{L}+|\n+|$)/gu
/** How much of the text around a difference is looked at, in characters. */
const CONTEXT = 100
/** A whole line is a phrase too. It costs as much for a candidate to have one more, which the writer may not have seen. */
const COST_OF_LINE = 1.5

/** What a phrase of each length costs. Two words may meet by chance, so they only decide between equals. */
const COST_OF_PHRASE = [
  [3, 1],
  [2, 1 / 16],
] as const

/** How many more of each phrase one text has than another, and how many more lines. */
export interface Shift {
  phrases: { phrase: string; cost: number; count: number }[]
  lines: number
}

/** A formatter may respell any text, so spelling says nothing. The first word gets as many phrases as any other. */
function wordsOf(text: string): string[] {
  const words = text.toLowerCase().match(WORD) ?? []
  return ["^", "^", ...words.map((word) => word.replace(/[\s\\]/g, "").replace(/[*_+-]+/g, "*"))]
}

/** What `news` has more than `olds`. Only the text at their differences is read. */
export function shiftBetween(olds: readonly string[], news: readonly string[], found: readonly Difference[]): Shift {
  const phrases = new Map<string, Shift["phrases"][number]>()
  let lineCount = 0
  function count(before: string, lines: string[], after: string, step: 1 | -1): void {
    const add = (phrase: string, cost: number): unknown =>
      phrases.set(phrase, { phrase, cost, count: (phrases.get(phrase)?.count ?? 0) + step })
    const words = wordsOf(before + lines.join("") + after)
    for (const [length, cost] of COST_OF_PHRASE)
      for (let end = length; end <= words.length; end++) add(words.slice(end - length, end).join(" "), cost)
    for (const line of lines.filter((one) => one.trim())) {
      add(wordsOf(line).join(""), COST_OF_LINE)
      lineCount += step
    }
  }
  for (const { from, to, start, end } of found) {
    // The differences count as made one after another, so a phrase that reaches into two of them counts once.
    const before = news
      .slice(Math.max(0, start - 3), start)
      .join("")
      .slice(-CONTEXT)
    const after = olds
      .slice(to, to + 3)
      .join("")
      .slice(0, CONTEXT)
    count(before, olds.slice(from, to), after, -1)
    count(before, news.slice(start, end), after, 1)
  }
  return { phrases: [...phrases.values()].filter((one) => one.count !== 0), lines: lineCount }
}

/** The distances of a text from the candidates that these shifts lead to, one after another, starting at the text itself. */
export function distancesAlong(shifts: readonly Shift[]): number[] {
  /** How many more of each phrase the text has than the candidate. */
  const surplus = new Map<string, number>()
  let distance = 0
  return shifts.map(({ phrases, lines }) => {
    for (const { phrase, cost, count } of phrases) {
      const old = surplus.get(phrase) ?? 0
      surplus.set(phrase, old - count)
      distance += cost * (Math.max(0, old - count) - Math.max(0, old))
    }
    distance += COST_OF_LINE * lines
    return distance
  })
}

/** Writers share a phrase by chance, so a later candidate has to be nearer by more than this. Its new words would be lost. */
const CHANCE = 1.25
/** An outside change counts as seen if it brings its text this much nearer, as one new word does. */
const CERTAINTY = 2.5

/** The candidates are oldest first. An outside change has the `base` that it was made from. */
export function likeliest<Candidate extends { base?: Candidate | undefined }>(
  candidates: Candidate[],
  distances: Map<Candidate, number>,
): Candidate {
  const distanceOf = (one: Candidate): number => distances.get(one) ?? Number.POSITIVE_INFINITY
  const nearer = (best: Candidate, one: Candidate): Candidate =>
    distanceOf(one) + CHANCE < distanceOf(best) ? one : best
  /** An outside change starts a period. Of equals in one period the oldest wins, and of equal periods the latest. */
  let periods: Candidate[][] = []
  for (const one of candidates) {
    // A writer who has seen an outside change has seen all that came before it.
    if (one.base && distanceOf(one) + CERTAINTY < distanceOf(one.base)) periods = []
    if (one.base || periods.length === 0) periods.push([])
    periods.at(-1)?.push(one)
  }
  const nearest = periods.map((period) => period.reduce(nearer)).reduceRight(nearer)
  // An outside change takes the place of a base that it follows at once, so a document with no edits ends as the last text.
  return candidates.reduce(
    (best, one, index) => (one.base === best && candidates[index - 1] === best ? one : best),
    nearest,
  )
}

/** Whether a text has all the words that a save has added to `base`, and one of them beside the same neighbour. */
export function hasAddition(text: string, saved: string, base: string): boolean {
  const olds = linesOf(base)
  function additionOf(next: string): { words: string[]; phrases: string[] } {
    const news = linesOf(next)
    const found = differencesByKey(olds, news, String)
    const removed = found.flatMap(({ from, to }) => olds.slice(from, to))
    const added = found.flatMap(({ start, end }) => news.slice(start, end))
    return {
      words: less(wordsIn(added.join("")), wordsIn(removed.join(""))),
      phrases: shiftBetween(olds, news, found).phrases.flatMap(({ phrase, count }) => (count > 0 ? phrase : [])),
    }
  }
  const [own, other] = [additionOf(saved), additionOf(text)]
  const sharesPhrase = less(own.phrases, other.phrases).length < own.phrases.length
  return own.words.length > 0 && less(own.words, other.words).length === 0 && sharesPhrase
}
