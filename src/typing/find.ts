import type { ResolvedPos } from "prosemirror-model"
import { Transform } from "prosemirror-transform"
import type { Range } from "../matcher/scope.ts"
import { isWord } from "../syntax/characters.ts"
import { BLOCK_MARKER_LIMIT, blockConversion } from "./blocks.ts"
import { type Conversion, type Site, siteAt } from "./conversion.ts"
import { tagConversion, tokenConversion } from "./custom.ts"
import { linkConversion, urlConversion } from "./links.ts"
import { pairConversion } from "./pairs.ts"
import type { Setup } from "./setup.ts"

/**
 * What the person has just done: typed one character, entered several at once (or by composition), or is about to
 * press Enter, or has pressed it.
 */
export type Trigger = "key" | "text" | "before-enter" | "after-enter"

export interface Found extends Pick<Conversion, "isRefutedBy"> {
  tr: Transform
  /** In document positions. */
  literal: Range[]
}

const isSpaceKey = (char: string | undefined): boolean => char === " " || char === "\u00a0"

/** The quick test that nearly every keystroke fails. It reads no more than the word before the caret. */
export function mayConvert({ closers, table }: Setup, $from: () => ResolvedPos, typed: string): boolean {
  if (typed.length !== 1 || closers.includes(typed)) return true
  if (table.tokens.length > 0) return !isWord(typed)
  if (!isSpaceKey(typed)) return false
  const { parentOffset, nodeBefore } = $from()
  const before = nodeBefore?.text ?? ""
  const word = before.slice(before.lastIndexOf(" ") + 1)
  return parentOffset < BLOCK_MARKER_LIMIT || word === before || /:\/\/|www\./i.test(word)
}

const closedInline = (site: Site): Conversion | null =>
  linkConversion(site) ?? tagConversion(site) ?? pairConversion(site) ?? tokenConversion(site)

function candidate(site: Site, trigger: Trigger): Conversion | null {
  const { text, caret } = site
  if (trigger === "before-enter") return blockConversion(site, true)
  if (trigger === "after-enter") return urlConversion(site) ?? tokenConversion(site, caret)
  const last = text.charAt(caret - 1)
  const word = { ...site, caret: caret - 1 }
  const inline = isSpaceKey(last)
    ? (trigger === "text" && closedInline(word)) || urlConversion(word)
    : closedInline(site)
  return blockConversion(site, false) ?? inline ?? (isWord(last) ? null : tokenConversion(site, caret - 1))
}

/** The conversion that is due at `$caret`, already applied to a transform of its own. */
export function findConversion(
  setup: Setup,
  $caret: ResolvedPos,
  declined: readonly Range[],
  trigger: Trigger,
): Found | null {
  const { type } = $caret.parent
  if (!type.inlineContent || type.spec.code || type === setup.roles.nodes.codeBlock) return null
  const site = siteAt(setup, $caret, declined)
  const conversion = candidate(site, trigger)
  const tr = new Transform($caret.doc)
  if (!conversion?.apply(tr)) return null
  const literal = conversion.literal.map(({ from, to }) => ({ from: site.base + from, to: site.base + to }))
  return { tr, literal, isRefutedBy: conversion.isRefutedBy }
}
