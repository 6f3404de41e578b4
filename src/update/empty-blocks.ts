// An empty block has no words to be known by, so an update may leave it behind, delete it, or take it for another. The one
// with the caret is about to be typed in. Its place is told by the text around it.

import { Fragment, type Node, type ResolvedPos } from "prosemirror-model"
import { Selection, TextSelection, type Transaction } from "prosemirror-state"
import type { Equivalence } from "../compare/equivalence.ts"
import { isEmpty } from "../host/structure.ts"
import type { Follow } from "./selection.ts"

/** The depth of the innermost table around a position, or 0. */
function tableDepth(how: Equivalence, $pos: ResolvedPos): number {
  for (let depth = $pos.depth; depth > 2; depth--) if (how.isSealed($pos.node(depth))) return depth - 2
  return 0
}

/** A caret in an empty cell stays under its heading. */
function keepColumn(how: Equivalence, tr: Transaction, $old: ResolvedPos, placeOf: Follow): void {
  const { $head } = tr.selection
  const [old, depth] = [tableDepth(how, $old), tableDepth(how, $head)]
  const hasFullRow = ($pos: ResolvedPos, at: number): boolean =>
    $pos.node(at).child(0).childCount === $pos.node(at + 1).childCount
  if (!depth || !hasFullRow($old, old) || !hasFullRow($head, depth)) return
  const $firstRow = $old.doc.resolve($old.start(old) + 1)
  const heading = Selection.near($old.doc.resolve($firstRow.posAtIndex($old.index(old + 1))))
  const $heading = placeOf(heading.$head)
  if (!$heading || $heading.depth < depth + 2 || $heading.node(depth) !== $head.node(depth)) return
  const $cell = tr.doc.resolve($head.posAtIndex($heading.index(depth + 1), depth + 1))
  if (isEmpty($cell.nodeAfter)) tr.setSelection(Selection.near($cell))
}

const textBeside = ($pos: ResolvedPos, side: number): ResolvedPos | undefined =>
  Selection.findFrom($pos.doc.resolve(side < 0 ? $pos.before() : $pos.after()), side, true)?.$head

const takes = ($pos: ResolvedPos, { type }: Node): boolean =>
  $pos.parent.canReplaceWith($pos.index(), $pos.index(), type)

/** The place for a block beside some text, at a depth or further out. */
function placeBeside($text: ResolvedPos, depth: number, side: number, block: Node): ResolvedPos | undefined {
  const $place = $text.doc.resolve(side < 0 ? $text.after(depth) : $text.before(depth))
  if (takes($place, block)) return $place
  return depth > 1 ? placeBeside($text, depth - 1, side, block) : undefined
}

/** What holds the caret's line at a new place, and the depth that it had. A line that starts an item needs an item. */
function carrierOf($old: ResolvedPos): [block: Node, depth: number] {
  const { parent, depth } = $old
  const isLead = $old.index(-1) === 0 && depth > 2 && !takes($old.doc.resolve($old.before(-1)), parent)
  return isLead ? [$old.node(-1).copy(Fragment.from(parent)), depth - 1] : [parent, depth]
}

/** An empty line goes after the text that it followed, or if it came first in its container, before the text after it. */
function keepLine(how: Equivalence, tr: Transaction, $old: ResolvedPos, placeOf: Follow): void {
  const [{ $head }, line] = [tr.selection, $old.parent]
  const stands = how.isInvisible($head.parent)
  if (stands && ($old.index(-1) === 0 || $head.node(-1).childCount === 1)) return
  const [carrier, depth] = carrierOf($old)
  const side = $old.index(depth - 1) > 0 ? -1 : 1
  const neighbour = textBeside($old, side)
  const $text = neighbour && placeOf(neighbour)
  if (!$text || (stands && textBeside($head, -1)?.sameParent($text))) return
  const near = Math.max(1, $text.depth - Math.max(0, neighbour.depth - depth))
  const $place = placeBeside($text, near, side, carrier) ?? placeBeside($text, near, side, line)
  if (!$place) return
  const next = $place.nodeAfter
  const { size } = tr.doc.content
  // An item that starts with a nested list has room for the line. An empty one is in the Markdown, so it can be deleted.
  if (next?.type === carrier.type && next.firstChild?.isBlock && !next.firstChild.isTextblock)
    tr.insert($place.pos + 1, line)
  else if ($old.node(-1).childCount > 1) tr.insert($place.pos, takes($place, carrier) ? carrier : line)
  else return
  tr.setSelection(TextSelection.near(tr.doc.resolve($place.pos)))
  const start = $head.before() + ($head.pos > $place.pos ? tr.doc.content.size - size : 0)
  if (stands) tr.delete(start, start + $head.parent.nodeSize)
}

/** The positions in the empty lines that are all that their container holds. */
function loneLinesIn(how: Equivalence, doc: Node): number[] {
  const found: number[] = []
  doc.descendants((node, pos, parent) => {
    if (node.isTextblock && parent?.childCount === 1 && how.isInvisible(node)) found.push(pos + 1)
    return !node.isTextblock && !how.isSealed(node)
  })
  return found
}

/** An empty item or quote is known by its place among all of them, if there are still as many. */
function findLoneLine(how: Equivalence, tr: Transaction, $old: ResolvedPos): number | undefined {
  if ($old.node(-1).childCount > 1 || how.isInvisible(tr.selection.$head.parent)) return undefined
  const [olds, news] = [loneLinesIn(how, $old.doc), loneLinesIn(how, tr.doc)]
  return olds.length === news.length ? news[olds.indexOf($old.start())] : undefined
}

export function keepEmptyBlock(how: Equivalence, tr: Transaction, { $head, empty }: Selection, placeOf: Follow): void {
  if (!empty || $head.depth === 0 || !$head.parent.isTextblock || !how.isInvisible($head.parent)) return
  const { storedMarks } = tr
  const found = findLoneLine(how, tr, $head)
  if (found) tr.setSelection(TextSelection.create(tr.doc, found))
  else if (tableDepth(how, $head) > 0) keepColumn(how, tr, $head, placeOf)
  else keepLine(how, tr, $head, placeOf)
  if (storedMarks) tr.setStoredMarks(storedMarks)
}
