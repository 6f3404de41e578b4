// Who made a transaction. The history, collab, Yjs and Loro plugins are recognised by their keys, so none is a dependency.

import { redoDepth, undoDepth } from "prosemirror-history"
import type { EditorState, Transaction } from "prosemirror-state"
import { Mapping, StepMap } from "prosemirror-transform"
import { differingRange } from "./steps.ts"

/** What a state or a transaction's metadata has under a plugin's key. A second key of one name has a number: `y-sync$1`. */
export function entryOf<Entry>(holder: object, name: string): Entry | undefined {
  for (const key in holder)
    if (key.startsWith(name) && key[name.length] === "$") return (holder as Record<string, Entry>)[key]
  return undefined
}

const metaOf = <Entry>(tr: Transaction, name: string): Entry | undefined => entryOf(Reflect.get(tr, "meta"), name)

/** Some bindings say so only in their plugin's state, while they undo. */
export function isUndoOrRedo(tr: Transaction, state: EditorState): boolean {
  if (metaOf(tr, "history") || metaOf<{ isUndoRedoOperation?: boolean }>(tr, "y-sync")?.isUndoRedoOperation) return true
  const yjs = undoManagerOf(state)
  const loro = entryOf<{ isUndoing?: { current: boolean } }>(state, "loro-undo")?.isUndoing
  return tr.docChanged && !tr.getMeta("appendedTransaction") && Boolean(yjs?.undoing || yjs?.redoing || loro?.current)
}

const isFromLoro = (tr: Transaction): boolean => metaOf(tr, "loro-sync") !== undefined

/** False for remote changes and for what plugins append. */
export function isOwnAction(tr: Transaction, state: EditorState): boolean {
  const isOthers = tr.getMeta("addToHistory") === false || tr.getMeta("appendedTransaction") || isFromLoro(tr)
  return !isOthers || isUndoOrRedo(tr, state)
}

/** Yjs and Loro replace the whole document on every change. */
export const replacesAll = (tr: Transaction): boolean => Boolean(metaOf(tr, "y-sync")) || isFromLoro(tr)

/** Where all is replaced, the real extent of the change has to be found by comparison. */
export function mappingOf(tr: Transaction): Mapping {
  if (!replacesAll(tr)) return tr.mapping
  const { from, oldTo, newTo } = differingRange(tr.before, tr.doc)
  return new Mapping(from < oldTo || from < newTo ? [new StepMap([from, oldTo - from, newTo - from])] : [])
}

export type Direction = "undo" | "redo"

interface UndoManager extends Record<`${Direction}ing`, boolean>, Record<`${Direction}Stack`, unknown[]> {
  lastChange: number
  stopCapturing(): void
}

export const undoManagerOf = (state: EditorState): UndoManager | undefined =>
  entryOf<{ undoManager?: UndoManager }>(state, "y-undo")?.undoManager

/** Whether a transaction is an undo or a redo, of prosemirror-history's or of Yjs's. */
export function directionOf(tr: Transaction, state: EditorState): Direction | undefined {
  const own = metaOf<{ redo: boolean }>(tr, "history")
  if (own) return own.redo ? "redo" : "undo"
  const manager = metaOf(tr, "y-sync") ? undoManagerOf(state) : undefined
  return (["undo", "redo"] as const).find((direction) => manager?.[`${direction}ing`])
}

/** How many events can be undone or redone. Yjs takes an event off its stack before it makes the transaction. */
export const depthOf = (state: EditorState, direction: Direction): number =>
  undoManagerOf(state)?.[`${direction}Stack`].length ?? (direction === "undo" ? undoDepth : redoDepth)(state)

/**
 * Marks a transaction that follows an undo or a redo as an outside change. prosemirror-history ignores the flag there, and
 * would not map its other events, so it is handed the state that it gives for the flag alone.
 */
export function asOutsideChange(tr: Transaction, undo: Transaction, state: EditorState): Transaction {
  tr.setMeta("addToHistory", false)
  const history = state.plugins.find((plugin) => undo.getMeta(plugin)?.historyState)
  const historyState = history?.spec.state?.apply(tr, history.getState(state), state, state)
  if (history) tr.setMeta(history, { ...undo.getMeta(history), historyState })
  return tr
}
