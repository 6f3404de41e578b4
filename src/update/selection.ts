import { type Selection, TextSelection, type Transaction } from "prosemirror-state"
import type { Mappable } from "prosemirror-transform"
import { compare } from "../compare/compare.ts"
import { EXACT } from "../compare/equivalence.ts"
import { follow } from "../compare/mapping.ts"

/**
 * Keeps a selection with its text, also where steps have deleted that and inserted it elsewhere. A caret stays with the
 * text before it, which the person may be typing. `mapping` leads from the selection's document to the transaction's.
 */
export function keepSelection(tr: Transaction, selection: Selection, mapping: Mappable): void {
  if (!(selection instanceof TextSelection)) return
  const [anchor, head] = [selection.$anchor, selection.$head].map(({ doc, pos, parentOffset }) => {
    const side = pos === selection.to && parentOffset > 0 ? -1 : 1
    const mapped = mapping.mapResult(pos, side)
    return mapped.deleted ? follow(compare(EXACT, doc, tr.doc), pos, side) : mapped.pos
  })
  if (head === undefined) return
  const kept = TextSelection.between(tr.doc.resolve(anchor ?? head), tr.doc.resolve(head))
  if (!kept.eq(tr.selection)) tr.setSelection(kept)
}
