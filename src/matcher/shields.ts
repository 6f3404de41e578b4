import { breaksWord, charBefore, isSpace, runEnd } from "../grammar/characters.ts"
import type { Marker } from "./policy.ts"
import { canClose, canOpen, isRunMarker, markerOf, type Range, type Scope } from "./scope.ts"

/** A stretch in which markers are plain text: code, a bare URL or a link's destination. */
export type Shield = Range & { open?: boolean } & (
    | { kind: "raw"; marker: Marker; content: Range }
    | { kind: "url" }
    | { kind: "destination"; bracket: number; href: string; title: string | undefined }
  )

/** The shields upstream of the caret, in order. Only the last can be `open`. */
export function findShields(scope: Scope): Shield[] {
  const { text, caret } = scope
  const rawOpeners = Object.entries(scope.policy.markers).filter(([, marker]) => marker.raw)
  rawOpeners.sort(([a], [b]) => b.length - a.length)
  const shields: Shield[] = []
  const brackets: number[] = []

  for (let at = scope.start; at < caret; ) {
    const char = text.charAt(at)
    const raw = rawOpeners.find(([opener]) => text.startsWith(opener, at))
    let next = at + 1
    let shield: Shield | null = null
    if (char === "\\") next++
    else if (raw) {
      next = isRunMarker(...raw) ? runEnd(text, at) : at + raw[0].length
      shield = rawShield(scope, { from: at, to: next })
    } else if (char === "[") brackets.push(at)
    else if (char === "]") shield = destinationShield(scope, brackets.pop(), at)
    else if ("hHwW".includes(char)) shield = urlShield(scope, at)
    if (shield) shields.push(shield)
    at = shield?.to ?? next
  }
  return shields
}

function rawShield(scope: Scope, opener: Range): Shield | null {
  const { text, caret } = scope
  const openerText = text.slice(opener.from, opener.to)
  const marker = markerOf(scope, openerText)
  if (!marker || !canOpen(scope, opener, marker, caret)) return null
  const closerText = marker.closer ?? openerText
  const shield = { kind: "raw", marker, from: opener.from } as const

  for (let from = text.indexOf(closerText, opener.to); from >= 0 && from < caret; ) {
    const to = isRunMarker(openerText, marker) ? runEnd(text, from) : from + closerText.length
    if (to - from === closerText.length) {
      const reopens = !canClose(scope, { from, to }, marker, opener.to) && canOpen(scope, { from, to }, marker, caret)
      return reopens ? null : { ...shield, to, content: { from: opener.to, to: from } }
    }
    from = text.indexOf(closerText, to)
  }
  // With `$` for mathematics, `$5` is more likely a price than an opener.
  if (!marker.anyLength && /\d/.test(text.charAt(opener.to))) return null
  return { ...shield, to: caret, content: opener, open: true }
}

/** It ends at full-width punctuation, and at every bracket but ASCII's. */
const URL = /^(?:https?:\/\/|www\.)(?:(?!\]\()(?:[()[\]{}]|[^\s<、。｡､！-／：-？“”…\p{Ps}\p{Pe}]))*/iu

function urlShield({ text, caret }: Scope, from: number): Shield | null {
  const url = URL.exec(text.slice(from, caret))?.[0]
  return url && breaksWord(charBefore(text, from)) ? { kind: "url", from, to: from + url.length } : null
}

// Curly quotes count, since a host may have replaced the typed ones.
const TITLE = /^(?:\s+(?:(?:["“]([^"”]*)(?:["”]|$)|'([^']*)(?:'|$))\s*)?)?(\)|$)/
const MAX_PARENTHESES = 32

/** The `](…)` at `from`, which ends the link text that opened at `bracket`. */
export function destinationShield(
  { text, unmasked, caret }: Scope,
  bracket: number | undefined,
  from: number,
): Shield | null {
  if (bracket === undefined || text[from + 1] !== "(" || !breaksWord(charBefore(text, bracket))) return null
  const start = from + 2
  const angled = /^<([^<>]*)(?:>|$)/.exec(text.slice(start, caret))
  let end = start + (angled?.[0].length ?? 0)
  for (let depth = 0; !angled && end < caret && !isSpace(text.charAt(end)); end++) {
    if (text[end] === "(" && ++depth > MAX_PARENTHESES) return null
    if (text[end] === ")" && --depth < 0) break
  }
  const rest = TITLE.exec(text.slice(end, caret))
  if (!rest) return null
  const href = angled?.[1] ?? unmasked.slice(start, end)
  return {
    kind: "destination",
    from,
    to: end + rest[0].length,
    bracket,
    href,
    title: rest[1] ?? rest[2],
    open: !rest[3],
  }
}

/** Whether the character at `at` lies in one of the shields. */
export const isShielded = (shields: readonly Shield[], at: number): boolean =>
  shields.some(({ from, to }) => from <= at && at < to)
