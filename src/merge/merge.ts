// Three texts to one, with no editor. The documents are merged, and the result is saved against a text that has the
// spelling of both sides.

import { type Codec, combine, internalsOf } from "../codec.ts"
import { MarkdownError } from "../errors.ts"
import type { Parsed } from "../parse/parser.ts"
import { meaningOf } from "../parse/recent.ts"
import { type SaveOptions, saveAgainst } from "../save/save.ts"
import { mapVersions, type Versions } from "./chunks.ts"
import type { OnConflict } from "./conflicts.ts"
import { changedOne } from "./keys.ts"
import { mergeParses } from "./parses.ts"
import { lineEndOf, mergeSpelling, missingDefinitions } from "./spelling.ts"

export interface MergeOptions extends SaveOptions {
  /** Called for each block that both sides have changed. It may give the Markdown to put there instead of both versions. */
  onConflict?: OnConflict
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
  const changed = changedOne(texts, String)
  if (changed !== undefined) return changed

  const merged = mergeParses(codec, parses, options, onConflict)
  // A document with no blocks is saved as no text.
  const saved = saveAgainst(codec, codec.shape.hosted(merged), mergeSpelling(parses, read, options), options)
  return saved || missingDefinitions(parses, []).replaceAll("\n", lineEndOf(parses))
}
