// An uploaded image goes into the document.

import type { Node } from "prosemirror-model"
import { TextSelection, type Transaction } from "prosemirror-state"
import { insertPoint } from "prosemirror-transform"
import type { Roles } from "../../host/roles.ts"
import type { Range } from "../../host/steps.ts"
import { deleteLines } from "../../insert/removal.ts"
import { outsideCode, type Upload } from "./uploads.ts"

/** Deletes what was selected, as a paste does, and gives the place that is left. */
function makeRoom(roles: Roles, tr: Transaction, { from, to, selected }: Upload): number {
  if (from === to || !tr.doc.slice(from, to).content.eq(selected)) return from
  const isText = [from, to].every((pos) => tr.doc.resolve(pos).parent.inlineContent)
  if (isText && deleteLines(roles, tr.setSelection(TextSelection.create(tr.doc, from, to)), "replace"))
    return tr.selection.from
  return tr.delete(from, to).mapping.map(from, -1)
}

/** Gives the range of the image, with what had to be split or added for it. It is `undefined` if the image fits nowhere. */
export function land(roles: Roles, tr: Transaction, upload: Upload, image: Node): Range | undefined {
  const { selection, storedMarks } = tr
  const room = makeRoom(roles, tr, upload)
  const place = outsideCode(tr.doc.resolve(room))
  const from = insertPoint(tr.doc, place, image.type) ?? place
  const { size } = tr.doc.content
  const added = tr.insert(from, image).doc.content.size - size
  tr.setSelection(selection.map(tr.doc, tr.mapping)).setStoredMarks(storedMarks)
  return added > 0 ? { from, to: from + added } : undefined
}
