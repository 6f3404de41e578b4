import type { Transform } from "prosemirror-transform"
import { mapRange, type Range } from "../host/steps.ts"
import { applyEdits, type Edit } from "../update/edits.ts"

/** An edit that takes a change back, or a part of one. For `markup` and `rewrap`, `to` is the end of the nodes. */
export type Reversal = Edit & {
  /** The text in its range that the original has too, perhaps in another block. */
  kept?: Range[] | undefined
  isMoved?: boolean
}

/** Of the reversals at one place, an insertion is before the node, and a wrapper around it. */
const rankOf = ({ kind, from, to }: Reversal): number => (from === to ? 0 : kind === "rewrap" ? 1 : 2)

export const inOrder = (reversals: Reversal[]): Reversal[] =>
  reversals.sort((a, b) => a.from - b.from || rankOf(a) - rankOf(b))

/** A reversal after other changes have been taken back. A node is followed by its inside, since new attributes replace its edges. */
export function mapReversal(reversal: Reversal, { mapping, doc }: Transform): Reversal {
  const { from, to } = mapRange(reversal, mapping)
  const kept = reversal.kept?.map((range) => mapRange(range, mapping))
  if (reversal.kind === "markup") return { ...reversal, from: mapping.map(reversal.from + 1, -1) - 1, to }
  if (reversal.kind !== "rewrap") return { ...reversal, from, to, kept }
  const $from = doc.resolve(from)
  return { ...reversal, from, to, count: doc.resolve(Math.min(to, $from.end())).index($from.depth) - $from.index() }
}

/** Adds the steps that take some changes back. `tr` has the document that they were found in. */
export function takeBack<Tr extends Transform>(tr: Tr, changes: readonly { reversals: Reversal[] }[]): Tr {
  applyEdits(tr, inOrder(changes.flatMap(({ reversals }) => reversals)))
  return tr
}
