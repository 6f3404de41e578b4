// Proposals and decisions in the undo history. prosemirror-history keeps a shift as it keeps any step. Yjs's history has no
// steps, so there a shift is put on the event.

import { closeHistory } from "prosemirror-history"
import type { EditorState, PluginView, Transaction } from "prosemirror-state"
import type { EditorView } from "prosemirror-view"
import { type PoppedEvent, undoManagerOf } from "../host/history.ts"
import { OPPOSITE } from "../host/undo.ts"
import { closeYjsHistory, syncOf, usesYjs } from "../host/yjs.ts"
import { type ReviewState, reviewKey } from "./commands.ts"
import { joinedShift, Shift, shifted, shiftIn } from "./shift.ts"
import type { Snapshots } from "./snapshots.ts"
import { DECISION, RECORD, type Review } from "./state.ts"

const reviewOf = (state: EditorState): Review => (reviewKey.getState(state) as ReviewState).review

export const snapshotsIn = (state: EditorState): Snapshots => reviewOf(state).snapshots

export function turnTo(view: EditorView, snapshots: Snapshots): void {
  const { tr, storedMarks } = view.state
  tr.step(new Shift(snapshotsIn(view.state), snapshots)).setMeta("addToHistory", false)
  view.dispatch(tr.setStoredMarks(storedMarks))
}

/** The plugin's `appendTransaction`. A proposal's shift is known only once it has been applied. */
export function recordShift(trs: readonly Transaction[], before: EditorState, state: EditorState): Transaction | null {
  const { snapshots, event } = reviewOf(state)
  // What another plugin has appended to a decision would have the next key join it.
  if (trs.some((tr) => tr.docChanged && tr.getMeta("appendedTransaction")?.getMeta(DECISION)))
    return closeHistory(state.tr)
  const last = joinedShift(trs.flatMap((tr) => shiftIn(tr) ?? []))?.after ?? snapshotsIn(before)
  if (event !== "proposal" || snapshots === last || usesYjs(state)) return null
  return state.tr.step(new Shift(last, snapshots)).setMeta(RECORD, true).setStoredMarks(state.storedMarks)
}

/** The key of a shift on an event, and the name of the map that has the counters. */
const NAME = "markdownReview"

/** Yjs passes over an event that changes nothing, as an accept does. So a counter changes with each. */
function recordInYjs(state: EditorState, shift: Shift): void {
  const [manager, shared] = [undoManagerOf(state), syncOf(state)?.doc]
  if (!manager || !shared) return
  const [counters, client] = [shared.getMap(NAME), String(shared.clientID)]
  manager.addToScope(counters)
  manager.addTrackedOrigin(NAME)
  shared.transact(() => counters.set(client, (counters.get(client) ?? 0) + 1), NAME)
  const { meta } = manager.undoStack.at(-1) ?? {}
  meta?.set(NAME, joinedShift([(meta.get(NAME) as Shift | undefined) ?? shift, shift]))
}

export function yjsHistoryView(view: EditorView): PluginView {
  const manager = undoManagerOf(view.state)
  /** The document before the undo or redo that is under way. */
  let { doc } = view.state
  function popped({ stackItem, type }: PoppedEvent): void {
    const shift = (stackItem.meta.get(NAME) as Shift | undefined)?.invert()
    manager?.[`${OPPOSITE[type]}Stack`].at(-1)?.meta.set(NAME, shift)
    if (shift) turnTo(view, shifted(snapshotsIn(view.state), shift, doc, view.state.doc))
    doc = view.state.doc
  }
  manager?.on("stack-item-popped", popped)
  return {
    update({ state }, before) {
      const { snapshots, event } = reviewOf(state)
      if (!manager?.undoing && !manager?.redoing) doc = state.doc
      if (!manager || !event || snapshots === snapshotsIn(before)) return
      recordInYjs(state, new Shift(snapshotsIn(before), snapshots, event === "accept" ? state.doc : undefined))
      // The binding may not have written the document's part of the event yet.
      if (event !== "proposal") queueMicrotask(() => closeYjsHistory(state))
    },
    destroy: () => manager?.off("stack-item-popped", popped),
  }
}
