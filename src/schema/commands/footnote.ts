import { Selection } from "prosemirror-state"
import { footnotesIn, freeLabel, referencesIn } from "../../insert/footnotes.ts"
import { type Action, marksFor } from "./action.ts"

/** The reference follows the selection. The definition follows the last one, or else ends the document. */
export const addFootnote: Action = ({ roles }, tr) => {
  const { footnoteReference, footnoteDefinition } = roles.nodes
  const { doc, selection } = tr
  const { $to } = selection
  const marks = marksFor(roles, $to, $to)
  if (!footnoteReference || !footnoteDefinition || !marks) return false
  if (!$to.parent.canReplaceWith($to.index(), $to.index(), footnoteReference)) return false

  const taken = [...footnotesIn(roles, doc.content).keys(), ...referencesIn(roles, doc.content).keys()]
  const values = { label: freeLabel(new Set(taken)) }
  const definition = footnoteDefinition.createAndFill(roles.attrs(footnoteDefinition, values))
  const index = doc.children.map(({ type }) => type).lastIndexOf(footnoteDefinition) + 1 || doc.childCount
  if (!definition || !doc.canReplaceWith(index, index, footnoteDefinition)) return false

  const pos = doc.resolve(0).posAtIndex(index)
  tr.insert(pos, definition).setSelection(Selection.near(tr.doc.resolve(pos + 1)))
  tr.insert(tr.mapping.map($to.pos), footnoteReference.create(roles.attrs(footnoteReference, values), null, marks))
  return true
}
