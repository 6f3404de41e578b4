// The part of an editor's document that a stream writes to. Others may change the document at any time, and that part too.
// The app may also refuse a transaction or apply it later, so a change counts only once the view is seen to have it.

import type { Mark, Node } from "prosemirror-model"
import type { EditorState, Transaction } from "prosemirror-state"
import { Transform } from "prosemirror-transform"
import type { EditorView } from "prosemirror-view"
import type { Internals } from "../codec.ts"
import type { Roles } from "../host/roles.ts"
import { mapRange, type Range, withMarksLast, withSteps } from "../host/steps.ts"
import { commonMarks } from "../host/structure.ts"
import { reverted } from "../merge/revert/revert.ts"
import { EVERYTHING } from "../update/equivalence.ts"
import { changeInto } from "../update/update.ts"
import { clear, type Extent, extentOf } from "./extent.ts"
import type { StreamDestination } from "./fitting.ts"
import { followBetween, includesChange, isAnotherDocument } from "./follow.ts"
import type { NumberedFrame } from "./frames.ts"
import { rewritten } from "./refit.ts"
import { type Draft, writeFrame } from "./writing.ts"

/** A transaction that has not reached the view after this many milliseconds was refused. */
const PATIENCE = 500

/** Where the stream stands in one version of the editor's document. */
interface Standing {
  doc: Node
  extent: Extent
  shown?: NumberedFrame
  /** The document after the stream's last change, and the same without the stream. */
  written?: Record<"proposed" | "original", Node>
}

export interface Region {
  /** The document at the call, and what was selected in it. */
  readonly original: Node
  readonly selection: Range
  /** The text that a copy of the selection gives. */
  readonly copied: string | undefined
  /** The view as it was when it was last looked at. */
  readonly seen: Pick<EditorView, "state" | "composing">
  readonly standing: Standing
  /** Where the stream will stand if its last transaction reaches the view, and when that was dispatched. */
  readonly sent?: { standing: Standing; time: number }
  /** The document after the stream's last change and what plugins appended to it. */
  readonly afterLastWrite?: Node
  /** The view was destroyed, or has another document. */
  readonly isGone: boolean
}

/** A transaction, and the region that waits for it. */
export interface Sending {
  region: Region
  tr: Transaction
}

export function regionOf(view: EditorView): Region {
  const { state, composing } = view
  const { doc, selection } = state
  const extent = extentOf(selection)
  const copied = selection.empty
    ? undefined
    : view.someProp?.("clipboardTextSerializer", (write) => write(selection.content(), view))?.replace(/\n+$/, "")
  return {
    original: doc,
    selection: extent,
    copied,
    seen: { state, composing },
    standing: { doc, extent },
    isGone: false,
  }
}

/** The text that an edit would mostly keep. The selection is no part of it, since the person may type over that. */
function lastingText({ seen, standing: { doc, extent, shown } }: Region): string {
  // An input method replaces its own text, which may be all that there is.
  if (seen.composing) return ""
  if (shown) return seen.state.doc.textContent
  return doc.textBetween(0, extent.from) + doc.textBetween(extent.to, doc.content.size)
}

function hasAnotherDocument(region: Region, state: EditorState): boolean {
  const { seen, sent, original } = region
  if (state.doc === sent?.standing.doc || state.doc === seen.state.doc) return false
  const isUndone = state.plugins === seen.state.plugins && state.doc.eq(original)
  return !isUndone && isAnotherDocument(seen.state, state, () => lastingText(region))
}

/** The region once its last transaction is known to have arrived in `doc`, or to have been refused. */
function settled(region: Region, doc: Node, hasJustDispatched: boolean): Region {
  const { standing, sent } = region
  if (!sent) return region
  if (doc === standing.doc) return Date.now() - sent.time < PATIENCE ? region : { ...region, sent: undefined }
  const hasArrived = hasJustDispatched || includesChange(doc, standing.doc, sent.standing.doc)
  return { ...region, sent: undefined, ...(hasArrived && { standing: sent.standing, afterLastWrite: doc }) }
}

/** The region after the changes that others have made on the way to `doc`. */
function followed(region: Region, doc: Node): Region {
  const { standing, sent } = region
  if (sent || doc === standing.doc) return region
  const extent = mapRange(standing.extent, followBetween(standing.doc, doc))
  return { ...region, standing: { ...standing, doc, extent } }
}

/** The region in the view's present document. The functions below take one that has caught up. */
export function caughtUp(region: Region, view: EditorView, hasJustDispatched = false): Region {
  const { state, composing } = view
  const isGone = region.isGone || view.isDestroyed || (!hasJustDispatched && hasAnotherDocument(region, state))
  if (isGone) return { ...region, sent: undefined, isGone }
  return followed(settled({ ...region, seen: { state, composing } }, state.doc, hasJustDispatched), state.doc)
}

