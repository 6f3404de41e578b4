// Follows the words of a text into its next version.

import { less } from "../align/counts.ts"
import type { Difference } from "../align/differences.ts"
import { fewestDifferences } from "../align/fewest.ts"
import { wordsIn } from "../compare/tokens.ts"
import { lineDifferences } from "../file/deltas.ts"
import { obtain } from "../memo.ts"

export interface Word {
  text: string
  line: number
  /** Among the words of its line. */
  index: number
  /** The word with its neighbours in the line. */
  context: string
}

/** Lines that differ. */
export interface WordChange extends Difference {
  /** The words of the new lines, each with the old one if it was there before. */
  words: [word: Word, old: Word | undefined][]
  /** The words of the old lines that are nowhere in the new text. */
  gone: Word[]
}

/** Beyond this many added and removed words, only their neighbours tell which have stayed. */
const MAX_EDITS = 1000

/** Formatters renumber lists. */
const ITEM_NUMBER = /^[\s>]*\d+[.)]\s/

const wordsOf = (lines: string[], from: number, to: number): Word[] =>
  lines.slice(from, to).flatMap((own, offset) =>
    wordsIn(own.replace(ITEM_NUMBER, "")).map((text, index, all) => {
      return { text, line: from + offset, index, context: [all[index - 1], text, all[index + 1]].join() }
    }),
  )

const spellingOf = (word?: Word): string => word?.text.toLowerCase() ?? ""

function pairInPlace(olds: Word[], news: Word[]): [Word, Word][] {
  const found = fewestDifferences(olds.map(spellingOf), news.map(spellingOf), MAX_EDITS)
  if (!found) return []
  const removed = new Set(found.flatMap(({ from, to }) => olds.slice(from, to)))
  const added = new Set(found.flatMap(({ start, end }) => news.slice(start, end)))
  const kept = olds.filter((word) => !removed.has(word))
  return news.filter((word) => !added.has(word)).map((word, index) => [word, kept[index] as Word])
}

type KeyOf = (words: Word[], index: number) => unknown

/** A word has moved if it has the same neighbour on one side, or still has a line to itself. Otherwise it may be written anew. */
const KEYS_OF_MOVE: KeyOf[] = [
  (words, index) => words[index]?.context,
  (words, index) => [words[index - 1], words[index]].map(spellingOf).join(),
  (words, index) => [words[index], words[index + 1]].map(spellingOf).join(),
]

function pairMoved(pairs: Map<Word, Word>, olds: Word[], news: Word[], keyOf: KeyOf): void {
  const [taken, free] = [new Set(pairs.values()), new Map<unknown, Word[]>()]
  for (const [index, word] of [...olds.entries()].reverse())
    if (!taken.has(word)) obtain(free, keyOf(olds, index), () => []).push(word)
  for (const [index, word] of news.entries()) {
    const old = pairs.get(word) ?? free.get(keyOf(news, index))?.pop()
    if (old) pairs.set(word, old)
  }
}

export function compareWords(oldLines: string[], newLines: string[]): WordChange[] {
  const found = lineDifferences(oldLines, newLines).map((at) => ({
    at,
    olds: wordsOf(oldLines, at.from, at.to),
    news: wordsOf(newLines, at.start, at.end),
  }))
  const [removed, added] = [found.flatMap(({ olds }) => olds), found.flatMap(({ news }) => news)]
  const pairs = new Map(found.flatMap(({ olds, news }) => pairInPlace(olds, news)))
  for (const keyOf of KEYS_OF_MOVE) pairMoved(pairs, removed, added, keyOf)
  const kept = new Set(pairs.values())
  return found.map(({ at, olds, news }) => ({
    ...at,
    words: news.map((word) => [word, pairs.get(word)]),
    gone: olds.filter((word) => !kept.has(word)),
  }))
}

export const addedIn = (changes: WordChange[]): Word[] =>
  changes.flatMap(({ words }) => words.flatMap(([word, old]) => (old ? [] : word)))

/** Whether these words of the new lines are all new. */
export const areAdded = (words: Word[], oldLines: string[], newLines: string[]): boolean =>
  words.length === 0 ||
  less(words, addedIn(compareWords(oldLines, newLines)), ({ line, index }) => `${line} ${index}`).length === 0
