// Adding steps to an undo or a redo, so that the history takes them for a part of it. Neither prosemirror-history nor Yjs
// has a function for that, so this file knows their stacks.

import { redoDepth, undoDepth } from "prosemirror-history"
import type { EditorState, SelectionBookmark, Transaction } from "prosemirror-state"
import type { StepMap } from "prosemirror-transform"
import type { EditorView } from "prosemirror-view"
import { metaOf, type StackItem, undoManagerOf } from "./history.ts"
import { type SharedTransaction, syncOf } from "./yjs.ts"

export type Direction = "undo" | "redo"

export const OPPOSITE = { undo: "redo", redo: "undo" } as const

/** One of prosemirror-history's two stacks. Steps that come with a selection start an event. */
interface Branch {
  addMaps(maps: readonly StepMap[]): Branch
  addTransform(tr: Transaction, selection: SelectionBookmark | undefined, options: object, keepsSteps: true): Branch
}

/** What prosemirror-history puts on an undo or a redo. It takes `historyState` as its next state. */
interface HistoryMeta {
  redo: boolean
  historyState: Record<"done" | "undone", Branch>
}

/** An undo or a redo. */
export interface Reversal {
  direction: Direction
  before: EditorState
  /** How many events could be undone and redone before it. */
  depths: Record<Direction, number>
  /** How many are left in its direction. Yjs passes over events that would change nothing, and so may take several. */
  left: number
}

const YJS_REVERSAL = "markdownReversal"

export function depthsOf(state: EditorState): Reversal["depths"] {
  const manager = undoManagerOf(state)
  return { undo: manager?.undoStack.length ?? undoDepth(state), redo: manager?.redoStack.length ?? redoDepth(state) }
}

/** `state` is the one before the transaction. */
export function reversalOf(tr: Transaction, state: EditorState): Reversal | undefined {
  const own = metaOf<HistoryMeta>(tr, "history")
  if (!own) return tr.getMeta(YJS_REVERSAL)
  const [direction, depths] = [own.redo ? "redo" : "undo", depthsOf(state)] as const
  return { direction, before: state, depths, left: depths[direction] - 1 }
}

/**
 * Makes `tr` a part of `undo`, which has led from `before` to `state`. Left to itself, prosemirror-history would not map
 * its remaining events over `tr`, and could not redo `tr` if `undo` had no step.
 */
export function asPartOf(tr: Transaction, undo: Transaction, before: EditorState, state: EditorState): Transaction {
  const history = state.plugins.find((plugin) => undo.getMeta(plugin)?.historyState)
  if (!history) return tr
  const { redo }: HistoryMeta = undo.getMeta(history)
  const [from, to] = redo ? (["undone", "done"] as const) : (["done", "undone"] as const)
  const own: HistoryMeta["historyState"] = history.getState(state)
  const selection = undo.docChanged ? undefined : before.selection.getBookmark()
  const historyState = {
    ...own,
    [from]: own[from].addMaps(tr.mapping.maps),
    [to]: own[to].addTransform(tr, selection, history.spec.config, true),
  }
  return tr.setMeta(history, { redo, historyState })
}

/** Makes one event of those from an index on. */
function joinEvents(stack: StackItem[], index: number): void {
  for (const event of stack.splice(index + 1))
    for (const kind of ["insertions", "deletions"] as const) {
      const { clients } = (stack[index] as StackItem)[kind]
      for (const [client, ranges] of event[kind].clients) {
        const all = [...(clients.get(client) ?? []), ...ranges]
        clients.set(
          client,
          all.sort((a, b) => a.clock - b.clock),
        )
      }
    }
}

/**
 * Yjs makes any number of transactions for one undo or redo, and takes no change from the editor until it is over. So it is
 * then reported by one empty transaction, to which steps can be appended. Returns what ends this.
 */
export function reportYjsReversals(view: EditorView, hasAppended: () => boolean): () => void {
  const [shared, manager] = [syncOf(view.state)?.doc, undoManagerOf(view.state)]
  let running: Omit<Reversal, "left"> | undefined
  function start({ origin }: SharedTransaction): void {
    if (!manager || origin !== manager) return
    const [direction, depths] = [manager.redoing ? "redo" : "undo", depthsOf(view.state)] as const
    if (depths[direction] > 0) running = { direction, before: view.state, depths }
  }
  function end(): void {
    if (!running) return
    const reversal: Reversal = { ...running, left: depthsOf(view.state)[running.direction] }
    running = undefined
    const report = view.state.tr.setMeta(YJS_REVERSAL, reversal).setMeta("addToHistory", false)
    // Like the binding's own transactions, it is not written to Yjs, where what other plugins append would become an event.
    syncOf(view.state)?.binding?.mux?.(() => view.dispatch(report))
    if (!hasAppended()) return
    view.dispatch(view.state.tr)
    // That has written it, and Yjs makes an event of each change.
    const opposite = OPPOSITE[reversal.direction]
    joinEvents(manager?.[`${opposite}Stack`] ?? [], reversal.depths[opposite])
  }
  shared?.on("beforeTransaction", start)
  shared?.on("afterAllTransactions", end)
  return () => {
    shared?.off("beforeTransaction", start)
    shared?.off("afterAllTransactions", end)
  }
}

const INPUT_TYPES: Partial<Record<string, Direction>> = { historyUndo: "undo", historyRedo: "redo" }

/**
 * The browser's own undo, from its menu or with the focus elsewhere, deletes by offsets that are out of date. Unlike
 * prosemirror-history, y-prosemirror lets it through.
 */
export function undoInYjs(view: EditorView, event: InputEvent): boolean {
  const [direction, manager] = [INPUT_TYPES[event.inputType], undoManagerOf(view.state)]
  if (!direction || !manager || !view.editable) return false
  event.preventDefault()
  manager[direction]()
  return true
}
