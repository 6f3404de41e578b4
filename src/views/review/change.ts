// A pending change is the edits that would take it back. Their positions follow the document.

import type { Fragment, Mark, Node } from "prosemirror-model"
import type { Mappable } from "prosemirror-transform"
import type { IsUnfinished } from "../../stream/unfinished.ts"
import type { Edit } from "../../update/edits.ts"

export interface Range {
  from: number
  to: number
}

/** Text in the document that a reversal's `content` has too, at `offset`. `was` is how it stood after the proposal. */
export interface Kept extends Range {
  offset: number
  was: Fragment
}

/** For each column of a table, a position in one row's cell. It is `null` for a column that a rejection puts back. */
export type Columns = readonly (number | null)[]

/** For `markup` and `rewrap`, `to` is the end of the nodes. */
export type Reversal = Edit & {
  /** Where the new text starts and ends, and how many positions around that were the proposal's too: spaces or nodes. */
  text?: Range & { margins: number }
  kept?: readonly Kept[]
  /** The marks that all of a new phrase had. */
  marks?: readonly Mark[]
  /** For removed rows: the columns that their cells stand for. */
  columns?: Columns
}

export interface Pending extends Range {
  id: number
  reversals: Reversal[]
  /** What it does, wherever it stands. By this it is known again after an undo. */
  signature: string
  /** For a change in the blocks of a stream. */
  isUnfinished?: IsUnfinished | undefined
}

export function spanning(reversals: readonly Reversal[]): Range {
  const from = reversals.reduce((least, one) => Math.min(least, one.from), Number.POSITIVE_INFINITY)
  return { from, to: reversals.reduce((most, one) => Math.max(most, one.to), from) }
}

/** A node is followed by its inside, since a change of its attributes replaces its edges. */
function mapNode(reversal: Reversal, mapping: Mappable, doc: Node): Reversal | null {
  const { pos, deletedBefore, deletedAcross } = mapping.mapResult(reversal.from + 1, -1)
  const isGone = deletedAcross || (deletedBefore && (pos === 0 || doc.resolve(pos).parentOffset > 0))
  return isGone ? null : { ...reversal, from: pos - 1, to: Math.max(pos, mapping.map(reversal.to, -1)) }
}

/** The place of a column that has been deleted. */
export const GONE = -1

function mapColumn(pos: number | null, mapping: Mappable): number | null {
  if (pos === null || pos === GONE) return pos
  const result = mapping.mapResult(pos, -1)
  return result.deletedAcross ? GONE : result.pos
}

/** What is typed at its edges stays outside. It is `null` once there is nothing left to take back. */
function mapReversal(reversal: Reversal, mapping: Mappable, doc: Node): Reversal | null {
  const { kind, text, kept, columns } = reversal
  if (kind === "markup") return mapNode(reversal, mapping, doc)
  const end = mapping.mapResult(reversal.to, -1)
  const start = reversal.from === reversal.to ? end : mapping.mapResult(reversal.from, 1)
  const range = { from: Math.min(start.pos, end.pos), to: end.pos }
  const restores = kind === "split" || (kind === "replace" && reversal.content.size > 0)
  if (range.from === range.to && (!restores || (start.deletedAcross && end.deletedAcross))) return null
  return {
    ...reversal,
    ...range,
    text: text && { ...text, from: mapping.map(text.from, 1), to: mapping.map(text.to, -1) },
    kept: kept?.map((one) => ({ ...one, from: mapping.map(one.from, -1), to: mapping.map(one.to, 1) })),
    columns: columns?.map((pos) => mapColumn(pos, mapping)),
  }
}

export function mapPending(change: Pending, mapping: Mappable, doc: Node): Pending | null {
  const reversals: Reversal[] = []
  for (const reversal of change.reversals) {
    const mapped = mapReversal(reversal, mapping, doc)
    if (mapped) reversals.push(mapped)
  }
  return reversals.length > 0 ? { ...change, ...spanning(reversals), reversals } : null
}
