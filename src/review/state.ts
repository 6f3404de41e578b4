// The review after a transaction. Its changes are derived from the snapshots and the document, and a key only moves them.

import type { Node } from "prosemirror-model"
import type { Transaction } from "prosemirror-state"
import { exactMapping } from "../compare/between.ts"
import { formerTexts, isProposal, receiptOf } from "../host/proposal.ts"
import { type Running, streamOf } from "../host/streams.ts"
import { obtain } from "../memo.ts"
import { afterRebase, isRebase } from "./collab.ts"
import { derived, mapped, onlyMoves, type Pending } from "./pending.ts"
import { Shift, shifted, shiftIn } from "./shift.ts"
import { afterProposal, afterReceipt, type Snapshots, snapshotsOf } from "./snapshots.ts"

export interface Review {
  snapshots: Snapshots
  changes: readonly Pending[]
  /** The document that the changes were found in. Only keys have changed it since. */
  derivedFrom: Node
  /** The streams that have proposed text, and were running then. */
  streams: readonly Running[]
  /** What has given it these snapshots, if that is in the undo history. */
  event?: "proposal" | "accept" | "rejection" | undefined
}

export const emptyReview = (doc: Node): Review => ({
  snapshots: snapshotsOf(doc),
  changes: [],
  derivedFrom: doc,
  streams: [],
})

const refreshed = new WeakMap<Review, Pending[]>()

/** The review with its changes derived from this very document. */
export function upToDate(review: Review, doc: Node): Review {
  if (review.derivedFrom === doc) return review
  const changes = obtain(refreshed, review, () => derived(review.snapshots, doc, review.changes, true))
  return { ...review, derivedFrom: doc, changes }
}

/** The changes that some snapshots have in one document, as a decision has found or left them. */
export const knownChanges: WeakMap<Snapshots, Pick<Review, "changes" | "derivedFrom">> = new WeakMap()

/** The undos and redos that count as proposals. */
const proposingUndos = new WeakSet<Transaction>()

/** What a plugin appends to a proposal is a part of it, such as the ids of its new blocks. */
function isProposed(tr: Transaction): boolean {
  const root: Transaction = tr.getMeta("appendedTransaction") ?? tr
  return isProposal(tr) || ((isProposal(root) || proposingUndos.has(root)) && !tr.getMeta(RECORD))
}

/** The metadata of a decision's transaction. */
export const DECISION = "markdownDecision"

/** The metadata of a transaction whose shift has already taken place, and is only for the history. */
export const RECORD = "markdownRecord"

function snapshotsAfter(given: Snapshots, tr: Transaction): Snapshots {
  if (isRebase(tr)) return afterRebase(given, tr)
  const shift = tr.getMeta(RECORD) ? undefined : shiftIn(tr)
  const receipt = receiptOf(tr)
  if (shift) {
    if (given !== shift.before) proposingUndos.add(tr)
    const snapshots = shifted(given, shift, tr.before, tr.doc)
    // In a Tiptap chain, a proposal may follow the decisions.
    const isFollowed = isProposal(tr) && !(tr.steps.at(-1) instanceof Shift)
    return isFollowed ? afterProposal(snapshots, snapshots.proposed, tr.doc, receipt) : snapshots
  }
  if (isProposed(tr) && (tr.docChanged || receipt)) return afterProposal(given, tr.before, tr.doc, receipt)
  return receipt ? afterReceipt(given, receipt) : given
}

function eventOf(tr: Transaction): Review["event"] {
  if (proposingUndos.has(tr.getMeta("appendedTransaction") ?? tr)) return undefined
  if ([tr, tr.getMeta("appendedTransaction")].some((own) => own?.getMeta("addToHistory") === false)) return undefined
  if (tr.getMeta(DECISION)) return shiftIn(tr)?.acceptedIn ? "accept" : "rejection"
  return isProposed(tr) ? "proposal" : undefined
}

export function reviewAfter(review: Review, tr: Transaction): Review {
  const { doc } = tr
  const snapshots = snapshotsAfter(review.snapshots, tr)
  if (snapshots.spelling) formerTexts.set(doc, snapshots.spelling)
  else formerTexts.delete(doc)
  const isSame = snapshots === review.snapshots
  if (isSame && (doc === tr.before || snapshots.original === snapshots.proposed)) return review
  const event = isSame ? review.event : eventOf(tr)
  const stream = isProposal(tr) ? streamOf(tr) : undefined
  const streams = [...new Set([...review.streams, ...(stream ? [stream] : [])])].filter((own) => own.isRunning())
  const known = isSame ? undefined : knownChanges.get(snapshots)
  if (known?.derivedFrom.eq(doc)) return { snapshots, derivedFrom: doc, changes: known.changes, streams, event }
  const mapping = exactMapping(tr)
  const moved = review.changes.map((change) => mapped(change, mapping))
  if (isSame && !doc.eq(snapshots.proposed) && onlyMoves(tr, mapping, review.changes, moved))
    return { ...review, changes: moved }
  return { snapshots, derivedFrom: doc, changes: derived(snapshots, doc, moved, isSame), streams, event }
}
