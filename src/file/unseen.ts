// Several writes may fall between two reads, so a slow writer may have started from a text that was never seen here.

import { less } from "../align/counts.ts"
import type { Difference } from "../align/differences.ts"
import { createBudget } from "../compare/budget.ts"
import { tokenDifferences } from "../compare/diff.ts"
import { tokensOf, wordsIn } from "../compare/tokens.ts"
import { applyDelta } from "./deltas.ts"

const areSame = (own: string[], others: string[]): boolean =>
  own.length === others.length && less(own, others).length === 0

/** `later`, less the words that it has put where `text` is still like `earlier`. They stay if `text` is merged against this. */
export function baseBetween(earlier: string, later: string, text: string): string {
  const [olds, tokens, news] = [tokensOf(earlier), tokensOf(later), tokensOf(text)]
  const budget = createBudget(later.length + text.length)
  const removedBy = ({ from, to }: Difference): string[] => wordsIn(tokens.slice(from, to).join(""))
  const writtenBy = ({ start, end }: Difference, source = news): string[] => wordsIn(source.slice(start, end).join(""))
  const edits = tokenDifferences(budget, tokens, news)
  const written = edits.flatMap((edit) => writtenBy(edit))

  // Words are compared, since one comparison may take the space before a word and another the space after it.
  const unseen = tokenDifferences(budget, tokens, olds).flatMap((back) => {
    const edit = edits.find(({ from, to }) => from < back.to && back.from < to)
    if (!edit || !areSame(removedBy(edit), removedBy(back)) || !areSame(writtenBy(edit), writtenBy(back, olds)))
      return []
    const isMoved = less(removedBy(edit), written).length === 0
    return isMoved ? [] : { ...edit, lines: news.slice(edit.start, edit.end) }
  })
  return applyDelta(tokens, unseen).join("")
}
