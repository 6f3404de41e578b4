// The three texts merged by lines, as git does it. That keeps the spelling of both sides, but knows nothing of their meaning.

import { type Budget, createBudget } from "../compare/budget.ts"
import { tokenDifferences } from "../compare/diff.ts"
import { linesOf } from "../compare/tokens.ts"
import { type Chunk, chunksOf, mapVersions, type Replacement, SIDES, type Versions } from "./chunks.ts"
import { changedOne } from "./keys.ts"
import { mergePlainText } from "./text/words.ts"

const isEmptyLine = (line = "\n"): boolean => /^[\r\n]/.test(line)

/** Whether a change only adds lines, which a blank one separates from the others. */
const addsBlocks = ({ from, to, items }: Replacement<string>): boolean => from === to && items.some(isEmptyLine)

const ITEM = /^[ \t]*(?:[-+*]|\d+[.)])[ \t]/

/** Whether the lines of two changes can follow each other, and stay in blocks of their own. */
function areApart(first: Replacement<string>, second: Replacement<string>): boolean {
  if (first.from < second.to) return first.to <= second.from && [first, second].some(addsBlocks)
  const others = new Set(second.items)
  const startsBlock = [first.items.at(-1), second.items[0]].some(isEmptyLine) || ITEM.test(second.items[0] ?? "")
  // Both may have given one label to a link definition, so `spelling.ts` sees to those.
  return startsBlock && first.items.every((line) => isEmptyLine(line) || !(others.has(line) || line.includes("]:")))
}

/** New blocks need no blank line to separate them from lines that the other side has deleted. */
function inOrder(first: string[], second: string[], before?: string, after?: string): string[] {
  if (first.length === 0 && isEmptyLine(before) && isEmptyLine(second[0])) return second.slice(1)
  if (second.length === 0 && isEmptyLine(after) && isEmptyLine(first.at(-1))) return first.slice(0, -1)
  return [...first, ...second]
}

const DEFINITION = /^ {0,3}\[(?!\^)([^\]]+)\]:(.*)/

/** What follows each label. */
const definitionsIn = (lines: string[]): Map<string | undefined, string | undefined> =>
  new Map(lines.map((line) => DEFINITION.exec(line)).map((found) => [found?.[1], found?.[2]]))

/** Their lines, with each link definition that only my side has changed or deleted as I have it. No document shows those. */
function withMyDefinitions({ base, mine, theirs }: Chunk<string>): string[] {
  const [olds, mines] = [definitionsIn(base), definitionsIn(mine)]
  const oldTargets = new Set(olds.values())
  return theirs.flatMap((line) => {
    const [whole = "", label, target] = DEFINITION.exec(line) ?? []
    if (!label || olds.get(label) !== target) return line
    const own = mines.get(label)
    if (own === undefined) return []
    // If I have only renumbered them, their numbers win.
    return oldTargets.has(own) ? line : `[${label}]:${own}${line.slice(whole.length)}`
  })
}

/** Where changes touch, theirs win unless both can stay. Any mix could join lines that neither side has joined. */
function textOf(budget: Budget, chunk: Chunk<string>, before?: Chunk<string>, after?: Chunk<string>): string {
  const texts = mapVersions(chunk, (own) => own.join(""))
  const changed = changedOne(texts, String)
  if (changed !== undefined) return changed
  const [first, second, third] = chunk.changes
  if (first && second && !third && areApart(first, second))
    return inOrder(first.items, second.items, before?.base.at(-1), after?.base[0]).join("")
  const areEdits = SIDES.every((side) => chunk[side].length === chunk.base.length)
  return (areEdits ? mergePlainText(budget, texts) : undefined) ?? withMyDefinitions(chunk).join("")
}

/** Unless the result `isClean`, changes of the two sides have touched. */
export function mergeLines(texts: Versions<string>): { text: string; isClean: boolean } {
  const lines = mapVersions(texts, linesOf)
  const chunks = chunksOf(lines, (side) => tokenDifferences(createBudget(0), lines.base, lines[side]))
  const isClean = chunks.every(
    ({ changedBy, mine, theirs }) => changedBy !== "both" || mine.join("") === theirs.join(""),
  )
  const budget = createBudget(0)
  const parts = chunks.map((chunk, index) => textOf(budget, chunk, chunks[index - 1], chunks[index + 1]))
  return { text: parts.join(""), isClean }
}
