// The merge works on parses, and an editor has documents. Each is saved against a text that it came from, and parsed.

import { Fragment, type Node } from "prosemirror-model"
import type { Internals } from "../codec.ts"
import type { Roles } from "../host/roles.ts"
import { differingRange } from "../host/steps.ts"
import { footnotesIn, referencesIn } from "../insert/footnotes.ts"
import { mapVersions, type Versions } from "../merge/chunks.ts"
import type { Conflict, OnConflict } from "../merge/conflicts.ts"
import { mergeParses, type Settling } from "../merge/parses.ts"
import type { Parsed } from "../parse/parser.ts"
import { meaningOf } from "../parse/recent.ts"
import { type SaveOptions, saveAgainst } from "../save/save.ts"
import { nodesOf } from "../save/verify.ts"
import type { UpdateEquivalence } from "../update/equivalence.ts"
import type { Edit } from "./edit-log.ts"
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

const savedAgainst = ({ codec, options, reread }: Merging, doc: Node, text: string): Parsed =>
  reread(saveAgainst(codec, doc, reread(text), options))

/** In Markdown, a reference is text until its note is written. In the document it stays a reference. */
function withPendingReferences({ codec, options }: Merging, doc: Node, parses: Versions<Parsed>): Versions<Parsed> {
  const notes = footnotesIn(codec.roles, doc.content)
  const pending = [...referencesIn(codec.roles, doc.content).keys()].filter((label) => !notes.has(label))
  if (pending.length === 0) return parses
  return mapVersions(parses, (parsed) => {
    const footnotes = new Set([...parsed.footnotes, ...pending])
    return codec.parse(parsed.text, meaningOf(options), { ...parsed.labels, footnotes })
  })
}

/** The merge of `doc`, whose save is one side of `given`. */
function merged(merging: Merging, doc: Node, given: Versions<Parsed>, settling: Settling): Node {
  const { codec, options, equivalence } = merging
  const { hosted } = codec.shape
  const parses = withPendingReferences(merging, doc, given)
  const { base, mine, theirs } = parses
  const isTheirs = mine.text === base.text || mine.doc.eq(theirs.doc)
  const result = isTheirs ? theirs.doc : mergeParses(codec, parses, options, settling)
  return withOwnBlocks(equivalence, { base: hosted(mine.doc), mine: doc, theirs: hosted(result) })
}

/** A document with the changes that another writer has made to `base`. */
export function withChanges(merging: Merging, doc: Node, base: string, theirs: Parsed): Node {
  const parses = { base: merging.reread(base), mine: savedAgainst(merging, doc, base), theirs }
  return merged(merging, doc, parses, { onConflict: merging.onConflict })
}

/** An undo that only takes letters away gives way in a conflict. If it brings some back, both versions stay. */
function givingWay({ base, mine, theirs }: Conflict): string | undefined {
  let end = 0
  for (const [letter] of mine.matchAll(/[\p{L}\p{N}]/gu)) {
    end = base.indexOf(letter, end) + 1
    if (end === 0) return undefined
  }
  return theirs
}

/** The top-level blocks in which one document differs from another, with a neighbour on each side. */
function blocksAroundChange(doc: Node, other: Node): Fragment {
  const { from, oldTo } = differingRange(doc, other)
  const [first, last] = [doc.resolve(from).index(0), doc.resolve(oldTo).indexAfter(0)]
  return Fragment.from(doc.children.slice(Math.max(0, first - 1), last + 1))
}

/** Whether going from `doc` to `next` is the very inverse of an edit. A footnote's label may mean another note by now. */
function isInverse(roles: Roles, { before, after }: Edit, doc: Node, next: Node): boolean {
  const [removed, restored] = [blocksAroundChange(after, before), blocksAroundChange(before, after)]
  const hasLabels = [removed, restored].some((own) => referencesIn(roles, own).size + footnotesIn(roles, own).size > 0)
  return !hasLabels && removed.eq(blocksAroundChange(doc, next)) && restored.eq(blocksAroundChange(next, doc))
}

/**
 * A document without an earlier edit: a merge of what was there before the edit with all that has happened since.
 * `byPositions` is what the history has made of it, which is right if nobody has touched the edit's blocks.
 */
export function withoutEdit(merging: Merging, doc: Node, edit: Edit, byPositions: Node): Node {
  const { before, after } = edit
  if (doc.eq(after)) return before
  if (isInverse(merging.codec.roles, edit, doc, byPositions)) return byPositions
  const saved = (own: Node): Parsed => savedAgainst(merging, own, merging.latest)
  const parses = mapVersions({ base: after, mine: before, theirs: doc }, saved)
  const onConflict: OnConflict = (conflict) => merging.onConflict?.({ ...conflict }) ?? givingWay(conflict)
  return merged(merging, before, parses, { onConflict, suggest: () => nodesOf(saved(byPositions)) })
}
