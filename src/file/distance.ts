// How well an earlier text of a file explains another writer's, for a caller who cannot say which one the writer started from.
//
// A text is cut into phrases of three words. The distance from a candidate is the number of phrases that it lacks, since
// the other writer would have had to write those. After a save has changed `a b c` to `a b new c`, a text that still has
// the phrase `a b c` is nearer to the older one, and a text with `b new c` to the save.

import type { Difference } from "../align/differences.ts"

/** A word or the end of a paragraph, with the markers before it. A bullet alone would make any two new items look related. */
const MARKED_WORD = /[^\p{L}\n]*(?:\p{L}+|\n|$)/gu
const WORD = /[\p{L}\p{N}]+/gu
/** How much of the text around a difference is looked at, in characters. */
const CONTEXT = 100

/** What a phrase of each length costs. Two words may meet by chance, so they only decide between equals. */
const COST_OF_PHRASE = [
  [3, 1],
  [2, 1 / 16],
] as const
/** What it costs to have deleted a word of the person's. Two sentences that only start alike are then not taken for one. */
const COST_OF_LOSS = 1 / 3

/** How many more of each phrase one text has than another. Single words are counted too, and cost nothing. */
export type Shift = { phrase: string; cost: number; count: number }[]

/** A formatter may respell and rewrap any text, so neither says anything. The first word gets as many phrases as any other. */
function markedWordsOf(text: string): string[] {
  const unwrapped = text.replace(/\n[\s>]*/g, (gap) => (gap.includes("\n", 1) ? "\n" : " "))
  const words = unwrapped.match(MARKED_WORD) ?? []
  return ["^", "^", ...words.map((word) => word.replace(/[\s\\]/g, "").replace(/[*_+-]+/g, "*"))]
}

/** What `news` has more than `olds`. Only the text at their differences is read. */
export function shiftBetween(olds: readonly string[], news: readonly string[], found: readonly Difference[]): Shift {
  const phrases = new Map<string, Shift[number]>()
  function count(before: string, lines: string[], after: string, step: 1 | -1): void {
    const add = (phrase: string, cost: number): unknown =>
      phrases.set(phrase, { phrase, cost, count: (phrases.get(phrase)?.count ?? 0) + step })
    const text = (before + lines.join("") + after).toLowerCase()
    const words = markedWordsOf(text)
    for (const [length, cost] of COST_OF_PHRASE)
      for (let end = length; end <= words.length; end++) add(words.slice(end - length, end).join(" "), cost)
    for (const word of text.match(WORD) ?? []) add(word, 0)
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
  return [...phrases.values()].filter((one) => one.count !== 0)
}

/** The words of which a shift leaves fewer. */
export const wordsGoneIn = (shift: Shift): string[] =>
  shift.flatMap(({ phrase, cost, count }) => (cost === 0 && count < 0 ? phrase : []))

export const wordsNewIn = (shift: Shift): string[] =>
  shift.flatMap(({ phrase, cost, count }) => (cost === 0 && count > 0 ? phrase : []))

/** How well a candidate explains a text. */
export interface Fit {
  distance: number
  /** How many words the other writer would have written. */
  written: number
  /** How many of the person's words the other writer would have deleted. */
  lost: number
  /** The same for anybody's words. */
  dropped: number
}

/** The fits of the candidates that these shifts lead to, one after another, starting at the text itself. */
export function fitsAlong(shifts: readonly Shift[], ownWords: ReadonlySet<string>): Fit[] {
  /** How many more of each phrase the text has than the candidate. */
  const surplus = new Map<string, number>()
  let [lacking, written, lost, dropped] = [0, 0, 0, 0]
  return shifts.map((shift) => {
    for (const { phrase, cost, count } of shift) {
      const old = surplus.get(phrase) ?? 0
      surplus.set(phrase, old - count)
      const more = Math.max(0, old - count) - Math.max(0, old)
      lacking += cost * more
      if (cost > 0) continue
      written += more
      dropped += more + count
      if (ownWords.has(phrase)) lost += more + count
    }
    return { distance: lacking + COST_OF_LOSS * lost, written, lost, dropped }
  })
}
