// One text as its differences from another, by lines, so that many saves of a long file take little room.

import { type Difference, differences } from "../align/differences.ts"

/** For each difference, the lines to put in the place of those from index `from` up to `to`. */
export type Delta<Line = string> = (Difference & { lines: Line[] })[]

/** Blank lines are everywhere, so each has a key of its own. Going on at one would pair all later lines wrongly. */
const keyOf = (line: string): unknown => (line.trim() ? line : Symbol())

export const lineDifferences = (olds: readonly string[], news: readonly string[]): Difference[] =>
  differences(olds, news, { isSame: (old, next) => old === next, oldKey: keyOf, newKey: keyOf })

export const deltaBetween = (olds: readonly string[], news: readonly string[]): Delta =>
  // A part of a string keeps all of it in memory, and a clone does not.
  lineDifferences(olds, news).map((one) => ({
    ...one,
    lines: structuredClone(news.slice(one.start, one.end)),
  }))

export function applyDelta<Line>(olds: Line[], delta: Delta<Line>): Line[] {
  const news: Line[] = []
  let taken = 0
  for (const { from, to, lines } of [...delta, { from: olds.length, to: 0, lines: [] }]) {
    while (taken < from) news.push(olds[taken++] as Line)
    for (const line of lines) news.push(line)
    taken = to
  }
  return news
}
