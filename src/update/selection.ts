// Steps cannot move text, so they delete it and insert it elsewhere. A selection has to be brought along.

import type { Node, ResolvedPos } from "prosemirror-model"
import { Selection, TextSelection, type Transaction } from "prosemirror-state"
import type { Mappable } from "prosemirror-transform"
import { compare } from "../compare/compare.ts"
import { type Equivalence, EXACT } from "../compare/equivalence.ts"
import { follow } from "../compare/mapping.ts"
import { positionText } from "../host/position-text.ts"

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
function placeOf(tr: Transaction, mapping: Mappable, $pos: ResolvedPos, side: number): number | undefined {
  const { doc, pos, parent, parentOffset } = $pos
  const mapped = mapping.mapResult(pos, side)
  if (!mapped.deleted) return mapped.pos
  const before = positionText(parent, Math.max(0, parentOffset - CONTEXT), parentOffset).replace(/^.*\n/s, "")
  const byText = side < 0 && before.trim() && endOfOnly(doc, before) ? endOfOnly(tr.doc, before) : undefined
  return byText ?? follow(compare(EXACT, doc, tr.doc), pos, side)
}

const isEmptyLine = (how: Equivalence, $pos: ResolvedPos): boolean =>
  $pos.depth > 0 && how.isInvisible($pos.parent) && $pos.node(-1).childCount > 1

/** An empty line is in no Markdown, so it has stayed where it was. The caret's goes after the text that it followed. */
function keepEmptyLine(how: Equivalence, tr: Transaction, mapping: Mappable, $old: ResolvedPos): void {
  const { $head } = tr.selection
  if (!isEmptyLine(how, $old) || !isEmptyLine(how, $head) || $old.index(-1) === 0) return
  const above = Selection.findFrom($old.doc.resolve($old.before()), -1, true)
  const end = above && placeOf(tr, mapping, above.$head, -1)
  if (!end) return
  const [$end, now] = [tr.doc.resolve(end), Selection.findFrom(tr.doc.resolve($head.before()), -1, true)]
  if (now?.$head.sameParent($end)) return
  const $after = tr.doc.resolve($end.after(Math.max(1, $end.depth - (above.$head.depth - $old.depth))))
  if (!$after.parent.canReplaceWith($after.index(), $after.index(), $head.parent.type)) return
  const start = $after.pos - ($after.pos > $head.pos ? $head.parent.nodeSize : 0)
  tr.delete($head.before(), $head.after()).insert(start, $head.parent)
  tr.setSelection(TextSelection.create(tr.doc, start + 1))
}

/**
 * A caret stays with the text before it, which the person may be typing. `mapping` leads from the selection's document to
 * the transaction's.
 */
export function keepSelection(how: Equivalence, tr: Transaction, selection: Selection, mapping: Mappable): void {
  if (!(selection instanceof TextSelection)) return
  const [anchor, head] = [selection.$anchor, selection.$head].map(($pos) =>
    placeOf(tr, mapping, $pos, $pos.pos === selection.to && $pos.parentOffset > 0 ? -1 : 1),
  )
  if (head === undefined) return
  const kept = TextSelection.between(tr.doc.resolve(anchor ?? head), tr.doc.resolve(head))
  if (!kept.eq(tr.selection)) tr.setSelection(kept)
  if (selection.empty) keepEmptyLine(how, tr, mapping, selection.$head)
}
