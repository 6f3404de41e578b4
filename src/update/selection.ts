// Steps cannot move text, so they delete it and insert it elsewhere. A selection has to be brought along.

import type { Node, ResolvedPos } from "prosemirror-model"
import { NodeSelection, type Selection, TextSelection, type Transaction } from "prosemirror-state"
import type { Mappable } from "prosemirror-transform"
import { compare } from "../compare/compare.ts"
import { type Equivalence, EXACT } from "../compare/equivalence.ts"
import { follow } from "../compare/mapping.ts"
import { positionText } from "../host/position-text.ts"

/** How many characters before a caret tell its place. If those have changed, its word may. */
const CONTEXT = 20

/** The position after a text, if a document has that just once. */
function endOfOnly(doc: Node, text: string): number | undefined {
  const ends: number[] = []
  doc.descendants((node, pos) => {
    if (!node.isTextblock) return true
    const own = positionText(node)
    for (let at = own.indexOf(text); at >= 0; at = own.indexOf(text, at + 1)) ends.push(pos + 1 + at + text.length)
    return false
  })
  return ends.length === 1 ? ends[0] : undefined
}

/** Where a position in the old document's text is now. On side -1 it stays with the text before it. */
export type Follow = ($pos: ResolvedPos, side?: number) => ResolvedPos | undefined

/**
 * A comparison follows a block that has moved. A line or a sentence that has moved by itself is known by its text. `mapping`
 * leads to `next`.
 */
export function follower(how: Equivalence, next: Node, mapping: Mappable): Follow {
  return ({ doc, pos, parent, parentOffset }, side = parentOffset > 0 ? -1 : 1) => {
    const mapped = mapping.mapResult(pos, side)
    if (!mapped.deleted) return next.resolve(mapped.pos)
    const before = positionText(parent, Math.max(0, parentOffset - CONTEXT), parentOffset).replace(/^.*\n/s, "")
    const clues = side < 0 && before.trim() ? [before, before.replace(/^.*\s(?=\S)/, "")] : []
    const byText = clues.map((clue) => endOfOnly(doc, clue) && endOfOnly(next, clue)).find(Boolean)
    const place = byText ?? follow(compare(how.isInvisible(parent) ? EXACT : how, doc, next), pos, side)
    return place === undefined ? undefined : next.resolve(place)
  }
}

/** A caret stays with the text before it, which the person may be typing. */
export function keepSelection(tr: Transaction, selection: Selection, placeOf: Follow): void {
  const isInline = selection instanceof NodeSelection && selection.node.isInline
  if (!(selection instanceof TextSelection || isInline)) return
  const [$anchor, $head] = [selection.$anchor, selection.$head].map(($pos) =>
    $pos.pos === selection.to ? placeOf($pos) : placeOf($pos, 1),
  )
  if (!$head) return
  const isSelected = isInline && $anchor?.nodeAfter?.type === selection.node.type
  const kept = isSelected ? new NodeSelection($anchor) : TextSelection.between($anchor ?? $head, $head)
  if (!kept.eq(tr.selection)) tr.setSelection(kept)
}
