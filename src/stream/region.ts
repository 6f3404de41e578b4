// The part of an editor's document that a stream writes to. Others may change the document at any time, and that part too.
// The app may also refuse a transaction or apply it later, so a change counts only once the view is seen to have it.

import { closeHistory } from "prosemirror-history"
import type { Mark, Node } from "prosemirror-model"
import type { EditorState, Transaction } from "prosemirror-state"
import { Transform } from "prosemirror-transform"
import type { EditorView } from "prosemirror-view"
import type { Roles } from "../host/roles.ts"
import { withMarksLast, withSteps } from "../host/steps.ts"
import { commonMarks } from "../host/structure.ts"
import { closeYjsHistory, reopenYjsHistory, stepByStep } from "../host/yjs.ts"
import type { SyntaxTable } from "../syntax/table.ts"
import { clear, type Extent, extentOf } from "./extent.ts"
import type { StreamDestination } from "./fitting.ts"
import { followBetween, includesChange, isAnotherDocument } from "./follow.ts"
import type { NumberedFrame } from "./frames.ts"
import { afterChange, mapReplaced, putBack, type Replaced } from "./replaced.ts"
import { type Draft, mapRange, writeFrame } from "./writing.ts"

/** A transaction that has not reached the view after this many milliseconds was refused. */
const PATIENCE = 500

export interface Region {
  /** Whether the view was destroyed, or has another document. */
  isGone(): boolean
  /** Whether the last transaction has yet to reach the view. */
  isWaiting(): boolean
  /** Where the text goes, once the selection is deleted. */
  destination(): StreamDestination
  /** Gives false if the frame has to wait. */
  show(frame: NumberedFrame): boolean
  has(frame: NumberedFrame): boolean
  /** Ends its step of the history. */
  close(): void
  revert(): void
}

export interface RegionSetup {
  roles: Roles
  table: SyntaxTable
  /** The document of no text. */
  empty: Node
  prepare?(tr: Transaction): unknown
}

/** What holds in one document of the editor's. */
interface Standing {
  doc: Node
  extent: Extent
  shown?: NumberedFrame
  replaced?: Replaced
}

/** The marks that all of a selection has, or that typed text would get at a caret. */
function marksIn(doc: Node, { from, to }: Extent): readonly Mark[] {
  const sets: (readonly Mark[])[] = []
  doc.nodesBetween(from, to, ({ isInline, marks }) => {
    if (isInline && from < to) sets.push(marks)
    return !isInline
  })
  return sets.length > 0 ? commonMarks(sets) : doc.resolve(from).marks()
}

/** Whether a transaction changes the text block in which an input method is at work. That would break its text up. */
function disturbsComposition({ composing, state }: EditorView, tr: Transaction): boolean {
  const { $head } = state.selection
  return composing && tr.doc.resolve(tr.mapping.map($head.pos, -1)).parent !== $head.parent
}

