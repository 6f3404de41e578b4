// The part of an editor's document that a stream writes to. Others may change the document at any time, and that part too.

import { closeHistory } from "prosemirror-history"
import type { Node } from "prosemirror-model"
import type { Transaction } from "prosemirror-state"
import { Transform } from "prosemirror-transform"
import type { EditorView } from "prosemirror-view"
import { closeYjsHistory, reopenYjsHistory } from "../host/yjs.ts"
import { clear, closeEnd, closeStart, type Extent, firstNodes } from "../insert/extent.ts"
import { editsBetween } from "../update/blocks.ts"
import { applyEdits, type Edit } from "../update/edits.ts"
import { IDENTITY } from "../update/equivalence.ts"
import { mapBetween } from "./follow.ts"
import type { Frame } from "./frames.ts"
import { rebase, shiftOf } from "./rebase.ts"

export interface Region {
  show(frame: Frame): void
  /** Ends its step of the history. */
  close(): void
}

/** Small edits, unless the schema would refuse one of them. */
function editsFor(old: Node, next: Node): Edit[] {
  const edits = editsBetween(IDENTITY, old, next)
  const isSafe =
    edits.every(({ kind }) => kind !== "markup" && kind !== "rewrap") || applyEdits(new Transform(old), edits)
  return isSafe ? edits : editsBetween(IDENTITY, old, next, "whole blocks")
}

const typesOf = (doc: Node): string =>
  firstNodes(doc)
    .map(({ type }) => type.name)
    .join()

/** `empty` is the document of no text. */
export function createRegion(view: EditorView, empty: Node): Region {
  const { from, to } = view.state.selection
  const selected = view.state.doc.slice(from, to)
  let extent: Extent = { from, to, open: [0, 0] }
  /** The document that the extent is in. */
  let known = view.state.doc
  /** The document after our last change and what plugins appended to it. */
  let afterLastWrite: Node | undefined
  let shown: Frame | undefined

  /** Follows the extent into the editor's present document. What others have put at its edges stays outside. */
  function catchUp(doc: Node): void {
    const map = mapBetween(known, doc)
    const end = map.map(extent.to, -1)
    extent = { ...extent, from: Math.min(end, map.map(extent.from, 1)), to: end }
    known = doc
  }

  /** Follows the extent through a change of ours. What that puts at its edges is inside. */
  function growing(tr: Transform, change: () => void): void {
    const first = tr.steps.length
    change()
    for (const map of tr.mapping.maps.slice(first))
      extent = { ...extent, from: map.map(extent.from, -1), to: map.map(extent.to, 1) }
  }

  /** Applies the edits, if the editor's document ends as it was left. */
  function writeIfEndUntouched(tr: Transform, old: Node, edits: readonly Edit[], floor: number): boolean {
    const shift = shiftOf(old, tr.doc, extent, edits, floor)
    if (shift !== null) growing(tr, () => applyEdits(tr, edits, (pos) => pos + shift))
    return shift !== null
  }

  function write(tr: Transform, old: Node, next: Node): void {
    const edits = editsFor(old, next)
    if (edits.length === 0) return
    const keepsStart = typesOf(next) === typesOf(empty) && edits.every((edit) => edit.from >= extent.open[0])
    if (!keepsStart || (next.childCount > 1 && !next.inlineContent)) extent = closeEnd(tr, extent)
    if (!keepsStart) extent = closeStart(tr, extent, empty)
    if (!writeIfEndUntouched(tr, old, edits, extent.open[0])) growing(tr, () => rebase(tr, extent, [old, next], edits))
  }

  function dispatch(tr: Transaction): void {
    const { state } = view
    const continues = afterLastWrite === state.doc
    if (continues) reopenYjsHistory(state)
    else closeYjsHistory(state)
    // The history adds an appended transaction to its last event, however long ago that was. Typing takes it for no key.
    tr.setMeta("appendedTransaction", state.tr)
    if (state.storedMarks) tr.setStoredMarks(state.storedMarks)
    view.dispatch(continues ? tr : closeHistory(tr))
    closeYjsHistory(view.state)
    known = tr.doc
    afterLastWrite = view.state.doc
  }

  return {
    show(frame) {
      const { tr } = view.state
      catchUp(tr.doc)
      if (!shown) {
        // A selection that has been typed in or over since is the person's.
        const isAsSelected = tr.doc.slice(extent.from, extent.to).content.eq(selected.content)
        extent = clear(tr, isAsSelected ? extent : { ...extent, from: extent.to }, empty)
      }
      const { ends } = frame
      const isWritten =
        shown &&
        ends &&
        extent.open[1] === 0 &&
        writeIfEndUntouched(tr, ends.before, editsFor(ends.before, ends.after), ends.floor)
      if (!isWritten) write(tr, shown?.whole() ?? empty, frame.whole())
      shown = frame
      if (tr.docChanged) dispatch(tr)
    },
    close() {
      if (afterLastWrite) view.dispatch(closeHistory(view.state.tr))
    },
  }
}