/** A selection that has been typed in or over since the call is the person's, and the text goes after it. */
function rangeToReplace({ original, selection, standing: { doc, extent } }: Region): Extent {
  const selected = original.slice(selection.from, selection.to).content
  return doc.slice(extent.from, extent.to).content.eq(selected) ? extent : { ...extent, from: extent.to }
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

/** Where the text goes, once the selection is deleted. `empty` is the document of no text. */
export function destinationOf({ roles, table }: Internals, region: Region, empty: Node): StreamDestination {
  const isRaw = ({ type }: Mark): boolean =>
    Boolean(type.spec.code) ||
    type === roles.marks.code ||
    [...table.spans.values()].some(({ raw, name }) => raw && name === type.name)
  const range = rangeToReplace(region)
  const tr = new Transform(region.standing.doc)
  const { from } = clear(roles, tr, range, empty)
  const [$from, marks] = [tr.doc.resolve(from), marksIn(tr.before, range)]
  return { $from, $to: $from, marks, marksAll: range.from < range.to, isLiteral: marks.some(isRaw) }
}

/** The document less the stream's changes, as a rejection gives it. */
const without = ({ doc, written }: Standing): Node => (written ? reverted({ ...written, current: doc }) : doc)

const sending = (region: Region, tr: Transaction, standing: Standing): Sending => ({
  region: { ...region, sent: { standing, time: Date.now() } },
  tr,
})

/** What shows a frame. If its transaction changes nothing, there is nothing to wait for. */
export function showing(roles: Roles, region: Region, frame: NumberedFrame, empty: Node): Sending {
  const { state } = region.seen
  const { shown, extent, written } = region.standing
  const drafted = state.tr
  const draft: Draft = {
    roles,
    empty,
    tr: drafted,
    extent: shown ? extent : clear(roles, drafted, rangeToReplace(region), empty),
  }
  writeFrame(draft, shown, frame)
  const ordered = withMarksLast(drafted)
  const tr = ordered === drafted ? drafted : withSteps(state.tr, ordered.steps)
  const standing = { doc: tr.doc, extent: draft.extent, shown: frame, written }
  if (!tr.docChanged) return { region: { ...region, standing }, tr }
  return sending(region, tr, { ...standing, written: { proposed: tr.doc, original: without(region.standing) } })
}

/** The document at the call with the whole answer in it, if that is a rewrite of the blocks that the selection has cut. */
function refitted({ roles }: Internals, region: Region, text: string, read: (text: string) => Node): Node | undefined {
  const { original, selection, copied, standing } = region
  // Markdown cannot say all that a part of a block or a table is, so its own copy would change it.
  if (copied && copied === text.replace(/\n+$/, "")) return original
  const answer = standing.shown?.whole()
  if (!answer || original.resolve(selection.from).sameParent(original.resolve(selection.to))) return undefined
  // It would take back an edit that the person has made in the answer.
  if (!standing.doc.textContent.includes(answer.textContent)) return undefined
  // The last frame has the marks of the selection, but may lack a quote that it stands in.
  return rewritten(roles, original, selection, answer) ?? rewritten(roles, original, selection, read(text))
}

export function refitting(
  codec: Internals,
  region: Region,
  text: string,
  read: (text: string) => Node,
): Sending | null {
  const { original: start, standing } = region
  const fitted = standing.written && refitted(codec, region, text, read)
  if (!fitted) return null
  const [{ tr }, original] = [region.seen.state, without(standing)]
  // What others have changed since the start is merged in as a person's edits are.
  changeInto(EVERYTHING, tr, reverted({ original: fitted, proposed: start, current: original }))
  const next = { ...standing, doc: tr.doc, extent: mapRange(standing.extent, tr.mapping) }
  return tr.docChanged ? sending(region, tr, { ...next, written: { proposed: tr.doc, original } }) : null
}

/** Adds the steps that make `tr`'s document what `doc` is without the stream's changes. */
export function takeOut({ standing }: Region, tr: Transaction, doc: Node): void {
  changeInto(EVERYTHING, tr, without({ ...standing, doc }))
}

/** What puts back all that the stream has replaced, if there is any. */
export function reverting(region: Region): Sending | null {
  const { standing, seen } = region
  const { tr } = seen.state
  if (!region.isGone) takeOut(region, tr, tr.doc)
  return tr.docChanged ? sending(region, tr, { doc: tr.doc, extent: mapRange(standing.extent, tr.mapping) }) : null
}

/** Where the stream stands in a document that its view may not have yet. */
export const standingIn = (region: Region, doc: Node): Standing => followed(settled(region, doc, false), doc).standing

/** `doc` with the selection back that the stream is replacing. */
export const withSelection = (region: Region, doc: Node): Node =>
  region.selection.from === region.selection.to ? doc : without({ ...settled(region, doc, false).standing, doc })
