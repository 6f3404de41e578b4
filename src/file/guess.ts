// Choosing a base among the candidates. Too old a base may double words and too new a one loses them, so a doubt goes to the one
// that loses fewest of the person's.

import { areAmong, less } from "../align/counts.ts"
import { linesOf, wordsIn } from "../compare/tokens.ts"
import { lineDifferences } from "./deltas.ts"
import { type Fit, shiftBetween } from "./distance.ts"

/** Writers share a phrase by chance, so candidates whose distances differ by no more than this fit equally well. */
const CHANCE = 2
/** An outside change counts as seen if a text has new words of it, and they bring it this much nearer, as one word does. */
const CERTAINTY = 2.5

interface Candidate {
  /** For an outside change, the text that it was made from. */
  base?: Candidate | undefined
}

/** From the fits after and before a change. A text that has only some of its words may share those by chance. */
const hasSeen = (after: Fit, before: Fit): boolean =>
  after.distance + CERTAINTY < before.distance && after.dropped <= before.dropped

/** The index of the latest outside change that the writer has seen, and with it all that came before. */
function lastSeen(candidates: Candidate[], fits: ReadonlyMap<Candidate, Fit>): number {
  let [seen, fewest] = [0, Number.POSITIVE_INFINITY]
  for (const [index, one] of candidates.entries()) {
    const [own, before] = [fits.get(one) as Fit, one.base && fits.get(one.base)]
    if (before && own.written < fewest && hasSeen(own, before)) seen = index
    fewest = Math.min(fewest, own.written)
  }
  return seen
}

/** The candidates are oldest first. */
export function likeliest<Own extends Candidate>(candidates: Own[], fits: ReadonlyMap<Own, Fit>): Own {
  const fitOf = (one: Own): Fit => fits.get(one) as Fit
  function safer(later: Own, earlier: Own): Own {
    const [own, other] = [fitOf(later), fitOf(earlier)]
    return (own.lost - other.lost || own.distance - other.distance) > 0 ? earlier : later
  }
  const possible = candidates.slice(lastSeen(candidates, fits))
  const least = Math.min(...possible.map((one) => fitOf(one).distance))
  const safest = possible.filter((one) => fitOf(one).distance <= least + CHANCE).reduceRight(safer)
  // If only outside changes have followed, each made from the one before, the writer may be taking its own back. So a document
  // with no edits ends as the last text. Otherwise the writer is slow, and what others have written meanwhile stays too.
  const [since, last] = [candidates.slice(candidates.indexOf(safest)), candidates.at(-1) as Own]
  const isChain = since.slice(1).every((one, index) => one.base === since[index])
  return isChain && fitOf(last).lost <= fitOf(safest).lost ? last : safest
}

/** The new words of a text, and the phrases that it has gained and lost. */
type Change = Record<"words" | "gained" | "lost", string[]>

function changeBetween(base: string, next: string): Change {
  const [olds, news] = [linesOf(base), linesOf(next)]
  const found = lineDifferences(olds, news)
  const removed = found.flatMap(({ from, to }) => olds.slice(from, to))
  const added = found.flatMap(({ start, end }) => news.slice(start, end))
  const phrases = shiftBetween(olds, news, found).filter(({ cost }) => cost > 0)
  return {
    words: less(wordsIn(added.join("")), wordsIn(removed.join(""))),
    gained: phrases.flatMap(({ phrase, count }) => (count > 0 ? phrase : [])),
    lost: phrases.flatMap(({ phrase, count }) => (count < 0 ? phrase : [])),
  }
}

const overlap = (own: string[], others: string[]): boolean => less(own, others).length < own.length

/** Whether a text has a word that a save has added to `base`, and a phrase of that save's. */
export function hasTrace(text: string, saved: string, base: string): boolean {
  const [own, other] = [changeBetween(base, saved), changeBetween(base, text)]
  return overlap(own.words, other.words) && overlap(own.gained, other.gained)
}

/** The same for all the words that it has added. A save with no new word shows in a phrase that it has ended. */
export function hasChange(text: string, saved: string, base: string): boolean {
  const [own, other] = [changeBetween(base, saved), changeBetween(base, text)]
  if (own.words.length === 0) return overlap(own.lost, other.lost)
  return areAmong(own.words, other.words) && overlap(own.gained, other.gained)
}

/** Whether all that a text adds to `base` is another copy of phrases that are in there. */
export function onlyRepeats(text: string, base: string): boolean {
  const { words, gained } = changeBetween(base, text)
  if (words.length === 0 || !words.every((word) => base.includes(word))) return false
  const known = new Set(changeBetween("", base).gained)
  return gained.every((phrase) => known.has(phrase))
}
