// A rebase under prosemirror-collab takes our unconfirmed steps back, applies the peers', and makes ours again. If a proposal
// or a rejection removes some words, it then also removes what a peer has typed between them.

import type { Node } from "prosemirror-model"
import type { Transaction } from "prosemirror-state"
import { reverted } from "../merge/revert/revert.ts"
import { shiftIn } from "./shift.ts"
import { isSettled, originalIn, type Snapshots } from "./snapshots.ts"

export const isRebase = (tr: Transaction): boolean => tr.getMeta("rebased") !== undefined

/** If the rebase has removed a peer's text, the original gets that. It then shows as a removal, which can be rejected. */
export function afterRebase(snapshots: Snapshots, tr: Transaction): Snapshots {
  const { mapping, docs, doc } = tr
  const first: number = tr.getMeta("rebased")
  // A step that is made again mirrors the one that took it back.
  const isOurs = (_map: unknown, index: number): boolean => index >= first && mapping.getMirror(index) !== undefined
  const isOfReview = !isSettled(snapshots) || shiftIn(tr) !== undefined
  const end = first > 0 && isOfReview ? mapping.maps.findIndex(isOurs) : -1
  let hasRemoved = false
  for (let index = first; index < end; index++) {
    mapping.maps[index]?.forEach((_from, _to, start, stop) => {
      const pos = mapping.slice(index + 1, end).map(start)
      hasRemoved ||= start < stop && mapping.slice(end).mapResult(pos).deletedAfter
    })
  }
  if (!hasRemoved) return snapshots
  const peers = { proposed: docs[first] as Node, current: docs[end] as Node }
  return { ...snapshots, original: reverted({ ...peers, original: originalIn(snapshots, tr.before) }), proposed: doc }
}