export function createRegion(view: EditorView, { roles, table, empty, prepare }: RegionSetup): Region {
  const { doc: original, selection } = view.state
  let standing: Standing = { doc: original, extent: extentOf(selection) }
  const selected = original.slice(standing.extent.from, standing.extent.to).content
  /** What will hold if the last transaction arrives. */
  let sent: (Standing & { time: number }) | undefined
  /** The view's state when it was last looked at. */
  let seen: EditorState = view.state
  /** The document after our last change and what plugins appended to it. */
  let afterLastWrite: Node | undefined
  let [isGone, wasComposing] = [false, false]

  function settle({ doc }: EditorState, isAtOnce: boolean): void {
    if (!sent || (doc === standing.doc && Date.now() - sent.time < PATIENCE)) return
    if (doc !== standing.doc && (isAtOnce || includesChange(doc, standing.doc, sent.doc)))
      [standing, afterLastWrite] = [sent, doc]
    sent = undefined
  }

  /** The text that an edit would mostly keep. The selection is no part of it, since the person may type over that. */
  function lastingText(): string {
    const { doc, extent, shown } = standing
    // An input method replaces its own text, which may be all that there is.
    if (wasComposing) return ""
    return shown ? seen.doc.textContent : doc.textBetween(0, extent.from) + doc.textBetween(extent.to, doc.content.size)
  }

  /** Follows the region into the editor's present document. */
  function catchUp(hasJustDispatched = false): void {
    const { state } = view
    const { doc } = state
    const isOwn = hasJustDispatched || doc === sent?.doc || doc === seen.doc
    isGone ||= view.isDestroyed || (!isOwn && isAnotherDocument(seen, state, lastingText) && !isUndone(state))
    seen = state
    wasComposing = view.composing
    if (!isGone) settle(state, hasJustDispatched)
    if (isGone || sent || doc === standing.doc) return
    const map = followBetween(standing.doc, doc)
    const { extent, replaced } = standing
    standing = {
      ...standing,
      doc,
      extent: mapRange(extent, map),
      replaced: replaced && !doc.eq(original) ? mapReplaced(replaced, map) : undefined,
    }
  }

  const isRaw = ({ type }: Mark): boolean =>
    Boolean(type.spec.code) ||
    type === roles.marks.code ||
    [...table.spans.values()].some(({ raw, name }) => raw && name === type.name)

  const isUndone = ({ plugins, doc }: EditorState): boolean => plugins === seen.plugins && doc.eq(original)

  /** A selection that has been typed in or over since the call is the person's, and the text goes after it. */
  function rangeToReplace(): Extent {
    const { doc, extent } = standing
    return doc.slice(extent.from, extent.to).content.eq(selected) ? extent : { ...extent, from: extent.to }
  }

  function dispatch(tr: Transaction, continues: boolean): void {
    const { state } = view
    if (continues) reopenYjsHistory(state)
    else closeYjsHistory(state)
    if (state.storedMarks) tr.setStoredMarks(state.storedMarks)
    if (!continues) closeHistory(tr)
    prepare?.(tr)
    view.dispatch(stepByStep(tr))
    closeYjsHistory(view.state)
    catchUp(true)
  }

  return {
    isGone() {
      catchUp()
      return isGone
    },
    isWaiting() {
      catchUp()
      return !isGone && sent !== undefined
    },
    destination() {
      catchUp()
      const range = rangeToReplace()
      const tr = new Transform(standing.doc)
      const { from } = clear(roles, tr, range, empty)
      const [$from, marks] = [tr.doc.resolve(from), marksIn(standing.doc, range)]
      return { $from, $to: $from, marks, marksAll: range.from < range.to, isLiteral: marks.some((mark) => isRaw(mark)) }
    },
    show(frame) {
      catchUp()
      if (isGone || sent) return isGone
      const { state } = view
      const { shown, extent, replaced } = standing
      const drafted = state.tr
      const draft: Draft = {
        roles,
        empty,
        tr: drafted,
        extent: shown ? extent : clear(roles, drafted, rangeToReplace(), empty),
      }
      writeFrame(draft, shown, frame)
      const ordered = withMarksLast(drafted)
      const tr = ordered === drafted ? drafted : withSteps(state.tr, ordered.steps)
      if (disturbsComposition(view, tr)) return false
      const next = { doc: tr.doc, extent: draft.extent, shown: frame }
      if (!tr.docChanged) standing = { ...next, replaced }
      else {
        sent = { ...next, replaced: afterChange(replaced, tr), time: Date.now() }
        // As an appended transaction it joins the history's last event, however long ago that was, and triggers no typing rule.
        dispatch(tr.setMeta("appendedTransaction", state.tr), afterLastWrite === state.doc)
      }
      return true
    },
    has: (frame) => standing.shown === frame,
    close() {
      catchUp()
      if (afterLastWrite && !isGone) dispatch(view.state.tr, false)
    },
    revert() {
      catchUp()
      const { replaced } = standing
      if (isGone || !replaced) return
      const { tr } = view.state
      putBack(tr, replaced)
      sent = { doc: tr.doc, extent: mapRange(standing.extent, tr.mapping), time: Date.now() }
      dispatch(tr, false)
    },
  }
}
