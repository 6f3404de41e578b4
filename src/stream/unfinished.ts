// A stream deletes the selection at its first frame, and may yet bring those words back. Its transactions say so.

import type { Transaction } from "prosemirror-state"

/** Whether a stream is still replacing a selection, at the time of the call. */
export type IsUnfinished = () => boolean

const META = "markdownUnfinished"

export const markUnfinished = (tr: Transaction, isUnfinished: IsUnfinished): Transaction =>
  tr.setMeta(META, isUnfinished)

export const unfinishedOf = (tr: Transaction): IsUnfinished | undefined => tr.getMeta(META)
