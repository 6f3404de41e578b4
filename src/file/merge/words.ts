// A three-way merge of words. Changes that are apart both apply, and so do some that touch.

import { type Change, type Chunk, chunksOf, mapVersions, type Side, type Versions } from "../../align/chunks.ts"
import { commonWords, wordDifferences } from "../../align/common.ts"
import type { Difference } from "../../align/differences.ts"

const TOKEN = /[\p{sc=Han}\p{scx=Hira}\p{scx=Kana}\p{sc=Thai}]|[\p{L}\p{N}\p{M}]+|./gsu

/** A word, a number, an emoji, a row of white space or of one marker, another character, or an inline node. */
export interface Word {
  key: string
}

const WHOLES = /\s+|([!-/:-@[-`{-~])\1+|\d+(?:[.,]\d+)+|\p{ExtPict}(?:\p{EMod}|\ufe0f|\u200d\p{ExtPict})*/u
export const WORD = new RegExp(`${WHOLES.source}|${TOKEN.source}`, TOKEN.flags)

/** Texts that differ in more words than this have been rewritten. */
const MAX_DIFFERENCE = 600

const isBlank = (key: string): boolean => !key.trim()
const keysOf = (words: readonly Word[]): string[] => words.map(({ key }) => key)
const joined = (words: readonly Word[]): string => `\0${keysOf(words).join("\0")}\0`

/** The indexes of each sentence or line, less the white space after it. */
function sentencesIn(keys: readonly string[]): { from: number; to: number; text: string }[] {
  const sentences: { from: number; to: number; text: string }[] = []
  let from = 0
  for (const [to, key] of [...keys, "\n"].entries()) {
    if (!key.includes("\n") && !(isBlank(key) && /\p{Sentence_Terminal}/u.test(keys[to - 1] ?? ""))) continue
    if (from < to) sentences.push({ from, to, text: keys.slice(from, to).join("\0") })
    from = to + 1
  }
  return sentences
}

/** Equal sentences and lines are matched first. Two that change places would otherwise look like a few changed words. */
function differencesOf(olds: readonly string[], news: readonly string[]): Difference[] {
  const [before, after] = [sentencesIn(olds), sentencesIn(news)]
  const textsOf = (sentences: typeof before): string[] => sentences.map(({ text }) => text)
  const found: Difference[] = []
  let [from, start] = [0, 0]
  for (const [old, next] of [...commonWords(textsOf(before), textsOf(after), MAX_DIFFERENCE), [-1, -1] as const]) {
    for (const one of wordDifferences(
      olds.slice(from, before[old]?.from),
      news.slice(start, after[next]?.from),
      MAX_DIFFERENCE,
    ))
      found.push({ from: from + one.from, to: from + one.to, start: start + one.start, end: start + one.end })
    from = before[old]?.to ?? 0
    start = after[next]?.to ?? 0
  }
  return found
}

/** Neighbouring words that one side has replaced are one change, so that the other's cannot land between them. */
function phrases(
  keys: Versions<string[]>,
  own: readonly Difference[],
  isShared: (one: Difference) => boolean,
): Difference[] {
  const found: Difference[] = []
  for (const [index, next] of own.entries()) {
    const previous = own[index - 1]
    const goesOn =
      previous &&
      !isShared(previous) &&
      !isShared(next) &&
      /^[ \t]*$/.test(keys.base.slice(previous.to, next.from).join(""))
    if (goesOn) found.push({ ...(found.pop() as Difference), to: next.to, end: next.end })
    else found.push(next)
  }
  return found
}

export function wordChunks<Own extends Word>(words: Versions<readonly Own[]>): Chunk<Own>[] {
  const keys = mapVersions(words, keysOf)
  const found = mapVersions(keys, (side) => differencesOf(keys.base, side))
  const nameOf = (side: Side, { from, to, start, end }: Difference): string =>
    [from, to, keys[side].slice(start, end)].join()
  return chunksOf(words, (side) => {
    const other = side === "mine" ? "theirs" : "mine"
    const others = new Set(found[other].map((one) => nameOf(other, one)))
    return phrases(keys, found[side], (one) => others.has(nameOf(side, one)))
  })
}

function isPartOf(insertion: Change<Word>, other: Change<Word>): boolean {
  const words = ({ items }: Change<Word>): string => joined(items.filter(({ key }) => !isBlank(key)))
  return insertion.from === insertion.to && words(other).includes(words(insertion))
}

/** As ` One more.` is, or a line of code. Two of these can follow each other, where two adjectives may be rivals. */
function standsAlone({ items }: Change<Word>): boolean {
  const text = keysOf(items).join("")
  return /^\n|\n[ \t]*$/.test(text) || /\p{Sentence_Terminal}\s*$/u.test(text)
}

/** The `name` of a line such as `name: value`. */
const settingOf = ({ items }: Change<Word>): string | undefined =>
  /^\s*([\w-]+) ?[:=]/.exec(keysOf(items).join(""))?.[1]

const canBothStay = (first: Change<Word>, second: Change<Word>): boolean =>
  standsAlone(first) && standsAlone(second) && !(settingOf(first) && settingOf(first) === settingOf(second))

/** The words for a chunk that both sides have changed, or `null` if they conflict. */
export function mergeTouching<Own extends Word>({ mine, theirs, changes }: Chunk<Own>): Own[] | null {
  if (joined(mine) === joined(theirs)) return theirs
  const [first, second, third] = changes
  if (!first || !second || third || first.to > second.from) return null
  if (isPartOf(first, second)) return second.items
  if (isPartOf(second, first)) return first.items
  const areRivals = first.from === second.to && !canBothStay(first, second)
  // Longer text that is gone may stand in another block now, and what was added beside it belongs there.
  const hasLostPhrase = changes.some(({ from, to }) => to - from > 2)
  return areRivals || hasLostPhrase ? null : [...first.items, ...second.items]
}
