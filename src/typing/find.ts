import type { Node, ResolvedPos } from "prosemirror-model"
import { Transform } from "prosemirror-transform"
import type { Range } from "../matcher/scope.ts"
import { BLOCK_MARKER_LIMIT, blockConversion } from "./blocks.ts"
import { linkConversion, urlConversion } from "./links.ts"
import { pairConversion } from "./pairs.ts"
import type { Conversion, Setup, Site } from "./setup.ts"
import { siteAt } from "./site.ts"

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
export function mayConvert({ closers, custom }: Setup, doc: Node, from: number, typed: string): boolean {
  if (typed.length !== 1 || closers.includes(typed) || custom?.mayEnd(typed)) return true
  if (!isSpaceKey(typed)) return false
  const { parentOffset, nodeBefore } = doc.resolve(from)
  const before = nodeBefore?.text ?? ""
  const word = before.slice(before.lastIndexOf(" ") + 1)
  return parentOffset < BLOCK_MARKER_LIMIT || word === before || /[:.]./.test(word)
}

function candidate(site: Site, trigger: Trigger): Conversion | null | undefined {
  const { text, caret } = site
  const { custom } = site.setup
  const block = (enter: boolean): Conversion | null => custom?.block(site, enter) ?? blockConversion(site, enter)
  const closed = (at: Site): Conversion | null | undefined =>
    linkConversion(at) ?? pairConversion(at) ?? custom?.closed(at)
  if (trigger === "before-enter") return block(true)
  if (trigger === "after-enter") return urlConversion(site) ?? custom?.ended(site, caret)
  const word = { ...site, caret: caret - 1 }
  const inline = isSpaceKey(text[caret - 1])
    ? (trigger === "text" && closed(word)) || urlConversion(word)
    : closed(site)
  return block(false) ?? inline ?? custom?.ended(site, caret - 1)
}

/** The conversion that is due at `$caret`, already applied to a transform of its own. */
export function findConversion(
  setup: Setup,
  $caret: ResolvedPos,
  declined: readonly Range[],
  trigger: Trigger,
): Found | null {
  const { type } = $caret.parent
  if (!type.inlineContent || type.spec.code) return null
  const site = siteAt(setup, $caret, declined)
  const conversion = candidate(site, trigger)
  const tr = new Transform($caret.doc)
  if (!conversion?.apply(tr)) return null
  const literal = conversion.literal.map(({ from, to }) => ({ from: site.base + from, to: site.base + to }))
  return { tr, literal, isRefutedBy: conversion.isRefutedBy }
}
