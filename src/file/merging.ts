// The merge works on parses, and an editor has documents. Each is saved against a text that it came from, and parsed.

import type { Node } from "prosemirror-model"
import type { Internals } from "../codec.ts"
import { footnotesIn, referencesIn } from "../insert/footnotes.ts"
import { mapVersions, type Side, type Versions } from "../merge/chunks.ts"
import type { OnConflict } from "../merge/conflicts.ts"
import { mergeParses } from "../merge/parses.ts"
import type { Parsed } from "../parse/parser.ts"
import { meaningOf } from "../parse/recent.ts"
import { type SaveOptions, saveAgainst } from "../save/save.ts"
import type { UpdateEquivalence } from "../update/equivalence.ts"
import { withOwnBlocks } from "./own-blocks.ts"

export interface Merging {
  codec: Internals
  /** They report no loss, since these saves are not the app's. */
  options: SaveOptions
  equivalence: UpdateEquivalence
  /** The file's latest text. */
  latest: string
  onConflict?: OnConflict | undefined
  /** Parses a text of our own, or one that has been checked before. */
  reread(text: string): Parsed
}

export const savedAgainst = ({ codec, options, reread }: Merging, doc: Node, text: string): Parsed =>
  reread(saveAgainst(codec, doc, reread(text), options))

/** In Markdown, a reference is text until its note is written. In a document it stays a reference. */
export function withPendingReferences(
  { codec, options }: Merging,
  docs: Node[],
  parses: Versions<Parsed>,
): Versions<Parsed> {
  const pending = docs.flatMap(({ content }) => {
    const notes = footnotesIn(codec.roles, content)
    return [...referencesIn(codec.roles, content).keys()].filter((label) => !notes.has(label))
  })
  if (pending.length === 0) return parses
  return mapVersions(parses, (parsed) => {
    const footnotes = new Set([...parsed.footnotes, ...pending])
    return codec.parse(parsed.text, meaningOf(options), { ...parsed.labels, footnotes })
  })
}

/** `doc` is the editor's document, and its save is the version of one side. */
export function merged(merging: Merging, parses: Versions<Parsed>, side: Side, doc: Node): Node {
  const { codec, options, equivalence, onConflict } = merging
  const { hosted } = codec.shape
  const { base, mine, theirs } = parses
  const isTheirs = mine.text === base.text || mine.doc.eq(theirs.doc)
  const result = isTheirs ? theirs.doc : mergeParses(codec, parses, options, onConflict)
  return withOwnBlocks(equivalence, { base: hosted(parses[side].doc), mine: doc, theirs: hosted(result) })
}

/** A document with the changes that another writer has made to the base. `mine` is its save. */
export const withChanges = (merging: Merging, doc: Node, parses: Versions<Parsed>): Node =>
  merged(merging, withPendingReferences(merging, [doc], parses), "mine", doc)
