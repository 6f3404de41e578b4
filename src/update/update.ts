// An update changes a document into the one that a text parses to, in small steps:
//
// 1. `equivalence.ts` says which nodes Markdown cannot tell apart. Those are left alone.
// 2. `compare/` says which node has become which, and `blocks.ts` lists the differences as edits.
// 3. `edits.ts` applies them. Where the schema refuses one, a second pass replaces whole blocks.

import type { Node } from "prosemirror-model"
import { Transaction } from "prosemirror-state"
import { Transform } from "prosemirror-transform"
import { type Codec, checkDocument, combine, type Internals, internalsOf } from "../codec.ts"
import { withMarksLast, withSteps } from "../host/steps.ts"
import { stepByStep } from "../host/yjs.ts"
import type { ParseOptions } from "../parse/options.ts"
import { editsBetween } from "./blocks.ts"
import { applyEdits } from "./edits.ts"
import { keepEmptyBlock } from "./empty-blocks.ts"
import { markdownEquivalence, type UpdateEquivalence } from "./equivalence.ts"
import { type Follow, follower, keepSelection } from "./selection.ts"

/** Lends `task` the equivalence for a document. It remembers its keys, so one task should do all of the comparing. */
export function withEquivalence<Result>(
  { roles, shape, serializer, defaults }: Internals,
  doc: Node,
  options: ParseOptions,
  task: (equivalence: UpdateEquivalence) => Result,
): Result {
  return serializer.withWriter(shape.plain(doc), combine(defaults, options), (writer) =>
    task(markdownEquivalence(roles, shape, writer)),
  )
}

/** If it has changed a transaction, it gives the way from old positions to new ones. */
export function changeInto(equivalence: UpdateEquivalence, tr: Transform, next: Node): Follow | undefined {
  const edits = editsBetween(equivalence, tr.doc, next)
  if (edits.length === 0) return undefined
  const change = new Transform(tr.doc)
  applyEdits(change, edits)
  applyEdits(change, editsBetween(equivalence, change.doc, next, "whole blocks"))
  const before = tr instanceof Transaction && { tr, selection: tr.selection, storedMarks: tr.storedMarks }
  withSteps(stepByStep(tr), withMarksLast(change).steps)
  if (!before) return undefined
  const placeOf = follower(equivalence, tr.doc, change.mapping)
  keepSelection(before.tr, before.selection, placeOf)
  // Each step clears them, so bold that was just turned on would be off again.
  if (before.storedMarks) before.tr.setStoredMarks(before.storedMarks)
  return placeOf
}

/** Adds the steps that make the document what the text parses to. What is unchanged stays as it is. */
export function update<Tr extends Transform>(codec: Codec, tr: Tr, text: string, options: ParseOptions = {}): Tr {
  const internals = internalsOf(codec)
  checkDocument(internals, "update", tr?.doc)
  const next = codec.parse(text, options)
  withEquivalence(internals, tr.doc, options, (equivalence) => {
    const selection = tr instanceof Transaction && tr.selection
    const placeOf = changeInto(equivalence, tr, next)
    // An empty block that the text lacks stays deleted, since the document has to be what the text parses to.
    if (selection && placeOf && equivalence.isInvisible(tr.selection.$head.parent))
      keepEmptyBlock(equivalence, tr, selection, placeOf)
  })
  return tr
}
