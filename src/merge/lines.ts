// The three texts merged by lines, as git does it. That keeps the spelling of both sides, but knows nothing of their meaning.

import { createBudget } from "../compare/budget.ts"
import { tokenDifferences } from "../compare/diff.ts"
import { linesOf } from "../compare/tokens.ts"
import type { Parsed } from "../parse/parser.ts"
import { chunksOf, mapVersions, type Versions } from "./chunks.ts"
import { changedOne } from "./keys.ts"
import { mergePlainText } from "./text/words.ts"

/** The text has LF line ends. Unless it `isClean`, changes of the two sides have touched, and it has them merged by words, or else theirs. */
export function mergeLines(parses: Versions<Parsed>): { text: string; isClean: boolean } {
  const lines = mapVersions(parses, ({ source }) => linesOf(source.clean))
  const chunks = chunksOf(lines, (side) => tokenDifferences(createBudget(0), lines.base, lines[side]))
  const isClean = chunks.every(
    ({ changedBy, mine, theirs }) => changedBy !== "both" || mine.join("") === theirs.join(""),
  )
  const budget = createBudget(0)
  const parts = chunks.map((chunk) => {
    const texts = mapVersions(chunk, (own) => own.join(""))
    return changedOne(texts, String) ?? mergePlainText(budget, texts) ?? texts.theirs
  })
  return { text: parts.join(""), isClean }
}
