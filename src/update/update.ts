import type { Node } from "prosemirror-model"
import type { Transform } from "prosemirror-transform"
import { editsBetween } from "./blocks.ts"
import { applyEdits } from "./edits.ts"
import type { Equivalence } from "./equivalence.ts"

/** Changes a document into another in small steps. Where the schema refuses one, whole blocks are replaced. */
export function changeInto(tr: Transform, equivalence: Equivalence, next: Node): void {
  const edits = editsBetween(equivalence, tr.doc, next)
  applyEdits(tr, edits)
  if (edits.length > 0) applyEdits(tr, editsBetween(equivalence, tr.doc, next, true))
}
