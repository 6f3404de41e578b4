import type { Node, ResolvedPos } from "prosemirror-model"
import { Transform } from "prosemirror-transform"
import { breaksWord, charAt, charBefore, isWord } from "../grammar/characters.ts"
import type { Range } from "../matcher/scope.ts"
import { blockConversion } from "./block/convert.ts"
import { closingFenceConversion } from "./block/fences.ts"
import { cellBreakConversion, isInTypedTag } from "./block/html.ts"
import { footnoteConversion } from "./block/notes.ts"
import { bareLinkConversion, linkConversion } from "./inline/links.ts"
import { pairConversion } from "./inline/pairs.ts"
import type { Conversion, Setup, Site } from "./setup.ts"
import { siteAt } from "./site.ts"

/**
 * What the person has just done: entered text, or is about to press Enter, or has pressed it, or has moved on from a
 * pair of markers or from a word.
 */
export type Trigger = "text" | "before-enter" | "after-enter" | "left-pair" | "left-word"

/** The stretch of the document that a trigger is about. A conversion is looked for at its end. */
export interface Input extends Range {
  trigger: Trigger
}

export interface Found extends Pick<Conversion, "isRefutedBy"> {
  tr: Transform
  /** In document positions. */
  literal: Range[]
}

const isSpaceKey = (char: string | undefined): boolean => char === " " || char === "\u00a0"

/** The longest block marker that has a space in it, `[ ]`. */
const SPACED_MARKER = 3

/** The quick test that nearly every keystroke fails. It reads no more than the word before the caret. */
export function mayConvert({ closers, custom }: Setup, doc: Node, from: number, typed: string): boolean {
  if (typed.length !== 1 || closers.includes(typed) || custom?.mayEnd(typed)) return true
  if (!isSpaceKey(typed)) return false
  const before = doc.resolve(from).nodeBefore?.text ?? ""
  const word = before.slice(before.lastIndexOf(" ") + 1)
  return before.trimStart().length <= SPACED_MARKER || before.trimStart() === word || /[:.]./.test(word)
}

const blockAt = (site: Site, enter: boolean): Conversion | null =>
  site.setup.custom?.block(site, enter) ?? blockConversion(site, enter)

function closingAt(site: Site): Conversion | null {
  const custom = site.setup.custom?.closing(site)
  return custom === undefined ? closingFenceConversion(site) : custom
}

/** A construct whose last character is the one before the caret. */
export const closedAt = (site: Site): Conversion | null | undefined =>
  linkConversion(site) ??
  pairConversion(site) ??
  site.setup.custom?.closed(site) ??
  footnoteConversion(site) ??
  cellBreakConversion(site)

/** How many marks of punctuation and spaces may be entered together with a closer. */
const TRAIL = 4

/** Dead keys, input methods and dictation enter a closer together with what follows it. */
function closedInside(site: Site, floor: number): Conversion | null {
  for (let caret = site.caret - 1; caret > Math.max(floor, site.caret - 1 - TRAIL); caret--) {
    if (isWord(charBefore(site.text, caret + 1))) break
    const conversion = closedAt({ ...site, caret })
    // What follows the closer is known, so nothing can refute it any more.
    if (conversion) return { ...conversion, isRefutedBy: undefined }
  }
  return null
}

function afterText(site: Site, floor: number): Conversion | null | undefined {
  const { text, caret, setup } = site
  const endsWord = isSpaceKey(text[caret - 1])
  return (
    blockAt(site, false) ??
    (endsWord ? null : closedAt(site)) ??
    closedInside(site, floor) ??
    (endsWord ? bareLinkConversion({ ...site, caret: caret - 1 }) : null) ??
    setup.custom?.ended(site, caret - 1)
  )
}

function afterWord(site: Site, floor: number): Conversion | null {
  const conversion = breaksWord(charAt(site.text, site.caret)) ? bareLinkConversion(site, floor) : null
  // Someone who comes back from another window may go on with the address.
  return conversion && { ...conversion, isRefutedBy: (typed) => /^\S/.test(typed) }
}

/** `floor` is where the input starts in the site's text. */
const FINDERS: Record<Trigger, (site: Site, floor: number) => Conversion | null | undefined> = {
  text: afterText,
  "before-enter": (site) => blockAt(site, true),
  "after-enter": (site) => bareLinkConversion(site) ?? site.setup.custom?.ended(site, site.caret),
  "left-pair"(site, floor) {
    const conversion = closedAt(site)
    return conversion?.literal.every(({ from }) => from >= floor) ? conversion : null
  },
  "left-word": afterWord,
}

function conversionAt(setup: Setup, $caret: ResolvedPos, masked: readonly Range[], input: Input): Found | null {
  const isCode = $caret.parent.type.spec.code
  if (isCode && input.trigger !== "before-enter") return null
  const site = siteAt(setup, $caret, masked)
  if (!isCode && isInTypedTag(site)) return null
  const conversion = isCode ? closingAt(site) : FINDERS[input.trigger](site, input.from - site.base)
  const tr = new Transform($caret.doc)
  if (!conversion?.apply(tr)) return null
  const literal = conversion.literal.map(({ from, to }) => ({ from: site.base + from, to: site.base + to }))
  return { tr, literal, isRefutedBy: conversion.isRefutedBy }
}

/** The conversion that some input calls for, already applied to a transform of its own. Nothing in `masked` pairs. */
export function findConversion(setup: Setup, doc: Node, masked: readonly Range[], input: Input): Found | null {
  const $caret = doc.resolve(input.to)
  return $caret.parent.inlineContent ? conversionAt(setup, $caret, masked, input) : null
}
