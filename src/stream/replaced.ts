// What a stream has taken the place of, so that it can be put back.

import type { Node, Slice } from "prosemirror-model"
import { Selection } from "prosemirror-state"
import { type Mappable, Transform } from "prosemirror-transform"
import { mapRange, rangeChangedBy, restore } from "../host/steps.ts"

/** Putting `slice` between the two positions undoes all of the stream's steps, its splits too. */
export interface Replaced {
  from: number
  to: number
  slice: Slice
  /** Where the stream's last text ends. What stands after that in its text block was typed by someone else. */
  textEnd: number
}

export const mapReplaced = (replaced: Replaced, map: Pick<Mappable, "map">): Replaced => ({
  ...mapRange(replaced, map),
  textEnd: map.map(replaced.textEnd, -1),
})

const lastTextBefore = (doc: Node, pos: number): number => Selection.findFrom(doc.resolve(pos), -1, true)?.to ?? pos

/** Takes in one more change of the stream's. */
export function afterChange(replaced: Replaced | undefined, change: Transform): Replaced {
  const { before, doc } = change
  const { size } = before.content
  const { from, to: oldTo } = rangeChangedBy(change.mapping, size, replaced ?? { from: size, to: 0 })
  const tail = size - oldTo
  const to = doc.content.size - tail
  const grown = { from, to, textEnd: lastTextBefore(doc, to) }
  if (replaced?.from === from && replaced.to === oldTo) return { ...grown, slice: replaced.slice }
  const original = replaced ? restore(new Transform(before), replaced.from, replaced.to, replaced.slice).doc : before
  return { ...grown, slice: original.slice(from, Math.max(from, original.content.size - tail)) }
}

export function putBack(tr: Transform, { from, to, slice, textEnd }: Replaced): void {
  const $end = tr.doc.resolve(textEnd)
  const isInside = from <= textEnd && textEnd < to && $end.parent.inlineContent
  const typed = isInside && tr.doc.slice(textEnd, Math.min(to, $end.end())).content
  restore(tr, from, to, slice)
  if (typed && typed.size > 0) tr.insert(lastTextBefore(tr.doc, tr.mapping.map(to)), typed)
}
