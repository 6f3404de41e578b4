// A cut, and a paste that comes straight after it.

import { type EditorState, Plugin, PluginKey, Selection, type Transaction } from "prosemirror-state"
import type { EditorView } from "prosemirror-view"
import type { Roles } from "../host/roles.ts"
import { restoreDocument } from "../host/steps.ts"
import { deleteLines } from "../insert/removal.ts"

/** The latest cut, until the document is changed again. */
interface Cut {
  /** What was selected, in the document as it was. */
  selected: Selection
  /** Where the cut left the selection. */
  left: Selection
}

const key = new PluginKey<Cut | null>("markdownCut")

const isCut = (tr: Transaction): boolean => tr.getMeta("uiEvent") === "cut"

/** Several lines are deleted as Backspace does it. ProseMirror has no hook for that, so it is only asked to copy. */
function cutLines(roles: Roles, view: EditorView, event: ClipboardEvent): boolean {
  const { tr } = view.state
  if (!view.editable || !event.clipboardData || !deleteLines(roles, tr, "delete")) return false
  event.preventDefault()
  view.dispatchEvent(Object.assign(new Event("copy"), { clipboardData: event.clipboardData }))
  view.dispatch(tr.scrollIntoView().setMeta("uiEvent", "cut"))
  return true
}

export const cutPlugin = (roles: Roles): Plugin =>
  new Plugin<Cut | null>({
    key,
    state: {
      init: () => null,
      apply(tr, cut, before) {
        if (isCut(tr)) return { selected: before.selection, left: tr.selection }
        if (!cut || !tr.docChanged) return cut
        return isCut(tr.getMeta("appendedTransaction") ?? tr) ? { ...cut, left: tr.selection } : null
      },
    },
    props: { handleDOMEvents: { cut: (view, event) => cutLines(roles, view, event) } },
  })

/**
 * Pasting what was just cut, where it was cut, gives the document back. The clipboard alone cannot: it does not say which of
 * the items below were the cut one's children, or how a table was cut. `isPasted` compares a selection with the clipboard.
 */
export function putBack(state: EditorState, isPasted: (selected: Selection) => boolean): Transaction | null {
  const { selected, left } = key.getState(state) ?? {}
  if (!selected || !left?.eq(state.selection) || !isPasted(selected)) return null
  const { doc } = selected.$from
  const { tr } = state
  restoreDocument(tr, doc)
  return tr.doc.eq(doc) ? tr.setSelection(Selection.near(tr.doc.resolve(selected.to), -1)) : null
}
