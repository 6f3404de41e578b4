// A pending change: how it is found, how it keeps its id, and how a key moves it.

import type { Node } from "prosemirror-model"
import type { Transaction } from "prosemirror-state"
import type { Mapping, Transform } from "prosemirror-transform"
import { mapRange, type Range, touch } from "../host/steps.ts"
import { changesBetween } from "./changes.ts"
import { mapReversal, type Reversal } from "./reversal.ts"
import { originalIn, type Snapshots } from "./snapshots.ts"

export interface Pending extends Range {
  id: number
  /** Their positions are those of `Review.derivedFrom`. */
  reversals: Reversal[]
  /** Where the reversals are now. A move has two places. */
  places: Range[]
  /** What it does, wherever it stands. */
  signature: string
}

/** A key replaces no more positions than this. Enter in a list takes four. */
const KEY_SIZE = 4

export const meet = (a: readonly Range[], b: readonly Range[]): boolean =>
  a.some((one) => b.some((other) => touch(one, other)))

const spanning = (places: readonly Range[]): Range => ({
  from: places.reduce((least, { from }) => Math.min(least, from), Number.POSITIVE_INFINITY),
  to: places.reduce((most, { to }) => Math.max(most, to), 0),
})

export function mapped(change: Pending, mapping: Mapping): Pending {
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
export function derived(snapshots: Snapshots, doc: Node, olds: readonly Pending[], mayDiffer: boolean): Pending[] {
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

/** Some changes, after others have been taken back. They stay as they were found, so that each keeps its id. */
export const afterRejection = (changes: readonly Pending[], rejection: Transform): Pending[] =>
  changes.map((change) => {
    const reversals = change.reversals.map((one) => mapReversal(one, rejection))
    return { ...change, ...spanning(reversals), reversals, places: reversals }
  })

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
export function onlyMoves(
  tr: Transaction,
  mapping: Mapping,
  olds: readonly Pending[],
  news: readonly Pending[],
): boolean {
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
