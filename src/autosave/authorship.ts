// Which words of a text were written in this editor. A guessed base can be wrong, and a writer can overwrite a save unawares, so
// the texts cannot tell whether such words were meant to go. The person can.

import type { Difference } from "../align/differences.ts"
import { linesOf, wordsIn } from "../compare/tokens.ts"
import { applyDelta, lineDifferences } from "../file/deltas.ts"
import { obtain } from "../memo.ts"
import type { Change } from "./mark.ts"
import { withoutPassages, wordDifferences } from "./passages.ts"

/** The person's words that another writer has removed. */
export interface Removal {
  words: string[]
  /** The lines of Markdown that had them. */
  text: string
  /** It only adds, so a merge keeps what the other writer has put there. */
  back: Change
}

export interface Authorship {
  /** The person has gone on from the last text to `edited`, and another writer from there to `changed`. */
  follow(edited: string, changed: string): Removal | undefined
}

interface Word {
  text: string
  line: number
  isOwn: boolean
}

/** For each new word that was there before, the old one. */
type Pairs = Map<Word, Word>

const spellingOf = (word?: Word): string => word?.text.toLowerCase() ?? ""

function pairInPlace(olds: Word[], news: Word[]): [Word, Word][] {
  const found = wordDifferences(olds, news)
  const removed = new Set(found.flatMap(({ from, to }) => olds.slice(from, to)))
  const added = new Set(found.flatMap(({ start, end }) => news.slice(start, end)))
  const kept = olds.filter((word) => !removed.has(word))
  return news.filter((word) => !added.has(word)).map((word, index) => [word, kept[index] as Word])
}

/** A word has moved if it has the same neighbour on that side. Alone, it may as well have been written anew. */
function pairMoved(pairs: Pairs, olds: Word[], news: Word[], side: 1 | -1): void {
  const keyOf = (words: Word[], index: number): string =>
    `${spellingOf(words[index])} ${spellingOf(words[index + side])}`
  const [taken, free] = [new Set(pairs.values()), new Map<string, Word[]>()]
  for (const [index, word] of olds.entries())
    if (!taken.has(word)) obtain(free, keyOf(olds, index), () => []).push(word)
  for (const [index, word] of news.entries()) {
    const old = pairs.get(word) ?? free.get(keyOf(news, index))?.shift()
    if (old) pairs.set(word, old)
  }
}

export function trackAuthorship(opened: string): Authorship {
  let lines = linesOf(opened)
  /** For each line, a `1` at the index of each word of the person's. */
  let masks = lines.map(() => "")

  const wordsOf = (all: string[], from: number, to: number, own: string[] = []): Word[] =>
    all.slice(from, to).flatMap((one, offset) => {
      const line = from + offset
      return wordsIn(one).map((text, index) => ({ text, line, isOwn: own[line]?.[index] === "1" }))
    })

  /** Returns the differences, each with the words of the person's that it has lost. */
  function turnTo(next: string[], isOwn: boolean): (Difference & { gone: Word[] })[] {
    const found = lineDifferences(lines, next).map((at) => ({
      at,
      olds: wordsOf(lines, at.from, at.to, masks),
      news: wordsOf(next, at.start, at.end),
    }))
    const [removed, added] = [found.flatMap(({ olds }) => olds), found.flatMap(({ news }) => news)]
    const pairs: Pairs = new Map(found.flatMap(({ olds, news }) => pairInPlace(olds, news)))
    for (const side of [-1, 1] as const) pairMoved(pairs, removed, added, side)

    const changed = next.map(() => "")
    for (const word of added) changed[word.line] += (pairs.get(word)?.isOwn ?? isOwn) ? "1" : "0"
    const delta = found.map(({ at }) => ({ ...at, lines: changed.slice(at.start, at.end) }))
    masks = applyDelta(masks, delta)
    lines = next
    const kept = new Set(pairs.values())
    return found.map(({ at, olds }) => ({ ...at, gone: olds.filter((word) => word.isOwn && !kept.has(word)) }))
  }

  return {
    follow(edited, changed) {
      const [olds, news] = [linesOf(edited), linesOf(changed)]
      turnTo(olds, true)
      const losing = turnTo(news, false).filter(({ gone }) => gone.length > 0)
      if (losing.length === 0) return undefined
      const words = losing.flatMap(({ gone }) => gone)
      const delta = losing.map(({ gone, ...at }) => ({
        ...at,
        lines: [withoutPassages(olds.slice(at.from, at.to).join(""), news.slice(at.start, at.end).join(""), gone)],
      }))
      return {
        words: words.map(({ text }) => text),
        text: [...new Set(words.map(({ line }) => line))].map((line) => olds[line]).join(""),
        back: { base: applyDelta(olds, delta).join(""), text: edited },
      }
    },
  }
}
