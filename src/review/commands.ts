import type { Node } from "prosemirror-model"
import { type Command, type EditorState, PluginKey, Selection, type Transaction } from "prosemirror-state"
import { Transform } from "prosemirror-transform"
import { type Range, withSteps } from "../host/steps.ts"
import { startUndoStep } from "../host/undo-step.ts"
import { stepByStep } from "../host/yjs.ts"
import { afterRejection, meet, type Pending } from "./pending.ts"
import { takeBack } from "./reversal.ts"
import { Shift } from "./shift.ts"
import { afterDecision, originalIn, type Snapshots } from "./snapshots.ts"
import { DECISION, knownChanges, type Review, reviewAfter, upToDate } from "./state.ts"
import { type Describing, describe } from "./words.ts"

export interface Change {
  /** It stays the same while the change is pending. */
  readonly id: number
  /** Its place in the document. The two are equal where content was only removed. */
  readonly from: number
  readonly to: number
  /** What it has done, in words. */
  readonly description: string
}

export interface ReviewState {
  review: Review
  describing: Omit<Describing, "doc">
}

export const reviewKey: PluginKey<ReviewState> = new PluginKey("markdownReview")

/** In Tiptap's chains, the state's transaction has the steps of the commands before this one. */
function reviewIn(state: EditorState): Review | undefined {
  const { tr } = state
  const review = reviewKey.getState(state)?.review
  return review && tr.docChanged ? reviewAfter(review, tr) : review
}

const pendingIn = (state: EditorState): readonly Pending[] => reviewIn(state)?.changes ?? []

/** The pending changes, in the order of the document. */
export function changesIn(state: EditorState): Change[] {
  const [review, own] = [reviewIn(state), reviewKey.getState(state)]
  if (!review || !own) return []
  const { doc } = state
  return review.changes.map((change) => ({
    id: change.id,
    from: change.from,
    to: change.to,
    get description() {
      const heirs = review.derivedFrom === doc ? [change] : heirsOf([change], review, upToDate(review, doc))
      const descriptions = heirs.map((heir) => describe({ ...own.describing, doc }, heir))
      return descriptions.join(", ") || describe({ ...own.describing, doc: review.derivedFrom }, change)
    },
  }))
}

/** The document with every pending change rejected. */
export function originalOf(state: EditorState): Node {
  const review = reviewIn(state)
  return review ? originalIn(review.snapshots, state.doc) : state.doc
}

/** The change that a selection was made for. Several may start at one place. */
const visits = new WeakMap<Selection, number>()

/** The smallest change that the selection is in. Removed blocks count from the text on either side of them. */
export function changeAt(all: readonly Pending[], selection: Selection): Pending | undefined {
  const { from, to, $from, $to } = selection
  const isBeside = (pos: number): boolean =>
    pos >= from - $from.depth - 1 - $from.depth &&
    pos <= to + 2 * $to.depth + 1 &&
    [1, -1].some((side) => Selection.near($from.doc.resolve(pos), side).eq(selection))
  const around = all
    .filter(({ places }) => places.some((place) => place.from <= from && to <= place.to))
    .sort((a, b) => a.to - a.from - (b.to - b.from))
  const visited = visits.get(selection)
  return (
    (visited ? all.find(({ id }) => id === visited) : undefined) ??
    around[0] ??
    all.find(({ places }) => places.some((place) => place.from === place.to && isBeside(place.from)))
  )
}

/** What some changes have come to. A key in a change may have made it two, or none. */
function heirsOf(chosen: readonly Pending[], shown: Review, { changes }: Review): readonly Pending[] {
  if (chosen.length === shown.changes.length) return changes
  const [ids, known] = [chosen, shown.changes].map((list) => new Set(list.map(({ id }) => id)))
  return changes.filter(({ id, places }) =>
    known?.has(id) ? ids?.has(id) : chosen.some((one) => meet(one.places, places)),
  )
}

function blocksAround(doc: Node, { from, to }: Range): Range {
  const [$from, $to] = [doc.resolve(from), doc.resolve(to)]
  return { from: $from.depth > 0 ? $from.before(1) : from, to: $to.depth > 0 ? $to.after(1) : to }
}

type Choose = (changes: readonly Pending[], state: EditorState) => readonly Pending[]

