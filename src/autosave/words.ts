// Follows the words of a text into its next version. A punctuation mark or a marker counts as a word here.

import type { Difference } from "../align/differences.ts"
import { fewestDifferences } from "../align/fewest.ts"
import { tokensOf } from "../compare/tokens.ts"
import { lineDifferences } from "../file/deltas.ts"
import { obtain } from "../memo.ts"

export interface Word {
  text: string
  line: number
  /** Among the words of its line. */
  index: number
  /** The word with its neighbours in the line. */
  context: string
  /** Whether it has its line to itself. */
  isAlone: boolean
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

/** Formatters renumber lists, and add or drop escapes and a row's outer pipes. */
const ITEM_NUMBER = /^[\s>]*\d+[.)]\s/
const OPTIONAL = /^[\s\\|]+$/

/** They also exchange the markers of bullets, emphasis, rules and fences, and change the length of the last two. */
const spellingOf = ({ text }: Word): string => text.replace(/[-+*_`~]/g, "*").replace(/\*{3,}/, "*")

const wordsOf = (lines: string[], from: number, to: number): Word[] =>
  lines.slice(from, to).flatMap((own, offset) =>
    tokensOf(own.replace(ITEM_NUMBER, ""))
      .filter((token) => !OPTIONAL.test(token))
      .map((text, index, all) => {
        const context = [all[index - 1], text, all[index + 1]].join()
        return { text, line: from + offset, index, context, isAlone: all.length === 1 }
      }),
  )

function pairInPlace(olds: Word[], news: Word[]): [Word, Word][] {
  const found = fewestDifferences(olds.map(spellingOf), news.map(spellingOf), MAX_EDITS)
  if (!found) return []
  const removed = new Set(found.flatMap(({ from, to }) => olds.slice(from, to)))
  const added = new Set(found.flatMap(({ start, end }) => news.slice(start, end)))
  const kept = olds.filter((word) => !removed.has(word))
  return news.filter((word) => !added.has(word)).map((word, index) => [word, kept[index] as Word])
}

/** A word has moved if a neighbour has come along, or if it has a line to itself. Otherwise it may be written anew. */
const RUNS_OF_MOVE = [[-1, 0, 1], [-1, 0], [0, 1], [0]]

/** Adds the pairs of the words that have left their place. Those that have stayed are gaps in the lists. */
function pairMoved(
  pairs: Map<Word, Word>,
  olds: (Word | undefined)[],
  news: (Word | undefined)[],
  run: number[],
): void {
  function keyOf(words: (Word | undefined)[], index: number): unknown {
    const found = run.flatMap((offset) => words[index + offset] ?? [])
    return found.length === run.length && (run.length > 1 || found[0]?.isAlone)
      ? found.map(spellingOf).join()
      : Symbol()
  }
  const [taken, free] = [new Set(pairs.values()), new Map<unknown, Word[]>()]
  for (const [index, word] of [...olds.entries()].reverse())
    if (word && !taken.has(word)) obtain(free, keyOf(olds, index), () => []).push(word)
  for (const [index, word] of news.entries()) {
    const old = word && !pairs.has(word) && free.get(keyOf(news, index))?.pop()
    if (old) pairs.set(word, old)
  }
}

export function compareWords(oldLines: string[], newLines: string[]): WordChange[] {
  const found = lineDifferences(oldLines, newLines).map((at) => ({
    at,
    olds: wordsOf(oldLines, at.from, at.to),
    news: wordsOf(newLines, at.start, at.end),
  }))
  const pairs = new Map(found.flatMap(({ olds, news }) => pairInPlace(olds, news)))
  const stayed = new Set([...pairs].flat())
  const unlessStayed = (word: Word): Word | undefined => (stayed.has(word) ? undefined : word)
  const removed = found.flatMap(({ olds }) => [...olds.map(unlessStayed), undefined])
  const added = found.flatMap(({ news }) => [...news.map(unlessStayed), undefined])
  for (const run of RUNS_OF_MOVE) pairMoved(pairs, removed, added, run)
  const kept = new Set(pairs.values())
  return found.map(({ at, olds, news }) => ({
    ...at,
    words: news.map((word) => [word, pairs.get(word)]),
    gone: olds.filter((word) => !kept.has(word)),
  }))
}
