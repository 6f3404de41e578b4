// Keeping a change apart from its neighbours in the undo history, under prosemirror-history and under Yjs.

import { closeHistory } from "prosemirror-history"
import type { EditorState, Transaction } from "prosemirror-state"
import type { EditorView } from "prosemirror-view"
import { closeYjsHistory } from "./yjs.ts"

/** Makes `tr`, which is about to be applied to `state`, start an undo step. */
export function startUndoStep(state: EditorState, tr: Transaction): Transaction {
  closeYjsHistory(state)
  return closeHistory(tr)
}

export const endUndoStep = (view: EditorView): void => view.dispatch(startUndoStep(view.state, view.state.tr))
