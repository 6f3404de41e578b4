// Three texts to one, with no editor. The documents are merged, and the result is saved against a text that has the
// spelling of both sides. That text need not mean the right thing, since a save mends it.

import { type Codec, combine, internalsOf } from "../codec.ts"
import { MarkdownError } from "../errors.ts"
import type { LinkDefinition } from "../parse/block/pass.ts"
import type { Parsed } from "../parse/parser.ts"
import { meaningOf } from "../parse/recent.ts"
import { ownText } from "../parse/source.ts"
import { missingFrom } from "../save/definitions.ts"
import { habitsOf } from "../save/habits.ts"
import { type SaveOptions, saveAgainst } from "../save/save.ts"
import { mapVersions, otherSide, SIDES, type Versions } from "./chunks.ts"
import type { OnConflict } from "./conflicts.ts"
import { changedOne } from "./keys.ts"
import { mergeLines } from "./lines.ts"
import { mergeParses } from "./parses.ts"

export interface MergeOptions extends SaveOptions {
  /** Called for each block that both sides have changed. It may give the Markdown to put there instead of both versions. */
  onConflict?: OnConflict
}

/** A link definition that nothing uses is in no document, so the merge of documents cannot keep it. */
function missingDefinitions(parses: Versions<Parsed>, present: Parsed["definitions"]): string {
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

/** Merges the changes that two writers have made to one text. */
export function merge(given: Codec, texts: Versions<string>, { onConflict, ...own }: MergeOptions = {}): string {
  const codec = internalsOf(given)
  // Cells beyond the header's are in no document, but a side may have edited them.
  const options = { ...combine<SaveOptions>(codec.defaults, own), keepsSurplusCells: true }
  const read = (text: string): Parsed => codec.parse(text, meaningOf(options))
  const parses = mapVersions(texts ?? {}, (text, version) => {
    if (typeof text !== "string") throw new MarkdownError("argument", `merge needs "${version}" as a string`)
    return read(text)
  })
  const { base, mine, theirs } = parses
  if (mine.text === base.text || mine.text === theirs.text) return theirs.text
  if (theirs.text === base.text) return mine.text

  const merged = mergeParses(codec, parses, options, onConflict)
  const lineEnds = mapVersions(parses, (parsed) => habitsOf(parsed).lineEnd)
  const lineEnd = changedOne(lineEnds, String) ?? lineEnds.theirs
  const sourceOf = (clean: string): Parsed =>
    clean === theirs.source.clean && lineEnd === lineEnds.theirs
      ? theirs
      : read(theirs.source.bom + clean.replaceAll("\n", lineEnd))
  const source = withDefinitions(parses, sourceOf(mergeLines(parses).text), sourceOf)
  // A document with no blocks is saved as no text.
  const saved = saveAgainst(codec, codec.shape.hosted(merged), source, options)
  return saved || missingDefinitions(parses, []).replaceAll("\n", lineEnd)
}
