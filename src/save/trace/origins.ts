import { mapBetweenTexts } from "../../compare/between.ts"

/** For each character of a text, its index in another, or -1. */
export type Origins = number[]

/** The characters of `text` that are left of `old`, in the same order. */
export function traceEdits(old: string, text: string): Origins {
  const shorter = Math.min(old.length, text.length)
  let [head, tail] = [0, 0]
  while (head < shorter && old[head] === text[head]) head++
  while (head + tail < shorter && old.at(-1 - tail) === text.at(-1 - tail)) tail++

  const origins: Origins = []
  let from = 0
  function keepUpTo(end: number): void {
    while (origins.length < end) origins.push(from++)
  }
  mapBetweenTexts(old.slice(head, old.length - tail), text.slice(head, text.length - tail)).forEach(
    (_from, to, start, end) => {
      keepUpTo(head + start)
      while (origins.length < head + end) origins.push(-1)
      from = head + to
    },
  )
  keepUpTo(text.length)
  return origins
}
