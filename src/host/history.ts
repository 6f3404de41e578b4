// Who made a transaction. The history, collab and Yjs plugins are recognised by their keys, so none is a dependency.

import type { EditorState, Transaction } from "prosemirror-state"
import { Mapping, StepMap } from "prosemirror-transform"

const Y_SYNC = "y-sync$"

export function isUndoOrRedo(tr: Transaction): boolean {
  return Boolean(tr.getMeta("history$") || tr.getMeta(Y_SYNC)?.isUndoRedoOperation)
}

/** False for remote changes and for what plugins append. */
export function isOwnAction(tr: Transaction): boolean {
  return isUndoOrRedo(tr) || (tr.getMeta("addToHistory") !== false && !tr.getMeta("appendedTransaction"))
}

/** Yjs replaces the whole document on every change, so its real extent has to be found by comparison. */
export function mappingOf(tr: Transaction): Mapping {
  if (!tr.getMeta(Y_SYNC)) return tr.mapping
  const start = tr.before.content.findDiffStart(tr.doc.content)
  const end = tr.before.content.findDiffEnd(tr.doc.content)
  if (start === null || !end) return new Mapping()
  const overlap = Math.max(0, start - Math.min(end.a, end.b))
  return new Mapping([new StepMap([start, end.a + overlap - start, end.b + overlap - start])])
}

export const usesYjs = (state: EditorState): boolean => Y_SYNC in state

/** Yjs's undo manager ignores `closeHistory`. */
export function closeYjsHistory(state: EditorState & { "y-undo$"?: { undoManager: { stopCapturing(): void } } }): void {
  state["y-undo$"]?.undoManager.stopCapturing()
}
