// A running stream and its view. Only this file dispatches, and only it replaces the stream's region with the next.

import { closeHistory } from "prosemirror-history"
import type { Node } from "prosemirror-model"
import type { Transaction } from "prosemirror-state"
import type { EditorView } from "prosemirror-view"
import type { Internals } from "../codec.ts"
import { disturbsComposition } from "../host/composition.ts"
import { closeYjsHistory, reopenYjsHistory, stepByStep } from "../host/yjs.ts"
import type { NumberedFrame } from "./frames.ts"
import { caughtUp, type Region, reverting, type Sending, showing } from "./region.ts"
import { asPartOf, type Running } from "./running.ts"

export interface Run {
  readonly codec: Internals
  readonly view: EditorView
  readonly prepare?: (tr: Transaction) => unknown
  readonly running: Running
  /** The document of no text. */
  readonly empty: Node
  region: Region
  isStopped: boolean
}

/** The region in the view's present document. */
export function look(run: Run): Region {
  run.region = caughtUp(run.region, run.view)
  return run.region
}

export const isOver = (run: Run): boolean => run.isStopped || look(run).isGone

export const hasShown = (run: Run, frame: NumberedFrame): boolean => run.region.standing.shown === frame

/** `continues` joins it to the history's last event. */
function dispatch(run: Run, { region, tr }: Sending, continues: boolean): void {
  const { view, prepare } = run
  const { state } = view
  // The app may revert the stream from inside the dispatch.
  run.region = region
  if (continues) reopenYjsHistory(state)
  else closeYjsHistory(state)
  if (state.storedMarks) tr.setStoredMarks(state.storedMarks)
  if (!continues) closeHistory(tr)
  prepare?.(asPartOf(tr, run.running))
  view.dispatch(stepByStep(tr))
  closeYjsHistory(view.state)
  run.region = caughtUp(run.region, view, true)
}

/** Returns false if the frame has to wait. */
export function show(run: Run, frame: NumberedFrame): boolean {
  const { codec, view, empty } = run
  const { isGone, sent, afterLastWrite } = look(run)
  if (isGone || sent) return isGone
  const { region, tr } = showing(codec.roles, run.region, frame, empty)
  if (disturbsComposition(view, tr)) return false
  // As an appended transaction it joins the history's last event, however long ago that was, and triggers no typing rule.
  tr.setMeta("appendedTransaction", view.state.tr)
  if (tr.docChanged) dispatch(run, { region, tr }, afterLastWrite === tr.before)
  else run.region = region
  return true
}

/** Ends the stream's event in the history. */
export function close(run: Run): void {
  const region = look(run)
  if (region.afterLastWrite && !region.isGone) dispatch(run, { region, tr: run.view.state.tr }, false)
}

export function takeBack(run: Run): void {
  const sending = reverting(look(run))
  if (sending) dispatch(run, sending, false)
}
