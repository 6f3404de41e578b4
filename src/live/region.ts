// The part of an editor's document that a stream writes to. Others may change the document at any time, and that part too.

import { closeHistory } from "prosemirror-history"
import { type Node, Slice } from "prosemirror-model"
import { TextSelection, type Transaction } from "prosemirror-state"
import { canSplit } from "prosemirror-transform"
import type { EditorView } from "prosemirror-view"
import { closeYjsHistory, reopenYjsHistory } from "../host/yjs.ts"
import { editsBetween } from "./blocks.ts"
import { applyEdits, type Edit, type Locate } from "./edits.ts"
import { mapBetween, mapBetweenUnits } from "./follow.ts"
import { EXACT } from "./sense.ts"
import { unitsOf } from "./units.ts"
import type { Frame } from "./window.ts"

interface Extent {
  from: number
  to: number
  /** How deep it starts and ends inside the text block that was selected, in which its first paragraph stands. */
  open: [atStart: number, atEnd: number]
}

export interface Region {
  show(frame: Frame): void
  /** Ends its step of the history. */
  close(): void
}

/** The types of the nodes that a document starts with, down to a text block. */
const firstTypes = ({ inlineContent, firstChild }: Node): string[] =>
  inlineContent || !firstChild ? [] : [firstChild.type.name, ...firstTypes(firstChild)]

/** Deletes what was selected, and leaves a place in a text block. */
function clear(tr: Transaction, { from, to }: Extent, empty: Node): Extent {
  const [$from, $to] = [tr.doc.resolve(from), tr.doc.resolve(to)]
  let pos = from
  if ($from.parent.inlineContent && $from.sameParent($to)) tr.delete(from, to)
  else {
    if ($from.parent.inlineContent) tr.deleteRange(from, to)
    else tr.replaceWith(from, to, empty.content)
    pos = TextSelection.near(tr.doc.resolve(tr.mapping.map(from, -1))).from
  }
  const depth = firstTypes(empty).length
  return { from: pos, to: pos, open: [depth, depth] }
}

/** Parts the region from the text on one side of it, where it needs blocks of its own. */
function closeSide(tr: Transaction, extent: Extent, side: 0 | 1): void {
  const pos = side === 0 ? extent.from : extent.to
  const $pos = tr.doc.resolve(pos)
  const hasText = side === 0 ? $pos.nodeBefore : $pos.nodeAfter
  const depth = extent.open[side]
  if (depth === 0 || !$pos.parent.isTextblock || (hasText && !canSplit(tr.doc, pos, depth))) return
  if (hasText) tr.split(pos, depth)
  extent.open[side] = 0
  if (side === 1) extent.to += depth
  else {
    extent.from += hasText ? depth : -depth
    extent.to += hasText ? 2 * depth : 0
  }
}

/** How far the edits lie from their place in the editor's document, if that ends as it was left. */
function shiftOf(shown: Node, doc: Node, { from, to, open }: Extent, edits: readonly Edit[]): number | null {
  const end = shown.content.size - open[1]
  const first = edits.reduce((least, edit) => Math.min(least, edit.from), end)
  const shift = to - end
  return first + shift >= from && unitsOf(shown, first, end) === unitsOf(doc, first + shift, to) ? shift : null
}

/** Finds the positions of what was shown in the editor's document. */
function locator(shown: Node, doc: Node, extent: Extent, edits: readonly Edit[]): Locate {
  const { from, to, open } = extent
  const shift = shiftOf(shown, doc, extent, edits)
  if (shift !== null) return (pos) => pos + shift
  const map = mapBetweenUnits(unitsOf(shown, open[0], shown.content.size - open[1]), unitsOf(doc, from, to))
  return (pos, side) => from + map.map(pos - open[0], side)
}

/** `empty` is the document of no text. */
export function createRegion(view: EditorView, empty: Node): Region {
  const { selection } = view.state
  let extent: Extent = { from: selection.from, to: selection.to, open: [0, 0] }
  /** The document that the extent is in. */
  let known = view.state.doc
  /** The document after our last change and what plugins appended to it. */
  let left: Node | undefined
  let shown: Frame | undefined

  /** The usual case, which looks at the end alone. */
  function writeEnd(tr: Transaction, [old, next]: [Node, Node]): boolean {
    const edits = editsBetween(EXACT, old, next)
    const shift = extent.open[1] === 0 ? shiftOf(old, tr.doc, extent, edits) : null
    if (shift === null) return false
    const isWhole = applyEdits(tr, edits, (pos) => pos + shift)
    follow(tr, 0)
    return isWhole || tr.docChanged
  }

  function write(tr: Transaction, old: Node, next: Node): void {
    const edits = editsBetween(EXACT, old, next)
    if (edits.length === 0) return
    const startsWithText = firstTypes(next).join() === firstTypes(empty).join()
    if (!startsWithText || (next.childCount > 1 && !next.inlineContent)) closeSide(tr, extent, 1)
    if (!startsWithText) closeSide(tr, extent, 0)
    const steps = tr.steps.length
    const isWhole = applyEdits(tr, edits, locator(old, tr.doc, extent, edits))
    follow(tr, steps)
    if (isWhole) return
    const more = tr.steps.length
    tr.replace(extent.from, extent.to, new Slice(next.content, startsWithText ? extent.open[0] : 0, 0))
    follow(tr, more)
  }

  function follow({ mapping }: Transaction, firstStep: number): void {
    for (const map of mapping.maps.slice(firstStep))
      extent = { ...extent, from: map.map(extent.from, -1), to: map.map(extent.to, 1) }
  }

  function dispatch(tr: Transaction): void {
    const { state } = view
    const continues = left === state.doc
    if (continues) reopenYjsHistory(state)
    else closeYjsHistory(state)
    // The history adds an appended transaction to its last event, however long ago that was. Typing takes it for no key.
    tr.setMeta("appendedTransaction", state.tr)
    if (state.storedMarks) tr.setStoredMarks(state.storedMarks)
    view.dispatch(continues ? tr : closeHistory(tr))
    closeYjsHistory(view.state)
    known = tr.doc
    left = view.state.doc
  }

  return {
    show(frame) {
      const { tr } = view.state
      const map = mapBetween(known, tr.doc)
      const to = map.map(extent.to, extent.open[1] ? 1 : -1)
      extent = { ...extent, from: Math.min(to, map.map(extent.from, extent.open[0] ? -1 : 1)), to }
      known = tr.doc
      if (!shown) extent = clear(tr, extent, empty)
      const isWritten = shown && frame.ends && writeEnd(tr, frame.ends)
      if (!isWritten) write(tr, shown?.whole() ?? empty, frame.whole())
      shown = frame
      if (tr.docChanged) dispatch(tr)
    },
    close() {
      if (left) view.dispatch(closeHistory(view.state.tr))
    },
  }
}