/** Adds a decision's steps, and returns the snapshots that it leaves. */
function addDecision(tr: Transaction, review: Review, decided: readonly Pending[], isAccepted: boolean): Snapshots {
  const { snapshots, derivedFrom: doc } = review
  const ids = new Set(decided.map(({ id }) => id))
  const rest = review.changes.filter(({ id }) => !ids.has(id))
  const rejection = takeBack(new Transform(doc), isAccepted ? [] : decided)
  if (rejection.docChanged) withSteps(stepByStep(tr), rejection.steps)
  const original =
    rest.length === 0 ? tr.doc : isAccepted ? takeBack(new Transform(doc), rest).doc : originalIn(snapshots, doc)
  const after = afterDecision(snapshots, { original, proposed: tr.doc }, isAccepted)
  knownChanges.set(after, { derivedFrom: tr.doc, changes: afterRejection(rest, rejection) })
  return after
}

function decide(isAccepted: boolean, choose: Choose): Command {
  return (state, dispatch) => {
    const { tr, doc, storedMarks } = state
    const [own, known] = [reviewKey.getState(state), reviewIn(state)]
    if (!own || !known) return false
    // Keys may have typed a proposed word anew.
    const shown = known.changes.length > 0 ? known : upToDate(known, doc)
    const writing = shown.streams
      .filter((stream) => stream.isRunning())
      .map((stream) => ({ stream, blocks: blocksAround(doc, stream.extentIn(doc)) }))
    const streamsAt = ({ places }: Pending): typeof writing => writing.filter(({ blocks }) => meet(places, [blocks]))
    // The words that a stream has not reached yet look removed, and accepting that would lose them.
    const chosen = choose(shown.changes, state).filter((change) => !isAccepted || streamsAt(change).length === 0)
    if (chosen.length === 0 || !dispatch) return chosen.length > 0
    for (const { stream } of chosen.flatMap(streamsAt)) stream.stop()

    const review = upToDate(shown, doc)
    // An earlier command of the chain may have proposed the changes, and that has no shift of its own.
    const { snapshots: before } = tr.getMeta(DECISION) ? review : own.review
    if (before === review.snapshots) knownChanges.set(before, review)
    const after = addDecision(tr, review, heirsOf(chosen, shown, review), isAccepted)
    // Since it seems long ago, what is typed next is an undo step of its own.
    startUndoStep(state, tr)
      .step(new Shift(before, after, isAccepted ? tr.doc : undefined))
      .setMeta(DECISION, true)
      .setTime(1)
    dispatch(storedMarks ? tr.setStoredMarks(storedMarks) : tr)
    return true
  }
}

const one =
  (change?: Pick<Change, "id">): Choose =>
  (changes, { selection }) => {
    const { id } = change ?? changeAt(changes, selection) ?? {}
    return changes.filter((pending) => pending.id === id)
  }

/** Keeps a change, or without one the change at the caret. The document stays as it is. */
export const acceptChange = (change?: Pick<Change, "id">): Command => decide(true, one(change))

/** Takes a change back, or without one the change at the caret. */
export const rejectChange = (change?: Pick<Change, "id">): Command => decide(false, one(change))

export const acceptAll: Command = decide(true, (changes) => changes)
export const rejectAll: Command = decide(false, (changes) => changes)

/** Puts the caret at a place of a change. */
export const visit =
  (id: number, pos: number): Command =>
  ({ tr, doc }, dispatch) => {
    const caret = Selection.near(doc.resolve(pos))
    visits.set(caret, id)
    if (dispatch) dispatch(tr.setSelection(caret).scrollIntoView())
    return true
  }

function goToChange(direction: 1 | -1): Command {
  return (state, dispatch) => {
    const { selection } = state
    const all = direction > 0 ? pendingIn(state) : [...pendingIn(state)].reverse()
    const visited = all.findIndex(({ id }) => id === visits.get(selection))
    const isAhead = ({ from, to }: Pending): boolean => (direction > 0 ? to >= selection.head : from < selection.head)
    const next = (visited < 0 ? all.find(isAhead) : all[visited + 1]) ?? all[0]
    return next !== undefined && visit(next.id, next.from)(state, dispatch)
  }
}

/** Puts the caret at the next change, and after the last at the first. */
export const nextChange: Command = goToChange(1)
export const previousChange: Command = goToChange(-1)
