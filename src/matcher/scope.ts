import { charAt, charBefore } from "../grammar/characters.ts"
import { balanced, type Marker, type Policy, type Rules, type Run } from "./policy.ts"

/** Offsets in a text, with `to` excluded. */
export interface Range {
  from: number
  to: number
}

export interface MatchOptions {
  /** Default: `balanced`. */
  policy?: Policy
  /** Switches rules off by name: `{ strike: false }`. */
  rules?: Rules
}

/** How many characters before the caret are looked at. */
export const LOOK_BACK = 10_000

/** The part of a text that is looked at, and how it is judged. */
export interface Scope {
  text: string
  /** What really stands where `text` is masked. Whatever goes into a document is read from here. */
  unmasked: string
  /** The same, with only verbatim text masked, whose spaces end no destination. */
  guarded?: string
  start: number
  caret: number
  policy: Policy
  rules: Rules
}

export function scopeOf(text: string, caret: number, { policy = balanced, rules = {} }: MatchOptions): Scope {
  return { text, unmasked: text, start: Math.max(0, caret - LOOK_BACK), caret, policy, rules }
}

/** Whether an opener is one repeated character that also closes, and so is matched as a maximal run. */
export const isRunMarker = (opener: string, { closer }: Marker): boolean => !closer && /^(.)\1*$/.test(opener)

export function markerOf({ policy: { markers }, rules }: Scope, opener: string): Marker | undefined {
  const single = markers[opener.charAt(0)]
  const marker = markers[opener] ?? (single?.anyLength ? single : undefined)
  return marker?.marks.some((mark) => rules[mark] === false) ? undefined : marker
}

function describe({ text, rules }: Scope, { from, to }: Range, marker: Marker | undefined, content: string): Run {
  return { text: text.slice(from, to), marker, before: charBefore(text, from), after: charAt(text, to), content, rules }
}

export function canOpen(scope: Scope, run: Range, marker: Marker | undefined, contentEnd: number): boolean {
  return run.to < contentEnd && scope.policy.canOpen(describe(scope, run, marker, scope.text.slice(run.to, contentEnd)))
}

export function canClose(scope: Scope, run: Range, marker: Marker | undefined, contentStart: number): boolean {
  const content = scope.text.slice(contentStart, run.from)
  return /\S/.test(content) && scope.policy.canClose(describe(scope, run, marker, content))
}
