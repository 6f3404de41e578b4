// What is pending after a transaction:
//
// - A proposal is compared with the original, which is the document before it with the pending changes taken back.
// - An undo or a redo is compared in the same way. Of its changes, only those that are or were pending count.
// - Any other transaction only moves the changes. Those that it deletes come back with their text.

import type { Node } from "prosemirror-model"
import type { Transaction } from "prosemirror-state"
import { type Mappable, type Mapping, Transform } from "prosemirror-transform"
import { mapBetween } from "../../compare/between.ts"
import { rangeChangedBy } from "../../host/steps.ts"
import { unfinishedOf } from "../../stream/unfinished.ts"
import { mapPending, type Pending, type Range, type Reversal, spanning } from "./change.ts"
import { changesBetween } from "./compare.ts"
import { revert } from "./revert.ts"

/** This many changes are remembered after they were taken back, for an undo to bring back. */
const MAX_DORMANT = 2000
const MAX_EARLIER = 100
const MAX_DELETED = 10

interface PendingIn {
  doc: Node
  pending: readonly Pending[]
}

export interface Changes {
  pending: readonly Pending[]
  dormant: readonly Pick<Pending, "id" | "signature">[]
  /** What was pending before each of the latest rejections. An undo that gives the very document needs no comparison. */
  earlier: readonly PendingIn[]
  /** The changes that went with text that was deleted, at their places before that. */
  deleted: readonly PendingIn[]
}

export const NO_CHANGES: Changes = { pending: [], dormant: [], earlier: [], deleted: [] }

export const mapAll = (pending: readonly Pending[], mapping: Mappable, doc: Node): Pending[] =>
  pending.flatMap((change) => mapPending(change, mapping, doc) ?? [])

const withDormant = ({ dormant }: Changes, more: Changes["dormant"]): Changes["dormant"] =>
  [...dormant, ...more.map(({ id, signature }) => ({ id, signature }))].slice(-MAX_DORMANT)

const touch = (a: Range, b: Range): boolean => a.from <= b.to && b.from <= a.to

function signatureOf(doc: Node, reversals: readonly Reversal[]): string {
  const partsOf = (one: Reversal): unknown[] => {
    if (one.kind === "replace") return [doc.textBetween(one.from, one.to), one.content]
    if (one.kind === "markup") return [one.type.name, one.attrs]
    return "mark" in one ? [one.kind, one.mark, doc.textBetween(one.from, one.to)] : [one.kind]
  }
  return JSON.stringify(reversals.map(partsOf))
}

/** The top-level blocks that a transaction changes, in the document before it. Steps for marks have no map. */
function blocksChangedBy({ before, doc }: Transaction, mapping: Mapping): Range {
  const start = before.content.findDiffStart(doc.content) ?? 0
  const end = before.content.findDiffEnd(doc.content)?.a ?? start
  const { from, to } = rangeChangedBy(mapping, before.content.size, {
    from: Math.min(start, end),
    to: Math.max(start, end),
  })
  const [$from, $to] = [before.resolve(from), before.resolve(to)]
  return { from: $from.depth > 0 ? $from.before(1) : $from.pos, to: $to.depth > 0 ? $to.after(1) : $to.pos }
}

let lastId = 0

interface Comparison {
  /** The changes elsewhere in the document. */
  untouched: Pending[]
  /** Those in the changed blocks: as they were, and as the comparison has them. */
  olds: Pending[]
  news: Pending[]
}

function compare(
  changes: Changes,
  tr: Transaction,
  mapping: Mapping,
  changed = blocksChangedBy(tr, mapping),
): Comparison {
  const { pending } = changes
  const olds = pending.filter((change) => touch(change, changed))
  const untouched = mapAll(
    pending.filter((change) => !touch(change, changed)),
    mapping,
    tr.doc,
  )
  const original = new Transform(tr.before)
  revert(original, olds)
  const free = [...olds]
  const isUnfinished = unfinishedOf(tr) ?? olds.find((old) => old.isUnfinished?.())?.isUnfinished
  const news = changesBetween(tr.doc, original.doc).map((reversals): Pending => {
    const signature = signatureOf(tr.doc, reversals)
    const range = spanning(reversals)
    const index = free.findIndex((old) => old.signature === signature && touch(range, outerRange(old, mapping)))
    const id = (index < 0 ? undefined : free.splice(index, 1)[0]?.id) ?? ++lastId
    return { id, ...range, reversals, signature, isUnfinished }
  })
  // Among equal blocks, the comparison may have put a change where another one is.
  const collides = untouched.some((other) => news.some((change) => touch(change, other)))
  return collides ? compare(changes, tr, mapping, { from: 0, to: tr.before.content.size }) : { untouched, olds, news }
}

