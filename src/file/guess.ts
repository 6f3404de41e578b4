// Choosing a base among the candidates. Too old a base may double words and too new a one loses them, so a doubt goes to the older.

import { less } from "../align/counts.ts"
import { linesOf, wordsIn } from "../compare/tokens.ts"
import { lineDifferences } from "./deltas.ts"
import { shiftBetween } from "./distance.ts"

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
    const found = lineDifferences(olds, news)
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
