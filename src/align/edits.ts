import { commonWords } from "./common.ts"

/** For each character of a text, its index in another, or -1. */
export type Origins = number[]

/** Texts that differ in more words than this are not worth comparing word by word. */
const MAX_DIFFERENCE = 400
const WORD = /[\p{L}\p{N}]+|[^ ]/gu

/** The characters of `text` that are left of `old`, in the same order. */
export function traceEdits(old: string, text: string): Origins {
  const origins: Origins = new Array(text.length).fill(-1)
  const shorter = Math.min(old.length, text.length)
  let [head, tail] = [0, 0]
  for (; head < shorter && old[head] === text[head]; head++) origins[head] = head
  for (; head + tail < shorter && old.at(-1 - tail) === text.at(-1 - tail); tail++) {
    origins[text.length - 1 - tail] = old.length - 1 - tail
  }

  if (head + tail === shorter) return origins

  const wordsOf = (whole: string): RegExpExecArray[] => [...whole.slice(head, whole.length - tail).matchAll(WORD)]
  const [before, after] = [wordsOf(old), wordsOf(text)]
  const common = commonWords(
    before.map(([word]) => word),
    after.map(([word]) => word),
    MAX_DIFFERENCE,
  )
  const matches: [from: number, at: number][] = []
  for (const [oldWord, newWord] of common) {
    const { 0: word, index: from } = before[oldWord] as RegExpExecArray
    const { index: at } = after[newWord] as RegExpExecArray
    for (let char = 0; char < word.length; char++) origins[head + at + char] = head + from + char
    matches.push([head + from, head + at])
  }
  // The spaces go with the words beside them, and each is used once, since it may be a line end.
  const used = new Set(origins)
  const takeSpaces = (from: number, at: number, step: 1 | -1): void => {
    for (; text[at] === " " && old[from] === " " && origins[at] === -1 && !used.has(from); at += step, from += step) {
      origins[at] = from
      used.add(from)
    }
  }
  for (const [from, at] of matches) takeSpaces(from - 1, at - 1, -1)
  for (let at = 1; at < text.length; at++)
    if (origins[at - 1] !== -1) takeSpaces((origins[at - 1] as number) + 1, at, 1)
  return origins
}
