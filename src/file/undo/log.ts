// The documents before and after each edit in an undo history. The history itself has only steps, and tells only its depth.

import type { Node } from "prosemirror-model"
import type { Running } from "../../host/streams.ts"
import type { Conflict } from "../../merge/conflicts.ts"

/** Older edits are forgotten, and left to the history. */
const MAX_EDITS = 500

/** Only this many keep the other writer's texts, which may be long. */
const MAX_CONCURRENT = 50

/** The event of an edit that the history has not taken in yet. */
const UNKNOWN = Number.POSITIVE_INFINITY

/** For each document, a number that is higher if it was made later. A file is given only documents, and no state. */
const times = new WeakMap<Node, number>()
let clock = 0

export const noteTime = (doc: Node): void => void times.set(doc, ++clock)

export const timeOf = (doc: Node): number => times.get(doc) ?? 0

/** A text of another writer's, the one that it was made from, and where it conflicted with the document. */
export interface Received {
  base: string
  /** The text whose spelling the file had. */
  source: string
  /** The time of the latest document whose edits the base has. */
  time: number
  text: string
  conflicts: (Conflict & { answer: string | undefined })[]
}

/** Changes of the person's, with no other change between them. */
export interface Edit {
  before: Node
  after: Node
  /** The edit that has led straight up to this one starts here, and the first of all such edits at `start`. */
  previous: Node
  start: Node
  /** The event that it belongs to: the depth of the history after it. */
  event: number
  /** Whether an outside change has come since. */
  isOvertaken?: boolean
  /** What the other writer has changed without knowing of this edit. */
  concurrent?: Received | undefined
  /** The stream that has made it. */
  stream?: Running | undefined
  /** If a merge has made this edit: the same as the person made it. */
  own?: EditLog | undefined
}

/** The latest is last. */
export type EditLog = readonly Edit[]

/** Texts with no save between them count as one. */
function concurrentWith({ after, concurrent }: Edit, received: Received | undefined): Received | undefined {
  if (!concurrent) return received && timeOf(after) > received.time ? received : undefined
  if (concurrent.text !== received?.base) return concurrent
  return { ...concurrent, text: received.text, conflicts: [...concurrent.conflicts, ...received.conflicts] }
}

export const overtaken = (log: EditLog, received?: Received): EditLog =>
  log.map((edit, index) => ({
    ...edit,
    isOvertaken: true,
    concurrent: index < log.length - MAX_CONCURRENT ? undefined : concurrentWith(edit, received),
  }))

export const ownEditsOf = (edit: Edit): EditLog => edit.own ?? [{ ...edit, concurrent: undefined }]

/** What the person does in taking some edits back. */
export const inverted = (log: EditLog): EditLog =>
  log
    .flatMap(ownEditsOf)
    .map((edit) => ({ ...edit, before: edit.after, after: edit.before, previous: edit.after, start: edit.after }))
    .reverse()

export const withLastEndingIn = (log: EditLog, after: Node): EditLog =>
  log.map((edit, index) => (index === log.length - 1 ? { ...edit, after } : edit))

export function withEdit(log: EditLog, before: Node, after: Node, more?: Pick<Edit, "own" | "stream">): EditLog {
  const last = log.at(-1)
  const [previous, start] = last?.after === before ? [last.before, last.start] : [before, before]
  return [...log, { before, after, previous, start, event: UNKNOWN, ...more }].slice(-MAX_EDITS)
}

/** An edit that starts where the last one has ended becomes a part of it, unless a merge has made either. */
function joined(log: EditLog, edit: Edit): EditLog {
  const last = log.at(-1)
  return last?.after === edit.before && !last.own && !edit.own ? withLastEndingIn(log, edit.after) : [...log, edit]
}

/** The log once the history's depth is known, which tells the event of the latest edit. */
export function atDepth(log: EditLog, depth: number): EditLog {
  const [earlier, last] = [log.slice(0, -1), log.at(-1)]
  if (last?.event !== UNKNOWN) return log.filter(({ event }) => event <= depth)
  const [edit, previous] = [{ ...last, event: depth }, earlier.at(-1)?.event ?? 0]
  if (previous === depth) return joined(earlier, edit)
  // A history that an edit has made shallower has dropped its oldest events.
  const dropped = Math.max(0, previous + 1 - depth)
  return [...earlier.map((own) => ({ ...own, event: own.event - dropped })), edit].filter(({ event }) => event > 0)
}

/** The edits that a history takes back when it goes to a depth. */
export const editsAbove = (log: EditLog, depth: number): EditLog =>
  log.filter(({ event }) => event > depth).reduce(joined, [])
