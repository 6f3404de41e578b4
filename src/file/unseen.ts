// Several writes may fall between two reads, so a slow writer may have started from a text that was never seen here.

import { less } from "../align/counts.ts"
import type { Difference } from "../align/differences.ts"
import { createBudget } from "../compare/budget.ts"
import { commonIndexes, tokenDifferences } from "../compare/diff.ts"
import { tokensOf, wordsIn } from "../compare/tokens.ts"
import { MIN_WORDS } from "../merge/text/words.ts"
import { applyDelta } from "./deltas.ts"

/** `later`, less those of its changes to `earlier` that `text` shows no sign of. They stay if `text` is merged against this. */
export function baseBetween(earlier: string, later: string, text: string): string {
  const [olds, tokens, news] = [tokensOf(earlier), tokensOf(later), tokensOf(text)]
  const budget = createBudget(later.length + text.length)
  const edits = tokenDifferences(budget, tokens, news)
  const written = edits.flatMap(({ start, end }) => wordsIn(news.slice(start, end).join("")))
  const kept = new Set(commonIndexes(edits, tokens.length).map(([index]) => index))

  function isUnseen({ from, to }: Difference): boolean {
    const added = tokens.slice(from, to)
    const gone = wordsIn(added.map((token, index) => (kept.has(from + index) ? " " : token)).join(""))
    const isMoved = less(gone, written).length === 0
    return !isMoved && wordsIn(added.join("")).length - gone.length < MIN_WORDS
  }

  const unseen = tokenDifferences(budget, tokens, olds).filter(isUnseen)
  const delta = unseen.map((one) => ({ ...one, lines: olds.slice(one.start, one.end) }))
  return applyDelta(tokens, delta).join("")
}