const outerRange = ({ from, to }: Range, mapping: Mappable): Range => ({
  from: mapping.map(from, -1),
  to: mapping.map(to, 1),
})

const inOrder = (pending: Pending[]): Pending[] => pending.sort((a, b) => a.from - b.from || a.to - b.to)

export function afterEdits(changes: Changes, before: Node, mapping: Mappable, doc: Node): Changes {
  const pending = mapAll(changes.pending, mapping, doc)
  if (pending.length === changes.pending.length) return { ...changes, pending }
  const left = new Set(pending.map(({ id }) => id))
  const gone = { doc: before, pending: changes.pending.filter(({ id }) => !left.has(id)) }
  return { ...changes, pending, deleted: [...changes.deleted, gone].slice(-MAX_DELETED) }
}

/** Brings back the deleted changes whose text the document has again. */
export function withUndeleted(changes: Changes, doc: Node): Changes {
  const pending = [...changes.pending]
  const deleted = changes.deleted.flatMap((entry) => {
    const mapping = mapBetween(entry.doc, doc)
    const left = entry.pending.filter((old) => {
      const change = mapPending(old, mapping, doc)
      const isBack =
        change &&
        signatureOf(doc, change.reversals) === signatureOf(entry.doc, old.reversals) &&
        doc.resolve(change.from).parent.type === entry.doc.resolve(old.from).parent.type &&
        !pending.some((other) => other.id === change.id || (other.from < change.to && change.from < other.to))
      if (isBack) pending.push(change)
      return !isBack
    })
    return left.length > 0 ? { ...entry, pending: left } : []
  })
  return { ...changes, pending: inOrder(pending), deleted }
}

export function afterProposal(changes: Changes, tr: Transaction, mapping: Mapping): Changes {
  const { untouched, news } = compare(changes, tr, mapping)
  return { ...changes, pending: inOrder([...untouched, ...news]) }
}

/** `pending` is what is left. An undo may find the rejected changes grouped otherwise, so it is compared here as it will be then. */
export function afterRejection(
  changes: Changes,
  pending: readonly Pending[],
  rejected: readonly Pending[],
  tr: Transaction,
): Changes {
  const regrouped = changesBetween(tr.before, tr.doc).map((reversals) => ({
    id: ++lastId,
    signature: signatureOf(tr.before, reversals),
  }))
  const signatures = new Set(rejected.map(({ signature }) => signature))
  return {
    ...changes,
    pending,
    dormant: withDormant(changes, [...regrouped.filter(({ signature }) => !signatures.has(signature)), ...rejected]),
    earlier: [...changes.earlier, { doc: tr.before, pending: changes.pending }].slice(-MAX_EARLIER),
  }
}

function asEarlier(changes: Changes, { doc }: Transaction): Changes | undefined {
  const found = [...changes.earlier].reverse().find((one) => one.doc.eq(doc))
  if (!found) return undefined
  const undecided = new Set([...changes.pending, ...changes.dormant].map(({ id }) => id))
  const pending = found.pending.filter(({ id }) => undecided.has(id))
  const ids = new Set(pending.map(({ id }) => id))
  return {
    ...changes,
    pending,
    dormant: changes.dormant.filter(({ id }) => !ids.has(id)),
    earlier: changes.earlier.filter((one) => one !== found),
  }
}

export function afterUndo(changes: Changes, tr: Transaction, mapping: Mapping): Changes {
  const earlier = asEarlier(changes, tr)
  if (earlier) return earlier
  const { untouched, olds, news } = compare(changes, tr, mapping)
  const dormant = [...changes.dormant]
  const oldIds = new Set(olds.map(({ id }) => id))
  const others: Pending[] = []
  const known = news.flatMap((change) => {
    if (oldIds.delete(change.id)) return change
    const index = dormant.map(({ signature }) => signature).lastIndexOf(change.signature)
    if (index < 0) others.push(change)
    return index < 0 ? [] : { ...change, ...dormant.splice(index, 1)[0] }
  })
  // One that the person has typed in, or beside, no longer looks the same.
  const left = olds.filter(({ id }) => oldIds.has(id))
  const isAlive = (old: Pending): boolean => others.some((change) => touch(change, outerRange(old, mapping)))
  return {
    ...changes,
    pending: inOrder([...untouched, ...known, ...mapAll(left.filter(isAlive), mapping, tr.doc)]),
    dormant: withDormant(
      { ...changes, dormant },
      left.filter((old) => !isAlive(old)),
    ),
  }
}
