// The three texts merged by lines, as git does it. That keeps the spelling of both sides, but knows nothing of their meaning.

import { createBudget } from "../compare/budget.ts"
import { tokenDifferences } from "../compare/diff.ts"
import { isBlank, linesOf } from "../compare/tokens.ts"
import type { Parsed } from "../parse/parser.ts"
import { type Chunk, chunksOf, mapVersions, type Versions } from "./chunks.ts"

/** New lines that only touch both apply, within one block. Otherwise theirs does, and the save finds the gaps for mine. */
function linesFor({ changedBy, changes, mine, theirs }: Chunk<string>): string[] {
  if (changedBy !== "both") return changedBy === "mine" ? mine : theirs
  const areApart = changes.every(({ from, to, items }, index) => {
    const above = changes[index - 1]
    return items.length > 0 && (!above || (above.to === from && above.from < to))
  })
  return areApart && ![...mine, ...theirs].some(isBlank) ? changes.flatMap(({ items }) => items) : theirs
}

/** The text has LF line ends. It `isClean` if no change of one side touches another change of the other. */
export function mergeLines(parses: Versions<Parsed>): { text: string; isClean: boolean } {
  const lines = mapVersions(parses, ({ source }) => linesOf(source.clean))
  const chunks = chunksOf(lines, (side) => tokenDifferences(createBudget(0), lines.base, lines[side]))
  const isClean = chunks.every(
    ({ changedBy, mine, theirs }) => changedBy !== "both" || mine.join("") === theirs.join(""),
  )
  return { text: chunks.flatMap(linesFor).join(""), isClean }
}
