// Which runs of a text stood in the source.

import type { Node } from "prosemirror-model"
import { wordsIn } from "../../compare/tokens.ts"
import type { Roles } from "../../host/roles.ts"
import { targetKey, targetsOf } from "../../host/urls.ts"
import { BOUNDARY, leafAt, type SourceIndex, textOf } from "../../parse/leaves.ts"
import { type Origins, traceEdits } from "./origins.ts"

/** Follows a match outwards in one direction, over the characters that have no origin yet. */
function extend(origins: Origins, old: string, text: string, from: number, at: number, step: 1 | -1): void {
  for (; origins[at] === -1 && old[from] === text[at]; at += step, from += step) origins[at] = from
}

/** A run of this many characters is no coincidence. */
const SOLID = 16
/** Each search may go through the whole source. */
const MAX_MISSES = 32

/** Whether the characters from `at` on follow each other in the source too. */
export function isRun(origins: Origins, at: number, length: number): boolean {
  const first = origins[at] ?? -1
  for (let index = 1; index < length; index++) if (origins[at + index] !== first + index) return false
  return first >= 0
}

/** Finds the runs of `text` that have come from elsewhere in `all`, looking from `near` on first. */
export function traceMoves(origins: Origins, all: string, text: string, near: number): void {
  const search = (part: string): number => {
    const after = all.indexOf(part, near)
    return after < 0 ? all.lastIndexOf(part, near) : after
  }
  if (text && origins.every((origin) => origin < 0)) {
    const whole = search(BOUNDARY + text + BOUNDARY)
    if (whole >= 0) extend(origins, all, text, whole + 1, 0, 1)
  }
  let misses = 0
  for (let at = 0; at + SOLID <= text.length && misses < MAX_MISSES; ) {
    const traced = origins.slice(at, at + SOLID).filter((origin) => origin >= 0).length
    const from = traced < SOLID / 2 ? search(text.slice(at, at + SOLID)) : -1
    if (from < 0) {
      misses += traced < SOLID / 2 ? 1 : 0
      at += SOLID / 2
      continue
    }
    // A word that the two texts only happen to share gives way.
    let end = at
    for (; end < text.length && all[from + end - at] === text[end] && !isRun(origins, end, SOLID); end++) {
      origins[end] = from + end - at
    }
    extend(origins, all, text, from - 1, at - 1, -1)
    at = Math.max(end, at + 1)
  }
}

const countTraced = (origins: Origins): number => origins.filter((origin) => origin >= 0).length

/** A short text that was both edited and moved has no solid run. It is compared with the leaves that share its words. */
export function traceLikeness(origins: Origins, all: string, text: string, near: number): void {
  if (text.length > 8 * SOLID || 2 * countTraced(origins) >= text.length) return
  const words = wordsIn(text)
    .filter((word) => word.length >= 3)
    .sort((a, b) => b.length - a.length)
    .slice(0, 3)
  for (const at of words.flatMap((word) => [all.indexOf(word, near), all.lastIndexOf(word, near)])) {
    const start = all.lastIndexOf(BOUNDARY, at) + 1
    const old = at < 0 ? "" : all.slice(start, all.indexOf(BOUNDARY, at))
    const edits = old.length <= 2 * text.length ? traceEdits(old, text) : []
    if (2 * countTraced(edits) < text.length) continue
    for (const [index, origin] of edits.entries()) origins[index] = origin < 0 ? -1 : start + origin
    return
  }
}

/** A link or image that leads to a definition is known by that, however short its text is. So a moved reference stays one. */
export function traceReferences(roles: Roles, source: SourceIndex, origins: Origins, content: readonly Node[]): void {
  const { links } = source.parsed.labels
  const isDefined = (target: string): boolean =>
    Object.values(links).some(({ href, title }) => targetKey(href, title) === target)
  function leadsTo(target: string, origin = -1): boolean {
    const leaf = origin < 0 ? undefined : leafAt(source, origin)
    const node = leaf?.node.childAfter(origin - leaf.start).node
    return Boolean(node && targetsOf(roles, node).includes(target))
  }
  let end = 0
  for (const node of content) {
    const [text, [target], at] = [textOf([node]), targetsOf(roles, node), end]
    end += text.length
    if (!target || leadsTo(target, origins[at]) || !isDefined(target)) continue
    let from = source.text.indexOf(text)
    while (from >= 0 && !leadsTo(target, from)) from = source.text.indexOf(text, from + 1)
    for (let index = 0; from >= 0 && index < text.length; index++) origins[at + index] = from + index
  }
}
