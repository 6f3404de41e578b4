// What is pending after a transaction:
//
// - A proposal is compared with the original, which is the document before it with the pending changes taken back.
// - An undo or a redo is compared in the same way. Of its changes, only those that are or were pending count.
// - Any other transaction only moves the changes.

import type { Node } from "prosemirror-model"
import type { Transaction } from "prosemirror-state"
import { type Mappable, type Mapping, Transform } from "prosemirror-transform"
import { rangeChangedBy } from "../../host/steps.ts"
import { mapPending, type Pending, type Range, type Reversal, revert, spanning } from "./change.ts"
import { changesBetween } from "./compare.ts"

/** This many changes are remembered after they were taken back, for an undo to bring back. */
const MAX_DORMANT = 2000
const MAX_EARLIER = 100

export interface Changes {
  pending: readonly Pending[]
  dormant: readonly Pick<Pending, "id" | "signature">[]
  /** What was pending before each of the latest rejections. An undo that gives the very document needs no comparison. */
  earlier: readonly { doc: Node; pending: readonly Pending[] }[]
}

export const NO_CHANGES: Changes = { pending: [], dormant: [], earlier: [] }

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
  const news = changesBetween(tr.doc, original.doc).map((reversals): Pending => {
    const signature = signatureOf(tr.doc, reversals)
    const range = spanning(reversals)
    const index = free.findIndex((old) => old.signature === signature && touch(range, outerRange(old, mapping)))
    return { id: (index < 0 ? undefined : free.splice(index, 1)[0]?.id) ?? ++lastId, ...range, reversals, signature }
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
