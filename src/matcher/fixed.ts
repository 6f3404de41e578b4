import { isEscaped } from "../grammar/characters.ts"
import { type Match, toMatch } from "./match.ts"
import type { Marker } from "./policy.ts"
import { canClose, canOpen, isRunMarker, markerOf, type Scope } from "./scope.ts"
import { findShields, isShielded } from "./shields.ts"

/** Matches the markers of custom syntax that are not runs, such as `{++`. The longest wins. */
export function matchFixed(scope: Scope): Match | null {
  for (const opener of Object.keys(scope.policy.markers).sort((a, b) => b.length - a.length)) {
    const marker = markerOf(scope, opener)
    const match = marker && !marker.raw && !isRunMarker(opener, marker) && matchMarker(scope, opener, marker)
    if (match) return match
  }
  return null
}

function matchMarker(scope: Scope, openerText: string, marker: Marker): Match | null {
  const { text, caret, start } = scope
  const closerText = marker.closer ?? openerText
  const closer = { from: caret - closerText.length, to: caret }
  if (!text.endsWith(closerText, caret) || isEscaped(text, closer.from)) return null
  const shields = findShields(scope)
  if (shields.at(-1)?.open) return null
  for (let from = closer.from - openerText.length; from >= start; from--) {
    if (!text.startsWith(openerText, from) || isEscaped(text, from) || isShielded(shields, from)) continue
    const opener = { from, to: from + openerText.length }
    if (!canOpen(scope, opener, marker, closer.from)) continue
    return canClose(scope, closer, marker, opener.to) ? toMatch(opener, closer, marker) : null
  }
  return null
}
