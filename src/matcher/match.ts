import { isEscaped } from "../grammar/characters.ts"
import { balanced, type Marker } from "./policy.ts"
import { canClose, canOpen, type MatchOptions, markerOf, type Range, type Scope, scopeOf } from "./scope.ts"
import { findShields, isShielded, type Shield } from "./shields.ts"

/** A finished span. */
export interface Match {
  opener: Range
  content: Range
  closer: Range
  /** The marks for the content: two for `***`, otherwise one. */
  marks: readonly string[]
  /** Where a run of three closes in two parts (`***a** b*`), the span that closed first. It lies in `content`. */
  inner?: Match
}

/**
 * Looks upstream from `caret`, at most 10,000 characters, for the opener of the closer that ends there. Returns `null`
 * unless the pair is finished. `text` is one text block, and should include what follows the caret.
 */
export function matchUpstream(text: string, caret: number, options: MatchOptions = {}): Match | null {
  const { markers } = options.policy ?? balanced
  if (!Object.entries(markers).some(([opener, { closer = opener }]) => closer.at(-1) === text[caret - 1])) return null
  const scope = scopeOf(text, caret, options)
  const shields = findShields(scope)
  const last = shields.at(-1)
  return last?.to === caret && last.kind !== "url" ? matchShield(scope, last) : matchRuns(scope, shields)
}

export function toMatch(opener: Range, closer: Range, { marks }: Marker): Match {
  return { opener, content: { from: opener.to, to: closer.from }, closer, marks }
}

function matchShield(scope: Scope, shield: Shield): Match | null {
  if (shield.kind !== "raw" || shield.open) return null
  const { from, content, to, marker } = shield
  const closer = { from: content.to, to }
  return canClose(scope, closer, marker, content.from) ? toMatch({ from, to: content.from }, closer, marker) : null
}

/** The runs of the character before the caret, nearest first. */
function* runsUpstream({ text, start, caret }: Scope): Generator<Range> {
  const char = text[caret - 1]
  for (let to = caret; to > start; to--) {
    let from = to
    while (from >= start && text[from - 1] === char) from--
    if (from < start) return
    if (from < to) yield { from: isEscaped(text, from) ? from + 1 : from, to }
    to = from
  }
}

const size = ({ from, to }: Range): number => to - from

function matchRuns(scope: Scope, shields: Shield[]): Match | null {
  const { text, caret, policy } = scope
  const markerAt = (run: Range): Marker | undefined => markerOf(scope, text.slice(run.from, run.to))
  const pair = (opener: Range, closer: Range): Match | null => {
    const marker = markerAt(opener)
    return marker && !marker.raw && canClose(scope, closer, marker, opener.to) ? toMatch(opener, closer, marker) : null
  }
  const runs = runsUpstream(scope)
  const closer: Range | undefined = runs.next().value
  if (!closer || size(closer) === 0 || text[caret] === text[caret - 1]) return null

  // The run that may have closed the first part of a run of three.
  let firstCloser: Range | undefined
  let onlyInTwoParts = false
  for (const run of runs) {
    if (size(run) === 0 || isShielded(shields, run.from)) continue
    const completesThree = size(run) + size(closer) === 3 && canClose(scope, run, markerAt(run), scope.start)
    if (completesThree) firstCloser = run
    if (!canOpen(scope, run, markerAt(run), closer.from)) continue

    if (policy.unequal) {
      const used = Math.min(size(run), size(closer))
      return pair({ from: run.to - used, to: run.to }, { from: closer.from, to: closer.from + used })
    }
    if (size(run) === 3 && firstCloser && markerAt(run)) {
      const middle = run.from + size(closer)
      const inner = pair({ from: middle, to: run.to }, firstCloser)
      const outer = pair({ from: run.from, to: middle }, closer)
      return inner && outer && { ...outer, inner }
    }
    if (size(run) === size(closer)) return onlyInTwoParts ? null : pair(run, closer)
    // A longer opener's closer may be half typed, unless that run was itself a closer.
    if (size(run) > size(closer)) {
      if (!completesThree) return null
      onlyInTwoParts = true
    }
  }
  return null
}
