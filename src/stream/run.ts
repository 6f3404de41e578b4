// A running stream and its view. Only this file dispatches, and only it replaces the stream's region with the next.

import type { Node } from "prosemirror-model"
import type { Transaction } from "prosemirror-state"
import type { EditorView } from "prosemirror-view"
import type { Internals } from "../codec.ts"
import { disturbsComposition } from "../host/composition.ts"
import { type Running, withStream } from "../host/streams.ts"
import { depthsOf } from "../host/undo.ts"
import { startUndoStep } from "../host/undo-step.ts"
import { besideYjsHistory, closeYjsHistory, reopenYjsHistory, stepByStep } from "../host/yjs.ts"
import type { NumberedFrame } from "./frames.ts"
import { caughtUp, type Region, refitting, reverting, type Sending, showing } from "./region.ts"

export interface Run {
  readonly codec: Internals
  readonly view: EditorView
  readonly prepare?: (tr: Transaction) => unknown
  readonly running: Running
  /** The document of no text. */
  readonly empty: Node
  region: Region
  isStopped: boolean
  isInterrupted: boolean
  /** How many events the undo history had after the stream's last change. */
  depth?: number
}

/** The region in the view's present document. */
export function look(run: Run): Region {
  run.region = caughtUp(run.region, run.view)
  return run.region
}

export const isOver = (run: Run): boolean => run.isStopped || look(run).isGone

export const hasShown = (run: Run, frame: NumberedFrame): boolean => run.region.standing.shown === frame

function dispatch(run: Run, { region, tr }: Sending): void {
  const { view, prepare } = run
  // The app may revert the stream from inside the dispatch.
  run.region = region
  if (view.state.storedMarks) tr.setStoredMarks(view.state.storedMarks)
  prepare?.(tr)
  view.dispatch(stepByStep(tr))
  run.region = caughtUp(run.region, view, true)
}

/** `continues` joins it to the history's last event. What is typed next does not join it, since it seems long ago. */
function dispatchAsEvent(run: Run, sending: Sending, continues: boolean): void {
  const { view } = run
  if (continues) reopenYjsHistory(view.state)
  else startUndoStep(view.state, sending.tr)
  sending.tr.setTime(1)
  dispatch(run, sending)
  closeYjsHistory(view.state)
  run.depth = depthsOf(view.state).undo
}

/**
 * An event for each frame between two keys would break up the person's typing, and its undo would leave a hole. So after an
 * interruption the frames stay out of the history, and an undo of the stream's one event takes them along.
 */
function dispatchFrame(run: Run, sending: Sending, afterLastWrite: Node | undefined): void {
  const { state } = run.view
  const tr = withStream(sending.tr, run.running)
  if (afterLastWrite) run.isInterrupted ||= afterLastWrite !== tr.before || depthsOf(state).undo !== run.depth
  if (run.isInterrupted) {
    tr.setMeta("addToHistory", false)
    besideYjsHistory(state, () => dispatch(run, sending))
  } else {
    // As an appended transaction it joins the history's last event, however long ago that was, and triggers no typing rule.
    tr.setMeta("appendedTransaction", state.tr)
    dispatchAsEvent(run, sending, afterLastWrite !== undefined)
  }
}

/** Returns false if the frame has to wait. */
export function show(run: Run, frame: NumberedFrame): boolean {
  const { codec, view, empty } = run
  const { isGone, sent, afterLastWrite } = look(run)
  if (isGone || sent) return isGone
  const sending = showing(codec.roles, run.region, frame, empty)
  if (disturbsComposition(view, sending.tr)) return false
  if (sending.tr.docChanged) dispatchFrame(run, sending, afterLastWrite)
  else run.region = sending.region
  return true
}

export function refit(run: Run, text: string, read: (text: string) => Node): void {
  const sending = refitting(run.codec, look(run), text, read)
  if (sending) dispatchFrame(run, sending, run.region.afterLastWrite)
}

/** Ends the stream's event in the history. */
export function close(run: Run): void {
  const region = look(run)
  if (region.afterLastWrite && !region.isGone && !run.isInterrupted)
    dispatchAsEvent(run, { region, tr: run.view.state.tr }, false)
}

export function takeBack(run: Run): void {
  const sending = reverting(look(run))
  if (sending) dispatchAsEvent(run, sending, false)
}
