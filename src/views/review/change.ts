// A pending change is the edits that would take it back. Their positions follow the document.

import type { Node } from "prosemirror-model"
import type { Mappable, Transform } from "prosemirror-transform"
import { applyEdits, type Edit } from "../../update/edits.ts"

export interface Range {
  from: number
  to: number
}

/** For `markup` and `rewrap`, `to` is the end of the nodes. */
export type Reversal = Edit & {
  /** In new blocks: where their text starts and ends, and how many positions around that were the proposal's too. */
  text?: Range & { margins: number }
}

export interface Pending extends Range {
  id: number
  reversals: Reversal[]
  /** What it does, wherever it stands. By this it is known again after an undo. */
  signature: string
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

/** What is typed at its edges stays outside. It is `null` once there is nothing left to take back. */
function mapReversal(reversal: Reversal, mapping: Mappable, doc: Node): Reversal | null {
  const { kind, text } = reversal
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

/** Takes the text out of new blocks, and leaves what was typed before or after it. */
function revertAroundTyped(tr: Transform, reversal: Reversal, { from, to }: Range): void {
  const $gap = tr.delete(from, Math.max(from, to)).doc.resolve(from)
  if ($gap.parent.isTextblock && $gap.parent.content.size === 0) tr.deleteRange($gap.before(), $gap.after())
  applyEdits(tr, [{ ...reversal, to: reversal.from }])
}

/** Of the reversals at one place, an insertion is before the node, and a wrapper around it. */
const rankOf = ({ kind, from, to }: Reversal): number => (from === to ? 0 : kind === "rewrap" ? 1 : 2)

export function revert(tr: Transform, changes: readonly Pending[]): void {
  const { doc } = tr
  const all = changes.flatMap(({ reversals }) => reversals).sort((a, b) => a.from - b.from || rankOf(a) - rankOf(b))
  for (const reversal of all.reverse()) {
    const { from, to, text } = reversal
    if (text && to - from - (text.to - text.from) > text.margins) revertAroundTyped(tr, reversal, text)
    else if (reversal.kind !== "rewrap") applyEdits(tr, [reversal])
    else {
      const $from = doc.resolve(from)
      const count = doc.resolve(Math.min(to, $from.end())).index($from.depth) - $from.index()
      applyEdits(tr, [{ ...reversal, count }])
    }
  }
}
