// Several writes may fall between two reads, so a slow writer may have started from a text that was never seen here.

import { areAmong } from "../align/counts.ts"
import type { Difference } from "../align/differences.ts"
import { createBudget } from "../compare/budget.ts"
import { tokenDifferences } from "../compare/diff.ts"
import { tokensOf, wordsIn } from "../compare/tokens.ts"
import { applyDelta } from "./deltas.ts"

/** `later`, less what it has added to `earlier` and `text` merely lacks. That stays if `text` is merged against this. */
export function baseBetween(earlier: string, later: string, text: string): string {
  const [olds, tokens, news] = [tokensOf(earlier), tokensOf(later), tokensOf(text)]
  const budget = createBudget(later.length + text.length)
  const removedBy = (found: Difference[]): string[] =>
    found.flatMap(({ from, to }) => wordsIn(tokens.slice(from, to).join("")))
  const writtenBy = (found: Difference[], source: string[]): string[] =>
    found.flatMap(({ start, end }) => wordsIn(source.slice(start, end).join("")))
  const edits = tokenDifferences(budget, tokens, news)
  const written = writtenBy(edits, news)

  // Words are compared, since one comparison may take the space before a word and another the space after it.
  const unseen = tokenDifferences(budget, tokens, olds).flatMap((back) => {
    const own = edits.filter(({ from, to }) => from < back.to && back.from < to)
    const onlyLacks =
      areAmong(removedBy(own), removedBy([back])) && areAmong(writtenBy(own, news), writtenBy([back], olds))
    const isMoved = areAmong(removedBy(own), written)
    return onlyLacks && !isMoved ? own : []
  })
  const delta = [...new Set(unseen)].map((edit) => ({ ...edit, lines: news.slice(edit.start, edit.end) }))
  return applyDelta(tokens, delta).join("")
}

/** Whether `text` merely lacks all that `later` has added to `earlier`. */
export const lacksAll = (earlier: string, later: string, text: string): boolean =>
  areAmong(wordsIn(baseBetween(earlier, later, text)), wordsIn(earlier))
