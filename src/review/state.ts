// The review after a transaction. Its changes are derived from the snapshots and the document, and a key only moves them.

import type { Node } from "prosemirror-model"
import type { Transaction } from "prosemirror-state"
import type { Mapping, Transform } from "prosemirror-transform"
import { exactMapping } from "../compare/between.ts"
import { formerTexts, isProposal, receiptOf } from "../host/proposal.ts"
import { mapRange, type Range, touch } from "../host/steps.ts"
import { type Running, streamOf } from "../host/streams.ts"
import { obtain } from "../memo.ts"
import { changesBetween } from "./changes.ts"
import { afterRebase, isRebase } from "./collab.ts"
import { mapReversal, type Reversal } from "./reversal.ts"
import { Shift, shifted, shiftIn } from "./shift.ts"
import { afterProposal, afterReceipt, originalIn, type Snapshots, snapshotsOf } from "./snapshots.ts"

export interface Pending extends Range {
  id: number
  /** Their positions are those of `Review.derivedFrom`. */
  reversals: Reversal[]
  /** Where the reversals are now. A move has two places. */
  places: Range[]
  /** What it does, wherever it stands. */
  signature: string
}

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

/** A key replaces no more positions than this. Enter in a list takes four. */
const KEY_SIZE = 4

export const emptyReview = (doc: Node): Review => ({
  snapshots: snapshotsOf(doc),
  changes: [],
  derivedFrom: doc,
  streams: [],
})

export const meet = (a: readonly Range[], b: readonly Range[]): boolean =>
  a.some((one) => b.some((other) => touch(one, other)))

const spanning = (places: readonly Range[]): Range => ({
  from: places.reduce((least, { from }) => Math.min(least, from), Number.POSITIVE_INFINITY),
  to: places.reduce((most, { to }) => Math.max(most, to), 0),
})

function mapped(change: Pending, mapping: Mapping): Pending {
  const places = change.places.map(({ from, to }) => mapRange({ from, to }, mapping))
  return { ...change, ...spanning(places), places }
}

function signatureOf(doc: Node, reversals: readonly Reversal[]): string {
  const partsOf = (one: Reversal): unknown[] => {
    if (one.kind === "replace") return [doc.textBetween(one.from, one.to), one.content]
    if (one.kind === "markup") return [one.type.name, one.attrs]
    return "mark" in one ? [one.kind, one.mark] : [one.kind]
  }
  return JSON.stringify(reversals.map(partsOf))
}

let lastId = 0

/** A change keeps the id of the one that stood at its place. After a proposal or a decision, it has to be the same change too. */
function derived(snapshots: Snapshots, doc: Node, olds: readonly Pending[], mayDiffer: boolean): Pending[] {
  const changes = changesBetween(doc, originalIn(snapshots, doc)).map((reversals): Pending => {
    return { id: 0, ...spanning(reversals), reversals, places: reversals, signature: signatureOf(doc, reversals) }
  })
  changes.sort((a, b) => a.from - b.from || a.to - b.to)
  const keyOf = ({ from, signature }: Pending): string => from + signature
  const free = new Map(olds.map((old) => [keyOf(old), old]))
  function inherit(change: Pending, old: Pending | undefined): void {
    if (old && free.delete(keyOf(old))) change.id = old.id
  }
  for (const change of changes) inherit(change, free.get(keyOf(change)))
  for (const change of changes.filter(({ id }) => id === 0)) {
    const isHeir = (old: Pending): boolean =>
      (mayDiffer || old.signature === change.signature) && meet(old.places, change.places)
    const left = [...free.values()]
    inherit(change, left.find(isHeir) ?? left.find((old) => mayDiffer && old.signature === change.signature))
    change.id ||= ++lastId
  }
  return changes
}

const refreshed = new WeakMap<Review, Pending[]>()

/** The review with its changes derived from this very document. */
export function upToDate(review: Review, doc: Node): Review {
  if (review.derivedFrom === doc) return review
  const changes = obtain(refreshed, review, () => derived(review.snapshots, doc, review.changes, true))
  return { ...review, derivedFrom: doc, changes }
}

/** Some changes, after others have been taken back. They stay as they were found, so that each keeps its id. */
export const afterRejection = (changes: readonly Pending[], rejection: Transform): Pending[] =>
  changes.map((change) => {
    const reversals = change.reversals.map((one) => mapReversal(one, rejection))
    return { ...change, ...spanning(reversals), reversals, places: reversals }
  })

/** The changes that some snapshots have in one document, as a decision has found or left them. */
export const knownChanges: WeakMap<Snapshots, Pick<Review, "changes" | "derivedFrom">> = new WeakMap()

/** The places of a key's edits in the document after it, if the transaction is no more than a key. */
export function keyIn(mapping: Mapping): Range[] | undefined {
  const ranges: Range[] = []
  let size = 0
  for (const [index, map] of mapping.maps.entries()) {
    const later = mapping.slice(index + 1)
    map.forEach((from, to, start, end) => {
      size += Math.max(to - from, end - start)
      if (size <= KEY_SIZE) ranges.push({ from: later.map(start, -1), to: later.map(end, 1) })
    })
  }
  return size <= KEY_SIZE && ranges.length > 0 ? ranges : undefined
}

/** Whether a key has only typed or deleted text, or has split or joined blocks away from all changes. */
function onlyMoves(tr: Transaction, mapping: Mapping, olds: readonly Pending[], news: readonly Pending[]): boolean {
  const ranges = keyIn(mapping)
  if (!ranges || news.some(({ from, to }, index) => from === to && olds[index]?.from !== olds[index]?.to)) return false
  const back = mapping.invert()
  const isInText = (doc: Node, from: number, to: number): boolean =>
    doc.resolve(from).parent.inlineContent && doc.resolve(from).sameParent(doc.resolve(to))
  return ranges.every(({ from, to }) => {
    if (isInText(tr.doc, from, to) && isInText(tr.before, back.map(from, -1), back.map(to, 1))) return true
    return (
      ranges.length === 1 && !news.some(({ places }) => meet(places, [{ from: from - KEY_SIZE, to: to + KEY_SIZE }]))
    )
  })
}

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
