// Which words of a text were written in this editor, and when. A writer can overwrite a save unawares, and the texts cannot always
// tell whether such words were meant to go. The person can.

import { linesOf, wordsIn } from "../compare/tokens.ts"
import { applyDelta, type Delta, deltaAt } from "../file/deltas.ts"
import { addedIn, areAdded, compareWords, type Word, type WordChange } from "./words.ts"

/** The person's words that another writer has removed. */
export interface Removal {
  words: string[]
  /** The lines of Markdown that had them. */
  lines: string[]
  /** The text before the first of them was written. A writer that has started from there has removed none. */
  base: string
}

/** Each takes the text after the last one. */
export interface Authorship {
  edited(text: string): void
  received(text: string): Removal | undefined
}

/** The oldest texts go once the differences take more characters than this. The opened one then stands in for them. */
const MAX_LENGTH = 4_000_000
const LENGTH_OF_LINE = 32
const MAX_REMOVED = 10_000
/** The number of the text that another writer's words count as coming from. No text of the person's has it. */
const FOREIGN = Number.POSITIVE_INFINITY

const lengthOf = (delta: Delta): number =>
  delta.flatMap(({ lines }) => ["", ...lines]).reduce((sum, { length }) => sum + length + LENGTH_OF_LINE, 0)

export function trackAuthorship(opened: string): Authorship {
  let lines = linesOf(opened)
  /** For each word of each line, the number of the text to which the person has added it. The opened one is 0. */
  let origins: number[][] = lines.map(() => [])
  /** What leads back from each text to the one before it, oldest first. */
  const steps: Delta[] = []
  let [latest, length] = [0, 0]
  /** If a writer brings removed words back, as `git stash pop` does, they are the person's again. A common one needs its context. */
  const removed = new Set<string>()
  const isBack = ({ text, context }: Word): boolean => removed.has(text) || removed.has(context)

  const originOf = ({ line, index }: Word): number => origins[line]?.[index] ?? FOREIGN
  const earliest = (words: Word[]): number => words.reduce((least, word) => Math.min(least, originOf(word)), FOREIGN)

  function linesAt(number: number): string[] {
    const first = steps.length - (latest - number)
    return first < 0 ? linesOf(opened) : steps.slice(first).reduceRight(applyDelta, lines)
  }

  /** A text from before this number that passes the test, or else the opened one. */
  function textBefore(number: number, test: (lines: string[]) => boolean): string {
    for (let back = 1; back < number; back *= 2) {
      const earlier = linesAt(number - back)
      if (test(earlier)) return earlier.join("")
    }
    return opened
  }

  /** Goes on to the next text. Its new words are the person's if `isOwn` says so. */
  function turnTo(next: string[], changes: WordChange[], isOwn: (word: Word) => boolean): void {
    if (changes.length === 0) return
    latest++
    const delta = changes.map((change) => {
      // A save may come in the middle of a word, which is then as old as its first letters.
      const origin = Math.min(latest, earliest(change.gone))
      const own = next.slice(change.start, change.end).map((): number[] => [])
      for (const [word, old] of change.words)
        own[word.line - change.start]?.push(old ? originOf(old) : isOwn(word) ? origin : FOREIGN)
      return { ...change, lines: own }
    })
    origins = applyDelta(origins, delta)
    const reversed = changes.map(({ from, to, start, end }) => ({ from: start, to: end, start: from, end: to }))
    const step = deltaAt(reversed, lines)
    steps.push(step)
    length += lengthOf(step)
    while (length > MAX_LENGTH) length -= lengthOf(steps.shift() as Delta)
    lines = next
  }

  return {
    edited(text) {
      const next = linesOf(text)
      turnTo(next, compareWords(lines, next), () => true)
    },

    received(text) {
      const [olds, next] = [lines, linesOf(text)]
      const changes = compareWords(olds, next)
      const gone = changes.flatMap((change) => change.gone).filter((word) => originOf(word) !== FOREIGN)
      const [since, back] = [earliest(gone), addedIn(changes).filter(isBack)]
      turnTo(next, changes, isBack)
      if (gone.length === 0) return undefined

      const left = new Set(wordsIn(text))
      // A part of a string keeps all of it in memory, and a clone does not.
      for (const word of gone) removed.add(structuredClone(left.has(word.text) ? word.context : word.text))
      for (const oldest of removed) if (removed.size > MAX_REMOVED) removed.delete(oldest)
      return {
        words: gone.map((word) => word.text),
        lines: [...new Set(gone.map(({ line }) => line))].map((line) => (olds[line] as string).trimEnd()),
        // Words may have gone and come back. A merge would delete those that its base has and one side lacks.
        base: textBefore(since, (base) => areAdded(gone, base, olds) && areAdded(back, base, next)),
      }
    },
  }
}
