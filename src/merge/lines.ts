// The three texts merged by lines, as git does it. That keeps the spelling of both sides, but knows nothing of their meaning.

import { type Budget, createBudget } from "../compare/budget.ts"
import { tokenDifferences } from "../compare/diff.ts"
import { linesOf } from "../compare/tokens.ts"
import type { Parsed } from "../parse/parser.ts"
import { type Chunk, chunksOf, mapVersions, type Replacement, SIDES, type Versions } from "./chunks.ts"
import { changedOne } from "./keys.ts"
import { mergePlainText } from "./text/words.ts"

/** Whether a change only adds lines, which a blank one separates from the others. */
const addsBlocks = ({ from, to, items }: Replacement<string>): boolean => from === to && items.includes("\n")

/** Where changes touch, theirs win unless both can stay. Any mix could join lines that neither side has joined. */
function textOf(budget: Budget, chunk: Chunk<string>): string {
  const texts = mapVersions(chunk, (own) => own.join(""))
  const changed = changedOne(texts, String)
  if (changed !== undefined) return changed
  const [first, second, third] = chunk.changes
  if (first && second && !third && first.to <= second.from && first.from < second.to && chunk.changes.some(addsBlocks))
    return [...first.items, ...second.items].join("")
  const areEdits = SIDES.every((side) => chunk[side].length === chunk.base.length)
  return (areEdits ? mergePlainText(budget, texts) : undefined) ?? texts.theirs
}

/** The text has LF line ends. Unless it `isClean`, changes of the two sides have touched. */
export function mergeLines(parses: Versions<Parsed>): { text: string; isClean: boolean } {
  const lines = mapVersions(parses, ({ source }) => linesOf(source.clean))
  const chunks = chunksOf(lines, (side) => tokenDifferences(createBudget(0), lines.base, lines[side]))
  const isClean = chunks.every(
    ({ changedBy, mine, theirs }) => changedBy !== "both" || mine.join("") === theirs.join(""),
  )
  const budget = createBudget(0)
  return { text: chunks.map((chunk) => textOf(budget, chunk)).join(""), isClean }
}
