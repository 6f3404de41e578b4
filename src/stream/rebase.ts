// Applying the edits between two frames to an editor in which others may have changed what was shown.

import { type Node, Slice } from "prosemirror-model"
import { Selection } from "prosemirror-state"
import type { StepMap, Transform } from "prosemirror-transform"
import { mapBetweenTexts } from "../compare/between.ts"
import { positionText } from "../host/position-text.ts"
import { isWhole } from "../host/structure.ts"
import { applyEdits, type Edit, type Locate } from "../update/edits.ts"
import type { Extent } from "./extent.ts"

/** How many positions before the first edit have to be as they were left. The ends of blocks alone all look alike. */
const CONTEXT = 16

/** What to add to the edits' positions, if nobody has changed the end of what was shown. Otherwise it is `null`. */
export function shiftOf(
  shown: Node,
  doc: Node,
  { from, to, open }: Extent,
  edits: readonly Edit[],
  floor: number,
): number | null {
  const end = shown.content.size - open[1]
  const earliest = edits.reduce((least, edit) => Math.min(least, edit.from), end)
  if (earliest < floor) return null
  const first = Math.max(floor, earliest - CONTEXT)
  const shift = to - end
  return first + shift >= from && positionText(shown, first, end) === positionText(doc, first + shift, to)
    ? shift
    : null
}

/** From the extent as it was shown to what it is now. Positions count from its start. */
const changesIn = (shown: Node, doc: Node, { from, to, open }: Extent): StepMap =>
  mapBetweenTexts(positionText(shown, open[0], shown.content.size - open[1]), positionText(doc, from, to))

/** Puts back what others have typed in text that the steps since `first` have replaced, as when `1. ` becomes a list. */
function keepTyped(tr: Transform, first: number, changes: StepMap, start: number): void {
  const before = tr.docs[first] ?? tr.doc
  changes.forEach((_from, _to, from, to) => {
    const mapping = tr.mapping.slice(first)
    const text = before.textBetween(start + from, start + to, " ")
    if (!text || mapping.map(start + from, 1) < mapping.map(start + to, -1)) return
    const place = Selection.findFrom(tr.doc.resolve(mapping.map(start + to, 1)), -1, true)
    if (place) tr.insert(place.to, before.type.schema.text(text))
  })
}

/** Whether an edit's content has no place where it would go, as the lines of code that has been deleted have none. */
function hasNoPlace(shown: Node, doc: Node, edit: Edit, locate: Locate): boolean {
  if (edit.kind !== "replace" || edit.content.size === 0) return false
  const [own, { parent }] = [shown.resolve(edit.from).parent, doc.resolve(locate(edit.from, -1))]
  if (own.inlineContent) return !parent.inlineContent || Boolean(own.type.spec.code && !parent.type.spec.code)
  return !own.type.compatibleContent(parent.type)
}

/** What has no place goes on after the extent, in new blocks of its own. */
export function rebase(tr: Transform, extent: Extent, [shown, next]: [Node, Node], edits: readonly Edit[]): void {
  const [changes, first] = [changesIn(shown, tr.doc, extent), tr.steps.length]
  const locate: Locate = (pos, side) => extent.from + changes.map(pos - extent.open[0], side)
  const placeless = edits.findIndex((edit) => hasNoPlace(shown, tr.doc, edit, locate))
  const placed = placeless < 0 ? edits : edits.slice(0, placeless)
  if (placeless >= 0) {
    const from = placed.reduce(
      (pos, edit) => pos + (edit.kind === "replace" ? edit.content.size - (edit.to - edit.from) : 0),
      (edits[placeless] as Edit).from,
    )
    const rest = next.cut(from)
    const { content } = isWhole(rest) ? rest : next.cut(next.resolve(from).before(1))
    tr.replaceRange(extent.to, extent.to, new Slice(content, 0, 0))
  }
  applyEdits(tr, placed, locate)
  keepTyped(tr, first, changes, extent.from)
}
