// An empty block has no words to be known by, so an update may leave it behind, delete it, or take it for another. The one
// with the caret is about to be typed in. Its place is told by the text around it.

import { Fragment, type Node, type ResolvedPos } from "prosemirror-model"
import { Selection, TextSelection, type Transaction } from "prosemirror-state"
import type { Equivalence } from "../compare/equivalence.ts"
import { isEmpty } from "../host/structure.ts"

/** Where a position in the old document's text is now. */
type Locate = ($pos: ResolvedPos) => ResolvedPos | undefined

/** The depth of the innermost table around a position, or 0. */
function tableDepth(how: Equivalence, $pos: ResolvedPos): number {
  for (let depth = $pos.depth; depth > 2; depth--) if (how.isSealed($pos.node(depth))) return depth - 2
  return 0
}

/** A caret in an empty cell stays under its heading. */
function keepColumn(how: Equivalence, tr: Transaction, $old: ResolvedPos, locate: Locate): void {
  const { $head } = tr.selection
  const [old, depth] = [tableDepth(how, $old), tableDepth(how, $head)]
  const hasFullRow = ($pos: ResolvedPos, at: number): boolean =>
    $pos.node(at).child(0).childCount === $pos.node(at + 1).childCount
  if (!depth || !hasFullRow($old, old) || !hasFullRow($head, depth)) return
  const $firstRow = $old.doc.resolve($old.start(old) + 1)
  const heading = Selection.near($old.doc.resolve($firstRow.posAtIndex($old.index(old + 1))))
  const $heading = locate(heading.$head)
  if (!$heading || $heading.depth < depth + 2 || $heading.node(depth) !== $head.node(depth)) return
  const $cell = tr.doc.resolve($head.posAtIndex($heading.index(depth + 1), depth + 1))
  if (isEmpty($cell.nodeAfter)) tr.setSelection(Selection.near($cell))
}

const takes = ($pos: ResolvedPos, { type }: Node): boolean =>
  $pos.parent.canReplaceWith($pos.index(), $pos.index(), type)

/** The place for a block beside some text, at a depth or further out. */
function placeBeside($text: ResolvedPos, depth: number, side: number, block: Node): ResolvedPos | undefined {
  const $place = $text.doc.resolve(side < 0 ? $text.after(depth) : $text.before(depth))
  if (takes($place, block)) return $place
  return depth > 1 ? placeBeside($text, depth - 1, side, block) : undefined
}

/** An empty line goes after the text that it followed, or if it came first in its container, before the text after it. */
function keepLine(how: Equivalence, tr: Transaction, $old: ResolvedPos, locate: Locate): void {
  const { $head } = tr.selection
  const [line, container] = [$old.parent, $old.node(-1)]
  const stands = how.isInvisible($head.parent)
  if (stands && ($old.index(-1) === 0 || $head.node(-1).childCount === 1)) return
  const isLead = $old.index(-1) === 0 && $old.depth > 2 && !takes($old.doc.resolve($old.before(-1)), line)
  const [block, depth] = isLead ? [container.copy(Fragment.from(line)), $old.depth - 1] : [line, $old.depth]
  const side = $old.index(depth - 1) > 0 ? -1 : 1
  const neighbour = Selection.findFrom($old.doc.resolve(side < 0 ? $old.before() : $old.after()), side, true)
  const $text = neighbour && locate(neighbour.$head)
  if (!$text || (stands && Selection.findFrom(tr.doc.resolve($head.before()), -1, true)?.$head.sameParent($text)))
    return
  const $place = placeBeside($text, Math.max(1, $text.depth - Math.max(0, neighbour.$head.depth - depth)), side, block)
  if (!$place) return
  const { size } = tr.doc.content
  // An item that starts with a nested list has lost its empty first line.
  if (isLead && $place.nodeAfter?.firstChild?.isTextblock === false) tr.insert($place.pos + 1, line)
  // An empty item or quote is in the Markdown, so the text has really deleted it.
  else if (container.childCount > 1) tr.insert($place.pos, block)
  const added = tr.doc.content.size - size
  if (added === 0) return
  tr.setSelection(TextSelection.near(tr.doc.resolve($place.pos)))
  const start = $head.before() + ($head.pos > $place.pos ? added : 0)
  if (stands) tr.delete(start, start + $head.parent.nodeSize)
}

/** `$old` is the caret before the update, in a block that Markdown does not show. */
export function keepEmptyBlock(how: Equivalence, tr: Transaction, $old: ResolvedPos, locate: Locate): void {
  if (tableDepth(how, $old) > 0) keepColumn(how, tr, $old, locate)
  else if ($old.depth > 0) keepLine(how, tr, $old, locate)
}
