// Two versions of a few lines, compared by their words. Spaces and punctuation are everywhere, and would pair by chance.

import type { Difference } from "../align/differences.ts"
import { fewestDifferences } from "../align/fewest.ts"
import { tokensOf, wordsIn } from "../compare/tokens.ts"

type Words = readonly { text: string }[]

/** Lines that differ by more words than this have nothing in common. */
const MAX_EDITS = 1000

export function wordDifferences(olds: Words, news: Words): Difference[] {
  const spell = (words: Words): string[] => words.map(({ text }) => text.toLowerCase())
  const all = { from: 0, to: olds.length, start: 0, end: news.length }
  return fewestDifferences(spell(olds), spell(news), MAX_EDITS) ?? [all]
}

/** What separated the words around a passage, before one side or both wrote there. */
function separatorOf(olds: string[], news: string[]): string[] {
  let [head, tail] = [0, 0]
  while (head < news.length && olds[head] === news[head]) head++
  while (tail < news.length && olds.at(-1 - tail) === news.at(-1 - tail)) tail++
  if (head + tail >= news.length) return news
  return head > tail ? news.slice(0, head) : news.slice(news.length - tail)
}

/** The old text without the passages that the new one lacks, if they have one of these words. */
export function withoutPassages(old: string, next: string, gone: Words): string {
  const [olds, news, texts] = [tokensOf(old), tokensOf(next), new Set(gone.map(({ text }) => text))]
  const placed = (tokens: string[]): { text: string; index: number }[] =>
    tokens.flatMap((token, index) => wordsIn(token).map((text) => ({ text, index })))
  const [oldWords, newWords] = [placed(olds), placed(news)]
  for (const { from, to, start, end } of wordDifferences(oldWords, newWords)) {
    if (!oldWords.slice(from, to).some(({ text }) => texts.has(text))) continue
    const [first, last] = [(oldWords[from - 1]?.index ?? -1) + 1, oldWords[to]?.index]
    const replacement = news.slice((newWords[start - 1]?.index ?? -1) + 1, newWords[end]?.index)
    const separator = separatorOf(olds.slice(first, last), replacement)
    olds.fill("", first, last)[first] = separator.join("")
  }
  return olds.join("")
}
