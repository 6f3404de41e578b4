// A conflict in which the other writer's words win, and the person's other edits stay.

import { createBudget } from "../compare/budget.ts"
import { tokenDifferences } from "../compare/diff.ts"
import { tokensOf } from "../compare/tokens.ts"
import { chunksOf, mapVersions, preferringTheirs } from "../merge/chunks.ts"
import type { Conflict } from "../merge/conflicts.ts"
import type { Received } from "./undo/log.ts"

const MARKUP = /[*_`~=$[\]<>|]/g

function narrowed(conflict: Conflict): string {
  const tokens = mapVersions(conflict, tokensOf)
  const chunks = chunksOf(tokens, (side) => tokenDifferences(createBudget(0), tokens.base, tokens[side]))
  // Half a pair of markers would become text.
  const cutsMarkup = chunks.some(({ changedBy, base, mine }) => {
    return changedBy === "both" && String(base.join("").match(MARKUP)) !== String(mine.join("").match(MARKUP))
  })
  return cutsMarkup || !conflict.theirs ? conflict.theirs : preferringTheirs(chunks).join("")
}

/** Narrows each answer that is the other writer's version. Returns all answers, if that has changed one. */
export function narrowAnswers(conflicts: Received["conflicts"]): (string | undefined)[] | undefined {
  const lost = conflicts.filter((own) => own.answer === own.theirs && narrowed(own) !== own.theirs)
  for (const own of lost) own.answer = narrowed(own)
  return lost.length > 0 ? conflicts.map(({ answer }) => answer) : undefined
}
