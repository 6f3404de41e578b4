// An update changes a document into the one that a text parses to, in small steps:
//
// 1. `equivalence.ts` says which nodes Markdown cannot tell apart. Those are left alone.
// 2. `blocks.ts` compares the two documents, and lists the differences as edits.
// 3. `edits.ts` applies them. Where the schema refuses one, a second pass replaces whole blocks.

import type { Node } from "prosemirror-model"
import type { Transform } from "prosemirror-transform"
import { type Codec, checkDocument, combine, type Internals, internalsOf } from "../codec.ts"
import type { ParseOptions } from "../parse/options.ts"
import { editsBetween } from "./blocks.ts"
import { applyEdits } from "./edits.ts"
import { markdownEquivalence } from "./equivalence.ts"

export function changeInto(codec: Internals, tr: Transform, next: Node, options: ParseOptions): void {
  const { roles, shape, serializer, defaults } = codec
  serializer.withWriter(shape.plain(tr.doc), combine(defaults, options), (writer) => {
    const equivalence = markdownEquivalence(roles, shape, writer)
    const edits = editsBetween(equivalence, tr.doc, next)
    applyEdits(tr, edits)
    if (edits.length > 0) applyEdits(tr, editsBetween(equivalence, tr.doc, next, "whole blocks"))
  })
}

/** Adds the steps that make the document what the text parses to. What is unchanged stays as it is. */
export function update<Tr extends Transform>(codec: Codec, tr: Tr, text: string, options: ParseOptions = {}): Tr {
  const internals = internalsOf(codec)
  checkDocument(internals, "update", tr?.doc)
  changeInto(internals, tr, codec.parse(text, options), options)
  return tr
}
