// Steps cannot move text, so they delete it and insert it elsewhere. A selection has to be brought along.

import type { Node, ResolvedPos } from "prosemirror-model"
import { NodeSelection, type Selection, TextSelection, type Transaction } from "prosemirror-state"
import type { Mappable } from "prosemirror-transform"
import { compare } from "../compare/compare.ts"
import { type Equivalence, EXACT } from "../compare/equivalence.ts"
import { follow } from "../compare/mapping.ts"
import { positionText } from "../host/position-text.ts"
import { keepEmptyBlock } from "./empty-blocks.ts"

/** How many characters before a caret tell its place. */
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

/** A comparison follows a block that has moved. A line or a sentence that has moved by itself is known by its text. */
function placeOf(tr: Transaction, mapping: Mappable, $pos: ResolvedPos, side: number): ResolvedPos | undefined {
  const { doc, pos, parent, parentOffset } = $pos
  const mapped = mapping.mapResult(pos, side)
  if (!mapped.deleted) return tr.doc.resolve(mapped.pos)
  const before = positionText(parent, Math.max(0, parentOffset - CONTEXT), parentOffset).replace(/^.*\n/s, "")
  const byText = side < 0 && before.trim() && endOfOnly(doc, before) ? endOfOnly(tr.doc, before) : undefined
  const place = byText ?? follow(compare(EXACT, doc, tr.doc), pos, side)
  return place === undefined ? undefined : tr.doc.resolve(place)
}

/**
 * A caret stays with the text before it, which the person may be typing. `mapping` leads from the selection's document to
 * the transaction's.
 */
export function keepSelection(how: Equivalence, tr: Transaction, selection: Selection, mapping: Mappable): void {
  const isInline = selection instanceof NodeSelection && selection.node.isInline
  if (!(selection instanceof TextSelection || isInline)) return
  const isStart = ({ pos, parentOffset }: ResolvedPos): boolean =>
    parentOffset === 0 || (pos === selection.from && !selection.empty)
  const locate = ($pos: ResolvedPos): ResolvedPos | undefined => placeOf(tr, mapping, $pos, isStart($pos) ? 1 : -1)
  const [$anchor, $head] = [selection.$anchor, selection.$head].map(locate)
  if ($head) {
    const isSelected = isInline && $anchor?.nodeAfter?.type === selection.node.type
    const kept = isSelected ? new NodeSelection($anchor) : TextSelection.between($anchor ?? $head, $head)
    if (!kept.eq(tr.selection)) tr.setSelection(kept)
  }
  if (selection.empty && how.isInvisible(selection.$head.parent)) keepEmptyBlock(how, tr, selection.$head, locate)
}
