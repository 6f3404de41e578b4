// Which of a file's texts another writer started from. Nothing says so, and it has to be told from the text itself.
//
// A text is cut into phrases of three words. The distance from a candidate is the number of phrases that it lacks, since
// the other writer would have had to write those. After a save has changed `a b c` to `a b new c`, a text that still has
// the phrase `a b c` is nearer to the older one, and a text with `b new c` to the save.

import { linesOf } from "../compare/tokens.ts"
import { applyDelta, type Delta, deltaBetween } from "./deltas.ts"

/** A word or a row of line ends, with the markers before it. A bullet alone would make any two new items look related. */
const WORD = /[^\p{L}\n]*(?:\p{L}+|\n+|$)/gu
/** How much of the text around a difference is looked at, in characters. */
const CONTEXT = 100
/** A line that a save has added counts as seen by the other writer only if two phrases speak for that. */
const COST_OF_LINE = 1.5

/** What a phrase of each length costs. Two words may meet by chance, so they only decide between equals. */
const COST_OF_PHRASE = [
  [3, 1],
  [2, 1 / 16],
] as const

function phrasesOf(text: string): [phrase: string, cost: number][] {
  const words = Array.from(text.match(WORD) ?? [], (word) => word.trim())
  return COST_OF_PHRASE.flatMap(([length, cost]) =>
    words.slice(length - 1).map((_, index): [string, number] => [words.slice(index, index + length).join("\0"), cost]),
  )
}

const countLines = (text: string): number => text.match(/^./gm)?.length ?? 0

/** Follows the distance of one text from a candidate, while deltas change the candidate. It starts as the text itself. */
function createMeter(): (lines: readonly string[], delta: Delta) => number {
  /** How many more of each phrase the text has than the candidate. */
  const surplus = new Map<string, number>()
  let distance = 0
  function count(part: string, step: 1 | -1): void {
    for (const [phrase, cost] of phrasesOf(part)) {
      const old = surplus.get(phrase) ?? 0
      surplus.set(phrase, old + step)
      distance += cost * (Math.max(0, old + step) - Math.max(0, old))
    }
    distance -= step * COST_OF_LINE * countLines(part)
  }
  return (lines, delta) => {
    for (const { from, to, lines: added } of delta) {
      const before = lines
        .slice(Math.max(0, from - 3), from)
        .join("")
        .slice(-CONTEXT)
      const after = lines
        .slice(to, to + 3)
        .join("")
        .slice(0, CONTEXT)
      count(before + lines.slice(from, to).join("") + after, 1)
      count(before + added.join("") + after, -1)
    }
    return distance
  }
}

/** The distances of a text from the `latest` save, from each save that the deltas lead back to, and from one more text. */
export function distancesFrom(text: string, latest: string[], deltas: readonly Delta[], other: string): number[] {
  const measure = createMeter()
  const own = linesOf(text)
  const distances = [measure(own, deltaBetween(own, latest))]
  let lines = latest
  for (const delta of deltas) {
    distances.push(measure(lines, delta))
    lines = applyDelta(lines, delta)
  }
  return [...distances, measure(lines, deltaBetween(lines, linesOf(other)))]
}
