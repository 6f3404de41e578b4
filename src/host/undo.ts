// Adding steps to an undo or a redo, so that the history takes them for a part of it. Neither prosemirror-history nor Yjs
// has a function for that, so this file knows their stacks.

import { redoDepth, undoDepth } from "prosemirror-history"
import type { EditorState, SelectionBookmark, Transaction } from "prosemirror-state"
import type { StepMap } from "prosemirror-transform"
import type { EditorView } from "prosemirror-view"
import { metaOf, type UndoManager, undoManagerOf } from "./history.ts"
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

const runningIn = (manager?: UndoManager): Direction | undefined =>
  (["undo", "redo"] as const).find((direction) => manager?.[`${direction}ing`])

export function directionOf(tr: Transaction, state: EditorState): Direction | undefined {
  const own = metaOf<HistoryMeta>(tr, "history")
  if (own) return own.redo ? "redo" : "undo"
  return metaOf(tr, "y-sync") ? runningIn(undoManagerOf(state)) : undefined
}

/** How many events can be undone, or redone. */
export const depthOf = (state: EditorState, direction: Direction): number =>
  undoManagerOf(state)?.[`${direction}Stack`].length ?? (direction === "undo" ? undoDepth : redoDepth)(state)

/**
 * Makes `tr` a part of `undo`, which has led to `state`. Left to itself, prosemirror-history would not map its remaining
 * events over `tr`, and could not redo `tr` if `undo` had no step.
 */
export function asPartOf(tr: Transaction, undo: Transaction, state: EditorState): Transaction {
  tr.setMeta("appendedTransaction", undo)
  const history = state.plugins.find((plugin) => undo.getMeta(plugin)?.historyState)
  if (!history) return tr
  const { redo }: HistoryMeta = undo.getMeta(history)
  const [from, to] = redo ? (["undone", "done"] as const) : (["done", "undone"] as const)
  const own: HistoryMeta["historyState"] = history.getState(state)
  const selection = undo.docChanged ? undefined : state.selection.getBookmark()
  const historyState = {
    ...own,
    [from]: own[from].addMaps(tr.mapping.maps),
    [to]: own[to].addTransform(tr, selection, history.spec.config, true),
  }
  return tr.setMeta(history, { redo, historyState })
}

/**
 * Dispatches what `next` gives for each undo or redo of Yjs's, which takes no change from the editor until that is over.
 * Returns what ends this.
 */
export function afterYjsUndo(view: EditorView, next: (state: EditorState) => Transaction | undefined): () => void {
  const shared = syncOf(view.state)?.doc
  /** The running undo or redo, the stack that it goes onto, and the depth that this stack has had. */
  let running: { undo: SharedTransaction; stack: unknown[]; depth: number } | undefined
  function start(undo: SharedTransaction): void {
    const manager = undoManagerOf(view.state)
    const direction = runningIn(manager)
    if (!manager || !direction || undo.origin !== manager) return
    const stack = manager[`${OPPOSITE[direction]}Stack`]
    running = { undo, stack, depth: stack.length }
  }
  function end(): void {
    if (!running) return
    const { undo, stack, depth } = running
    running = undefined
    // The binding tells the editor only of one that has changed something.
    if (undo.changed.size === 0) view.dispatch(view.state.tr.setMeta("y-sync$", {}))
    const tr = next(view.state)
    if (!tr) return
    view.dispatch(tr)
    // Yjs makes an event of each change. The first stands for them all.
    stack.splice(depth + 1)
  }
  shared?.on("beforeTransaction", start)
  shared?.on("afterAllTransactions", end)
  return () => {
    shared?.off("beforeTransaction", start)
    shared?.off("afterAllTransactions", end)
  }
}
