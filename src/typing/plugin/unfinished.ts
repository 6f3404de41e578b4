// What was typed and converts only once the caret moves on: pairs that were typed empty, and the latest word.

import type { Node } from "prosemirror-model"
import type { Mapping } from "prosemirror-transform"
import { mapRange } from "../../host/steps.ts"
import { isRunMarker, markerOf, type Range } from "../../matcher/scope.ts"
import { findShields } from "../../matcher/shields.ts"
import type { Input } from "../find.ts"
import type { Setup, Site } from "../setup.ts"
import { siteAt } from "../site.ts"
import { extentOf, type Markers, mapIntact, overlaps } from "./ranges.ts"

export interface Unfinished {
  pairs: readonly Markers[]
  word: Range | null
}

/** Text that a key or an input method has entered, and where it starts. */
export interface Typed {
  from: number
  text: string
}

/** Every `**` that is never closed is an empty pair too, so old ones are forgotten. */
const MAX_PAIRS = 16

export const mapUnfinished = ({ pairs, word }: Unfinished, mapping: Mapping): Unfinished => ({
  pairs: mapIntact(pairs, mapping),
  word: word && mapRange(word, mapping),
})

/** `doc` has the typed text in it. */
export function noteTyped(setup: Setup, doc: Node, { pairs, word }: Unfinished, { from, text }: Typed): Unfinished {
  const to = from + text.length
  // A host's handler may have entered something else.
  if (setup.rules.markersFirst === false || to > doc.content.size) return { pairs, word: null }
  const lastSpace = text.search(/\s\S*$/)
  const grown =
    lastSpace < 0 && word && word.from <= to && from <= word.to
      ? { from: Math.min(word.from, from), to: Math.max(word.to, to) }
      : { from: from + lastSpace + 1, to }
  if (!setup.closers.includes(text.slice(-1)) || !doc.resolve(to).parent.inlineContent) return { pairs, word: grown }

  const site = siteAt(setup, doc.resolve(to), [])
  const pair = (emptyLink(site) ?? emptySpan(site))?.map(({ from, to }) => ({
    from: site.base + from,
    to: site.base + to,
  }))
  if (!pair) return { pairs, word: grown }
  const others = pairs.filter((markers) => !markers.some((marker) => overlaps(marker, extentOf(pair))))
  return { pairs: [...others.slice(1 - MAX_PAIRS), pair], word: grown }
}

/** A link that ends at the caret, and lacks its text or its destination. */
function emptyLink(site: Site): Markers | null {
  const { text, caret } = site
  const shield = text[caret - 1] === ")" ? findShields(site).at(-1) : undefined
  if (shield?.kind !== "destination" || shield.open || shield.to !== caret) return null
  const { bracket, from, href } = shield
  if (href && from > bracket + 1) return null
  return [
    { from: text[bracket - 1] === "!" ? bracket - 1 : bracket, to: bracket + 1 },
    { from, to: from + 2 },
    { from: caret - 1, to: caret },
  ]
}

/** An opener directly before its closer, which has the character before the caret in it. */
function emptySpan(site: Site): Markers | null {
  const { caret, setup } = site
  const text = site.beforeRaw ?? site.text
  const char = text.charAt(caret - 1)
  let [from, to] = [caret, caret]
  while (text[from - 1] === char) from--
  while (text[to] === char) to++
  const halves = (start: number, middle: number): Markers => [
    { from: start, to: middle },
    { from: middle, to },
  ]
  const half = (to - from) / 2
  if (Number.isInteger(half) && markerOf(site, char.repeat(half))) return halves(from, from + half)
  const others = Object.entries(site.policy.markers)
    .filter(([opener, marker]) => !isRunMarker(opener, marker))
    .map(([opener, { closer = opener }]) => [opener, closer] as const)
  const [opener, closer] =
    [...others, ...(setup.custom?.pairs ?? [])].find((pair) => text.endsWith(pair.join(""), to)) ?? []
  return opener && closer ? halves(to - closer.length - opener.length, to - closer.length) : null
}

/** What the selection `before` is in and the one `after` is not, innermost first. */
export function leftBehind({ pairs, word }: Unfinished, doc: Node, before: Range, after: Range | null): Input[] {
  const isLeft = (range: Range): boolean => overlaps(before, range) && !(after && overlaps(after, range))
  const left = pairs
    .map((markers): Input => ({ trigger: "left-pair", ...extentOf(markers) }))
    .filter(isLeft)
    .sort((a, b) => a.to - b.to)
  // The end of a word is still in it.
  if (!word || !isLeft({ from: word.from, to: word.to + 1 })) return left
  const mayBeLink = /[.:]/.test(doc.textBetween(word.from, word.to))
  return mayBeLink ? [{ trigger: "left-word", ...word }, ...left] : left
}

/** The closers of the pairs that `pos` is in. They are not there for what is typed inside. */
export const closersAround = ({ pairs }: Unfinished, pos: number): Range[] =>
  pairs.flatMap((markers) => markers.slice(-1).filter((closer) => extentOf(markers).from < pos && pos <= closer.from))
