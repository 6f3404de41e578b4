// Several writes may fall between two reads, so a slow writer may have started from a text that was never seen here.

import { less } from "../align/counts.ts"
import type { Difference } from "../align/differences.ts"
import { createBudget } from "../compare/budget.ts"
import { tokenDifferences } from "../compare/diff.ts"
import { isBlank, tokensOf, wordsIn } from "../compare/tokens.ts"

/** `later`, less what it has added to `earlier` and `text` merely lacks. That stays if `text` is merged against this. */
export function baseBetween(earlier: string, later: string, text: string): string {
  const [olds, tokens, news] = [tokensOf(earlier), tokensOf(later), tokensOf(text)]
  const budget = createBudget(later.length + text.length)
  const edits = tokenDifferences(budget, tokens, news)
  const written = edits.flatMap(({ start, end }) => wordsIn(news.slice(start, end).join("")))

  /** One comparison may take the space before a word, and another the space after it. */
  function isGapIn(added: Difference, { from, to, start, end }: Difference): boolean {
    const beyond = [...tokens.slice(from, added.from), ...tokens.slice(added.to, to)]
    const isMoved = less(wordsIn(tokens.slice(from, to).join("")), written).length === 0
    return start === end && beyond.every(isBlank) && !isMoved
  }

  const base = [...tokens]
  for (const added of tokenDifferences(budget, tokens, olds)) {
    const own = edits.filter(({ from, to }) => from < added.to && added.from < to)
    // A writer that has rewritten any of an addition has seen it.
    if (own.every((edit) => isGapIn(added, edit))) for (const { from, to } of own) base.fill("", from, to)
  }
  return base.join("")
}
