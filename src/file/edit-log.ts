// The documents before and after each edit in an undo history. The history itself has only steps, and tells only its depth.

import type { Node } from "prosemirror-model"

/** Older edits are forgotten, and left to the history. */
const MAX_EDITS = 500

/** Changes of the person's, with no other change between them. */
export interface Edit {
  before: Node
  after: Node
  /** The document before this edit and those that have led straight up to it. */
  start: Node
  /** The depth of the history before it. So of the edits of one depth, the last has started an event. */
  depth: number
  /** Whether an outside change has come since. */
  isOvertaken?: boolean
}

/** The latest is last. */
export type EditLog = readonly Edit[]

export const overtaken = (log: EditLog): EditLog => log.map((edit) => ({ ...edit, isOvertaken: true }))

export const withLastEndingIn = (log: EditLog, after: Node): EditLog =>
  log.map((edit, index) => (index === log.length - 1 ? { ...edit, after } : edit))

/** An edit that starts where the last one has ended becomes a part of it. */
const joined = (log: EditLog, edit: Edit): EditLog =>
  log.at(-1)?.after === edit.before ? withLastEndingIn(log, edit.after) : [...log, edit]

/** A history that has become shallower by itself has dropped its oldest events to make room for the latest. */
export function atDepth(log: EditLog, depth: number): EditLog {
  const latest = log.at(-1)?.depth ?? 0
  if (latest <= depth) return log
  return log.map((edit) => ({ ...edit, depth: edit.depth + depth - latest - 1 })).filter((edit) => edit.depth >= 0)
}

/** Only the next edit's depth shows whether the last one has started an event. */
export function withEdit(given: EditLog, edit: Omit<Edit, "start">): EditLog {
  const log = atDepth(given, edit.depth)
  const last = log.at(-1)
  const earlier = last?.depth === edit.depth ? joined(log.slice(0, -1), last) : log
  return [...earlier, { ...edit, start: last?.after === edit.before ? last.start : edit.before }].slice(-MAX_EDITS)
}

/** The edits that are left when the history goes back to a depth, and those that it takes back. */
export function splitAt(log: EditLog, depth: number): [EditLog, EditLog] {
  const end = log.filter((edit) => edit.depth <= depth).length
  if (log[end - 1]?.depth !== depth) return [log.slice(0, end), []]
  return [log.slice(0, end - 1), log.slice(end - 1).reduce(joined, [])]
}
