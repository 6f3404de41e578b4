// The typing plugin's state, and how input becomes a conversion.
//
// Input and its conversion are two history events, so that undo restores the last marker: the input's transaction is
// flagged, and the conversion is appended to it. The history adds nothing to an event that an appended transaction
// began, so what is typed next is a third.

import { closeHistory } from "prosemirror-history"
import { type EditorState, PluginKey, type PluginSpec, type Transaction } from "prosemirror-state"
import type { Transform } from "prosemirror-transform"
import type { EditorView } from "prosemirror-view"
import { isOwnAction, isUndoOrRedo } from "../../host/history.ts"
import { withSteps } from "../../host/steps.ts"
import { caretAfterUndo, closeYjsHistory, listenToYjs, stepByStep, usesYjs } from "../../host/yjs.ts"
import type { Input } from "../find.ts"
import { followAddress } from "../inline/addresses.ts"
import type { Setup } from "../setup.ts"
import { advance, BLANK, type Last, type Memory } from "./memory.ts"
import { redoneConversion, respond, undoneConversion } from "./respond.ts"
import { noteTyped, type Typed } from "./unfinished.ts"

export interface Typist {
  setup: Setup
  key: PluginKey<Memory>
  /** What is being typed into each state. Ordinary keys are left to the host, so their transactions do not say. */
  typed: WeakMap<EditorState, Typed>
}

export const createTypist = (setup: Setup): Typist => ({ setup, key: new PluginKey("markdown"), typed: new WeakMap() })

export const recall = ({ key }: Typist, state: EditorState): Memory => key.getState(state) ?? BLANK

export const note = ({ key }: Typist, tr: Transaction, change: Partial<Memory>): Transaction => tr.setMeta(key, change)

/** Flags a transaction with its inputs, if they call for a response. */
export function flag(
  typist: Typist,
  state: EditorState,
  tr: Transaction,
  inputs: readonly Input[],
): Transaction | null {
  const memory = { ...advance(recall(typist, state), tr, state), inputs }
  return respond(typist.setup, tr.selection, memory) && note(typist, tr, { inputs })
}

function conclude(typist: Typist, tr: Transaction, last: Last | null): Transaction {
  if (last?.marks) tr.setStoredMarks(last.marks)
  return note(typist, last ? closeHistory(tr) : tr, { inputs: [], last })
}

/** A transaction with a change's steps. */
export const transactionOf = ({ state }: EditorView, change: Transform): Transaction =>
  stepByStep(withSteps(state.tr, change.steps))

/** Under Yjs a conversion cannot be appended, since it would then be one undo step with its input. */
export function concludeForYjs(typist: Typist, view: EditorView): void {
  const response = usesYjs(view.state) && respond(typist.setup, view.state.selection, recall(typist, view.state))
  if (!response) return
  closeYjsHistory(view.state)
  view.dispatch(conclude(typist, transactionOf(view, response.tr), response.last))
  closeYjsHistory(view.state)
}

/** Dispatches a flagged transaction, if there is one. */
export function convert(typist: Typist, view: EditorView, tr: Transaction | null): boolean {
  if (!tr) return false
  view.dispatch(tr)
  concludeForYjs(typist, view)
  return true
}

function remember(typist: Typist, tr: Transaction, previous: Memory, before: EditorState): Memory {
  const { setup, key } = typist
  let memory = advance(previous, tr, before)
  if (isUndoOrRedo(tr, before)) {
    const redone = redoneConversion(setup, tr, before)
    if (redone) return { ...memory, last: redone }
    const undone = undoneConversion(setup, tr, memory.declined.flat())
    return undone ? { ...memory, last: null, declined: [...memory.declined, undone.literal] } : memory
  }
  const typed = tr.docChanged && isOwnAction(tr, before) && typist.typed.get(before)
  if (typed) memory = { ...memory, unfinished: noteTyped(setup, tr.doc, memory.unfinished, typed) }
  const change: Partial<Memory> | undefined = tr.getMeta(key)
  return change ? { ...memory, ...change } : memory
}

export function stateSpec(typist: Typist): PluginSpec<Memory> {
  return {
    key: typist.key,
    state: { init: () => BLANK, apply: (tr, previous, before) => remember(typist, tr, previous, before) },

    appendTransaction([first], before, state) {
      const memory = recall(typist, state)
      if (memory.inputs.length > 0 && !usesYjs(state)) {
        const response = respond(typist.setup, state.selection, memory)
        return conclude(typist, withSteps(state.tr, response?.tr.steps ?? []), response?.last ?? null)
      }
      // Remote and appended changes clear the stored marks.
      const marks = !state.storedMarks && memory.last?.fresh && memory.last.marks
      if (marks) return state.tr.setStoredMarks(marks)
      return first && (caretAfterUndo(first, before, state) ?? followAddress(typist.setup, first, state))
    },

    view: (view) => ({
      destroy: listenToYjs(view, (state) => recall(typist, state).waypoints),
      update() {
        // No handler of ours runs when the caret moves, and a view cannot dispatch while it updates.
        const isDue = usesYjs(view.state) && recall(typist, view.state).inputs.length > 0
        if (isDue) queueMicrotask(() => view.isDestroyed || concludeForYjs(typist, view))
      },
    }),
  }
}
