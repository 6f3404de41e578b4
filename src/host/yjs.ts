// What y-prosemirror and y-tiptap need done differently.

import type { Node } from "prosemirror-model"
import type { EditorState } from "prosemirror-state"
import type { Transform } from "prosemirror-transform"
import type { EditorView } from "prosemirror-view"
import { entryOf } from "./history.ts"

interface Sync {
  doc: { transact(change: () => void, origin: unknown): void }
  binding?: { mux(task: () => void): void; _prosemirrorChanged?(doc: Node): void }
}

interface UndoManager {
  lastChange: number
  stopCapturing(): void
}

const syncOf = (state: EditorState): Sync | undefined => entryOf(state, "y-sync")

export const usesYjs = (state: EditorState): boolean => syncOf(state) !== undefined

const undoManagerOf = (state: EditorState): UndoManager | undefined =>
  entryOf<{ undoManager: UndoManager }>(state, "y-undo")?.undoManager

/** Has the next change join the last undo step, however long ago that was. */
export function reopenYjsHistory(state: EditorState): void {
  const manager = undoManagerOf(state)
  if (manager) manager.lastChange = Date.now()
}

/** Yjs's undo manager ignores `closeHistory`. */
export function closeYjsHistory(state: EditorState): void {
  undoManagerOf(state)?.stopCapturing()
}

/**
 * Gives Yjs each step of a change that is about to be dispatched. It diffs a dispatch as one range, so both markers at once
 * would move remote carets, and it overlooks a mark that takes another's place. No listener sees what lies between.
 */
export function syncStepByStep(view: EditorView, change: Transform): void {
  const sync = syncOf(view.state)
  if (!sync?.binding?._prosemirrorChanged || change.steps.length < 2) return
  // An undo restores the selection that the latest transaction started from.
  view.dispatch(view.state.tr)
  const { doc, binding } = sync
  const origin = view.state.plugins.find((plugin) => plugin.getState(view.state) === syncOf(view.state))?.spec.key
  binding.mux(() =>
    doc.transact(() => {
      for (const next of [...change.docs.slice(1), change.doc]) binding._prosemirrorChanged?.(next)
    }, origin),
  )
}
