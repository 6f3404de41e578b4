// Who made a transaction. The history, collab and Yjs plugins are recognised by their keys, so none is a dependency.

import type { Transaction } from "prosemirror-state"
import { Mapping, StepMap } from "prosemirror-transform"

/** What a state or a transaction's metadata has under a plugin's key. A second key of one name has a number: `y-sync$1`. */
export function entryOf<Entry>(holder: object, name: string): Entry | undefined {
  for (const key in holder)
    if (key.startsWith(name) && key[name.length] === "$") return (holder as Record<string, Entry>)[key]
  return undefined
}

const metaOf = <Entry>(tr: Transaction, name: string): Entry | undefined => entryOf(Reflect.get(tr, "meta"), name)

export function isUndoOrRedo(tr: Transaction): boolean {
  return Boolean(metaOf(tr, "history") || metaOf<{ isUndoRedoOperation?: boolean }>(tr, "y-sync")?.isUndoRedoOperation)
}

/** False for remote changes and for what plugins append. */
export function isOwnAction(tr: Transaction): boolean {
  return isUndoOrRedo(tr) || (tr.getMeta("addToHistory") !== false && !tr.getMeta("appendedTransaction"))
}

/** Yjs replaces the whole document on every change, so its real extent has to be found by comparison. */
export function mappingOf(tr: Transaction): Mapping {
  if (!metaOf(tr, "y-sync")) return tr.mapping
  const start = tr.before.content.findDiffStart(tr.doc.content)
  const end = tr.before.content.findDiffEnd(tr.doc.content)
  if (start === null || !end) return new Mapping()
  const overlap = Math.max(0, start - Math.min(end.a, end.b))
  return new Mapping([new StepMap([start, end.a + overlap - start, end.b + overlap - start])])
}
