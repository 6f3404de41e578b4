// A browser's caret passes over what it cannot see, and cannot stand there. So the editor places it.

import type { Node } from "prosemirror-model"
import { Selection, TextSelection } from "prosemirror-state"
import type { EditorView } from "prosemirror-view"

/** Whether a text block at a position is hidden while the caret is elsewhere. */
export type IsHidden = (block: Node, pos: number) => boolean

const SIDES = { ArrowUp: "up", ArrowDown: "down", ArrowLeft: "left", ArrowRight: "right" } as const

/** Where a key should take the selection's head, if it leaves its text block. */
function destinationOf(view: EditorView, { key, shiftKey, ctrlKey, metaKey, altKey }: KeyboardEvent): Selection | null {
  const { selection, doc } = view.state
  const { $head, head, from, to, empty } = selection
  const side = SIDES[key as keyof typeof SIDES]
  if (altKey) return null
  if ((ctrlKey && key === "Home") || (metaKey && side === "up")) return Selection.atStart(doc)
  if ((ctrlKey && key === "End") || (metaKey && side === "down")) return Selection.atEnd(doc)
  const isBack = side === "up" || side === "left"
  const leads = empty || (shiftKey && head === (isBack ? from : to))
  const isInBlock = leads && $head.parent.isTextblock && $head.depth > 0
  if (!side || ctrlKey || metaKey || !isInBlock || !view.endOfTextblock(side)) return null
  return isBack
    ? Selection.findFrom(doc.resolve($head.before()), -1)
    : Selection.findFrom(doc.resolve($head.after()), 1)
}

/** Handles a key that leads into or out of a hidden block. With Shift, a browser would select all that it passes, unseen. */
export function crossByKey(view: EditorView, event: KeyboardEvent, isHidden: IsHidden): boolean {
  const [next, { $anchor, $head }] = [destinationOf(view, event), view.state.selection]
  if (!next?.empty || next.$head.sameParent($head)) return false
  if (![next.$head, $head].some(($pos) => $pos.depth > 0 && isHidden($pos.parent, $pos.before()))) return false
  view.dispatch(
    view.state.tr.setSelection(event.shiftKey ? TextSelection.between($anchor, next.$head) : next).scrollIntoView(),
  )
  return true
}

/** The nearest caret that can be seen: before a position if there is one, and else after it. */
export function shownCaret(doc: Node, near: number, isHidden: IsHidden): Selection | undefined {
  let found: number | undefined
  doc.descendants((node, pos) => {
    if (found !== undefined && pos >= near) return false
    if (node.isTextblock && !isHidden(node, pos)) found = pos < near ? pos + node.nodeSize - 1 : pos + 1
    return !node.isTextblock
  })
  return found === undefined ? undefined : TextSelection.create(doc, found)
}
