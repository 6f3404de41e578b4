// A list that goes into an item gives that item siblings.

import type { ResolvedPos } from "prosemirror-model"
import { canSplit, type Transform } from "prosemirror-transform"

/** Where new items go for a caret in one: before it, in its place if it is empty, between its halves, or after it. */
export function placeAmongItems(tr: Transform, $caret: ResolvedPos): { from: number; to: number } {
  const [before, after] = [$caret.before(-1), $caret.after(-1)]
  if ($caret.index(-1) === 0 && !$caret.nodeBefore)
    return { from: before, to: $caret.nodeAfter || $caret.node(-1).childCount > 1 ? before : after }
  if (!$caret.nodeAfter || !canSplit(tr.doc, $caret.pos, 2)) return { from: after, to: after }
  tr.split($caret.pos, 2)
  return { from: $caret.pos + 2, to: $caret.pos + 2 }
}
