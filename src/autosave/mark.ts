// The plugin's state. A view shows only states, so this tells which transactions have reached it.

import type { Node } from "prosemirror-model"
import { PluginKey, type StateField, type Transaction } from "prosemirror-state"
import { isReceived } from "../file/undo/plugin.ts"

/** A change from one text to another. */
export interface Change {
  base: string
  text: string
}

/** It is a new object after each received text and each accepted change. Those may change a save and leave the document as it is. */
export interface Mark {
  /** The latest outside change that the state has. */
  change?: Change
  /** The file's last document, if the state has gone on to another file. */
  closed?: Node
}

export const key: PluginKey<Mark> = new PluginKey("markdownAutosave")

export const markField: StateField<Mark> = {
  init: () => ({}),
  apply(tr, mark) {
    const isNew = isReceived(tr) || tr.getMeta(key) || (tr.docChanged && tr.doc === tr.before)
    return isNew ? { ...mark, ...tr.getMeta(key) } : mark
  },
}

/** Says that a transaction's later steps open another file, and are no edit of this one. */
export const closeFile = (tr: Transaction): Transaction => tr.setMeta(key, { closed: tr.doc, ...tr.getMeta(key) })
