// A conflict in which the other writer's words win, and the person's other edits stay.

import { createBudget } from "../compare/budget.ts"
import { tokenDifferences } from "../compare/diff.ts"
import { tokensOf } from "../compare/tokens.ts"
import { chunksOf, mapVersions, preferringTheirs } from "../merge/chunks.ts"
import type { Conflict } from "../merge/conflicts.ts"

const MARKUP = /[*_`~=$[\]<>|]/g

export function narrowed(conflict: Conflict): string {
  const tokens = mapVersions(conflict, tokensOf)
  const chunks = chunksOf(tokens, (side) => tokenDifferences(createBudget(0), tokens.base, tokens[side]))
  // Half a pair of markers would become text.
  const cutsMarkup = chunks.some(({ changedBy, base, mine }) => {
    return changedBy === "both" && String(base.join("").match(MARKUP)) !== String(mine.join("").match(MARKUP))
  })
  return cutsMarkup || !conflict.theirs ? conflict.theirs : preferringTheirs(chunks).join("")
}
