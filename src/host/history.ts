// Who made a transaction. The history, collab, Yjs and Loro plugins are recognised by their keys, so none is a dependency.

import type { EditorState, Transaction } from "prosemirror-state"
import { Mapping, StepMap } from "prosemirror-transform"
import { differingRange } from "./steps.ts"

/** What a state or a transaction's metadata has under a plugin's key. A second key of one name has a number: `y-sync$1`. */
export function entryOf<Entry>(holder: object, name: string): Entry | undefined {
  for (const key in holder)
    if (key.startsWith(name) && key[name.length] === "$") return (holder as Record<string, Entry>)[key]
  return undefined
}

export const metaOf = <Entry>(tr: Transaction, name: string): Entry | undefined =>
  entryOf(Reflect.get(tr, "meta"), name)

/** An event in Yjs's history: the ranges of items that it has inserted and deleted, in order for each client. */
export type StackItem = Record<"insertions" | "deletions", { clients: Map<number, { clock: number }[]> }> & {
  meta: Map<unknown, unknown>
}

export interface PoppedEvent {
  stackItem: StackItem
  type: "undo" | "redo"
}

interface UndoManager extends Record<"on" | "off", (name: string, listener: (event: PoppedEvent) => void) => void> {
  undoing: boolean
  redoing: boolean
  undoStack: StackItem[]
  redoStack: StackItem[]
  lastChange: number
  stopCapturing(): void
  addToScope(type: unknown): void
  addTrackedOrigin(origin: unknown): void
  clear(): void
  undo(): void
  redo(): void
}

export const undoManagerOf = (state: EditorState): UndoManager | undefined =>
  entryOf<{ undoManager?: UndoManager }>(state, "y-undo")?.undoManager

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
