// Which words of a text were written in this editor. A writer can overwrite a save unawares, and the texts cannot always tell
// whether such words were meant to go. The person can.

import { linesOf, tokensOf, wordsIn } from "../compare/tokens.ts"
import { applyDelta } from "../file/deltas.ts"
import { compareWords, type Word, type WordChange } from "./words.ts"

/** What another writer's text lacks of the person's writing. */
export interface Removal {
  /** It is empty if only punctuation or markup is gone. */
  words: string[]
  /** The lines of Markdown that had it. */
  lines: string[]
}

/** Each takes the text after the last one. */
export interface Authorship {
  edited(text: string): void
  received(text: string): void
  /** Looks at a text, and does not go on to it. */
  removalBy(text: string): Removal | undefined
}

const MAX_REMOVED = 10_000

export function trackAuthorship(opened: string): Authorship {
  let lines = linesOf(opened)
  /** For each word of each line, whether it is the person's. */
  let owned: boolean[][] = lines.map(() => [])
  /** If a writer brings removed words back, as `git stash pop` does, they are the person's again. A common one needs its context. */
  const removed = new Set<string>()

  const isOwn = ({ line, index }: Word): boolean => owned[line]?.[index] ?? false
  const ownGoneIn = (changes: WordChange[]): Word[] => changes.flatMap(({ gone }) => gone.filter(isOwn))

  /** Goes on to the next text, and returns the person's words that it lacks. */
  function turnTo(text: string, isNewOwn: (word: Word) => boolean): Word[] {
    const next = linesOf(text)
    const changes = compareWords(lines, next)
    const gone = ownGoneIn(changes)
    const delta = changes.map((change) => {
      const own = next.slice(change.start, change.end).map((): boolean[] => [])
      for (const [word, old] of change.words) own[word.line - change.start]?.push(old ? isOwn(old) : isNewOwn(word))
      return { ...change, lines: own }
    })
    owned = applyDelta(owned, delta)
    lines = next
    return gone
  }

  return {
    edited: (text) => void turnTo(text, () => true),

    received(text) {
      const gone = turnTo(text, (word) => removed.has(word.text) || removed.has(word.context))
      const left = new Set(gone.length > 0 ? tokensOf(text) : [])
      // A part of a string keeps all of it in memory, and a clone does not.
      for (const word of gone) removed.add(structuredClone(left.has(word.text) ? word.context : word.text))
      for (const oldest of removed) if (removed.size > MAX_REMOVED) removed.delete(oldest)
    },

    removalBy(text) {
      const gone = ownGoneIn(compareWords(lines, linesOf(text)))
      if (gone.length === 0) return undefined
      return {
        words: gone.flatMap((word) => wordsIn(word.text)),
        lines: [...new Set(gone.map(({ line }) => line))].map((line) => (lines[line] as string).trimEnd()),
      }
    },
  }
}
