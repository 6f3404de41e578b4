// All that a review remembers. The person's edits are the difference between `proposed` and the document.
//
//   original ──(the proposal)──▶ proposed ──(the person's edits)──▶ the document

import type { Node } from "prosemirror-model"
import { type FormerText, formerTexts, type Receipt } from "../host/proposal.ts"
import { reverted } from "../merge/revert/revert.ts"

export interface Snapshots {
  original: Node
  proposed: Node
  /** The file's text before the pending proposals, if a file has received them. */
  text?: string | undefined
  /** What the document is saved against, once a change has been rejected. */
  spelling?: FormerText | undefined
}

export const snapshotsOf = (doc: Node): Snapshots => ({ original: doc, proposed: doc })

export const isSettled = ({ original, proposed }: Snapshots): boolean => original.eq(proposed)

/** A document with every pending change rejected. */
export function originalIn(snapshots: Snapshots, doc: Node): Node {
  const { text, spelling } = snapshots
  const original = reverted({ ...snapshots, current: doc })
  const former = text === undefined ? spelling : { text, isPreferred: true }
  if (original === doc || !former) return original
  // The snapshot may be a state's document too, which has a spelling of its own.
  const copy = original.type.create(original.attrs, original.content, original.marks)
  formerTexts.set(copy, former)
  return copy
}

/** A proposal has turned `before` into `proposed`. */
export function afterProposal(snapshots: Snapshots, before: Node, proposed: Node, receipt?: Receipt): Snapshots {
  const original = originalIn(snapshots, before)
  if (!receipt) return { ...snapshots, original, proposed }
  const text = original === before ? (snapshots.text ?? receipt.saveBefore(before)) : receipt.saveBefore(original)
  return { original, proposed, text }
}

/** A text that is not proposed counts as the person's edit. The file has its spelling, and the original gets that too. */
export function afterReceipt(snapshots: Snapshots, receipt: Receipt): Snapshots {
  const text = snapshots.text === undefined || isSettled(snapshots) ? undefined : receipt.addTo(snapshots.text)
  return { ...snapshots, text, spelling: undefined }
}

/** `decided` are the two documents that a decision leaves. */
export function afterDecision({ text, spelling }: Snapshots, decided: Snapshots, isAccepted: boolean): Snapshots {
  const isLast = isSettled(decided)
  const isKept = text === undefined || (isAccepted && !spelling)
  return {
    ...decided,
    text: isLast ? undefined : text,
    spelling: isKept ? spelling : { text, isPreferred: isLast && !isAccepted },
  }
}

/** Makes a step that was taken in the document `then` on other snapshots, as when two peers have decided at once. */
export function rebased(
  snapshots: Snapshots,
  { before, after }: Record<"before" | "after", Snapshots>,
  doc: Node,
  then: Node = doc,
): Snapshots {
  const stages = {
    original: originalIn(after, then),
    proposed: originalIn(before, then),
    current: originalIn(snapshots, doc),
  }
  return { original: reverted(stages), proposed: doc, text: snapshots.text ?? after.text, spelling: after.spelling }
}
