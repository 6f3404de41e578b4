// A text with the spelling of both sides, to save a merged document against. It need not mean the right thing, since a save
// mends that.

import type { LinkDefinition } from "../parse/block/pass.ts"
import type { Parsed } from "../parse/parser.ts"
import { ownText } from "../parse/source.ts"
import { missingFrom } from "../save/definitions.ts"
import { habitsOf } from "../save/habits.ts"
import type { WriteOptions } from "../serialize/writer.ts"
import { mapVersions, otherSide, SIDES, type Versions } from "./chunks.ts"
import { changedOne } from "./keys.ts"
import { mergeLines } from "./lines.ts"
import { withNumbersMended } from "./numbers.ts"

/** A link definition that nothing uses is in no document, so the merge of documents cannot keep it. */
export function missingDefinitions(parses: Versions<Parsed>, present: Parsed["definitions"]): string {
  const olds = parses.base.definitions
  const isRenumbered = ({ label, href, title }: LinkDefinition): boolean =>
    present.some((one) => one.label === label) && olds.some((old) => old.href === href && old.title === title)
  const texts = SIDES.flatMap((side) => {
    const { definitions, source } = parses[side]
    const deleted = missingFrom(parses[otherSide(side)].definitions, olds)
    const missing = missingFrom([...deleted, ...present], definitions).filter((own) => !isRenumbered(own))
    return missing.map(({ from, to }) => `${ownText(source.clean, from, to)}\n`)
  })
  return [...new Set(texts)].join("")
}

/** They go at the end, or else before a last block that is left open and would swallow them. */
function withDefinitions(parses: Versions<Parsed>, given: Parsed, read: (clean: string) => Parsed): Parsed {
  const missing = missingDefinitions(parses, given.definitions)
  if (!missing) return given
  const { clean } = given.source
  const appended = read(`${clean.trimEnd()}\n\n${missing}`)
  if (appended.definitions.length > given.definitions.length) return appended
  const last = given.blocks.at(-1)?.from ?? 0
  const parts = [clean.slice(0, last).trimEnd(), missing.trimEnd(), clean.slice(last)]
  return read(parts.filter(Boolean).join("\n\n"))
}

/** A habit of the whole text, as the side that has changed it has it. */
function mergeHabit(parses: Versions<Parsed>, habitOf: (parsed: Parsed) => string): string {
  const habits = mapVersions(parses, habitOf)
  return changedOne(habits, String) ?? habits.theirs
}

export const lineEndOf = (parses: Versions<Parsed>): string => mergeHabit(parses, (one) => habitsOf(one).lineEnd)

export function mergeSpelling(
  parses: Versions<Parsed>,
  read: (text: string) => Parsed,
  { renumber }: WriteOptions,
): Parsed {
  const changed = changedOne(parses, ({ text }) => text)
  if (changed) return changed
  const [lineEnd, bom] = [lineEndOf(parses), mergeHabit(parses, ({ source }) => source.bom)]
  const withLineEnds = (clean: string): string => clean.replaceAll("\n", lineEnd)
  const bodies = mapVersions(parses, (parsed) =>
    habitsOf(parsed).lineEnd === lineEnd ? parsed.source.slice(0) : withLineEnds(parsed.source.clean),
  )
  const text = bom + mergeLines(bodies).text
  const merged = SIDES.map((side) => parses[side]).find((parsed) => parsed.text === text) ?? read(text)
  return withDefinitions(parses, renumber ? withNumbersMended(parses, merged, read) : merged, (clean) =>
    read(bom + withLineEnds(clean)),
  )
}
