import { closeHistory } from "prosemirror-history"
import type { Node } from "prosemirror-model"
import { type Command, type EditorState, PluginKey, Selection, type Transaction } from "prosemirror-state"
import type { DecorationSet } from "prosemirror-view"
import { closeYjsHistory, stepByStep } from "../../host/yjs.ts"
import type { Pending } from "./change.ts"
import { revert } from "./revert.ts"
import { type Changes, mapAll } from "./state.ts"

export interface Change {
  /** It stays the same while the change is pending. */
  readonly id: number
  /** Its place in the document. The two are equal where content was only removed. */
  readonly from: number
  readonly to: number
  /** What it has done, in words. */
  readonly description: string
}

export interface Review extends Changes {
  decorations: DecorationSet
  describe(change: Pending, doc: Node): string
}

/** What a transaction says to the plugin. */
export interface Note {
  accepted?: readonly Pending[]
  rejected?: readonly Pending[]
}

/** The state gives its review on demand. */
export const reviewKey: PluginKey<{ current(): Review }> = new PluginKey("markdownReview")

export const noteOf = (tr: Transaction): Note => tr.getMeta(reviewKey) ?? {}

const pendingIn = (state: EditorState): readonly Pending[] => reviewKey.getState(state)?.current().pending ?? []

/** The pending changes, in the order of the document. */
export function changesIn(state: EditorState): Change[] {
  const review = reviewKey.getState(state)?.current()
  return pendingIn(state).map((change) => ({
    id: change.id,
    from: change.from,
    to: change.to,
    get description() {
      return review?.describe(change, state.doc) ?? ""
    },
  }))
}

/** The smallest change that the selection is in. Removed blocks count from the text on either side of them. */
export function changeAtCaret(state: EditorState): Pending | undefined {
  const { doc, selection } = state
  const isBeside = ({ from }: Pending): boolean =>
    [1, -1].some((side) => Selection.near(doc.resolve(from), side).eq(selection))
  const all = pendingIn(state)
  const around = all
    .filter(({ from, to }) => from <= selection.from && selection.to <= to)
    .sort((a, b) => a.to - a.from - (b.to - b.from))
  const visited = all.find(({ id }) => id === visits.get(selection))
  return visited ?? around[0] ?? all.find((change) => change.from === change.to && isBeside(change))
}

/** The change that a selection was made for. Several may start at one place. */
const visits = new WeakMap<Selection, number>()

function decide(isAccepted: boolean, choose: (state: EditorState) => readonly Pending[]): Command {
  return (state, dispatch) => {
    // The words that a stream has not reached yet look removed, and accepting that would lose them.
    const chosen = choose(state).filter((change) => !(isAccepted && change.isUnfinished?.()))
    if (chosen.length === 0 || !dispatch) return chosen.length > 0
    const { tr } = state
    const [note, list] = [noteOf(tr), isAccepted ? "accepted" : "rejected"] as const
    // In Tiptap's chains, the transaction may have steps already.
    if (!isAccepted) revert(stepByStep(closeHistory(tr)), mapAll(chosen, tr.mapping, tr.doc))
    if (state.storedMarks) tr.setStoredMarks(state.storedMarks)
    closeYjsHistory(state)
    dispatch(tr.setMeta(reviewKey, { ...note, [list]: [...(note[list] ?? []), ...chosen] }))
    return true
  }
}

const one =
  (change?: Pick<Change, "id">) =>
  (state: EditorState): Pending[] => {
    const { id } = change ?? changeAtCaret(state) ?? {}
    return pendingIn(state).filter((pending) => pending.id === id)
  }

/** Keeps a change, or without one the change at the caret. The document stays as it is. */
export const acceptChange = (change?: Pick<Change, "id">): Command => decide(true, one(change))

/** Takes a change back, or without one the change at the caret. */
export const rejectChange = (change?: Pick<Change, "id">): Command => decide(false, one(change))

export const acceptAll: Command = decide(true, pendingIn)
export const rejectAll: Command = decide(false, pendingIn)

function goToChange(direction: 1 | -1): Command {
  return (state, dispatch) => {
    const { selection, doc } = state
    const all = direction > 0 ? pendingIn(state) : [...pendingIn(state)].reverse()
    const visited = all.findIndex(({ id }) => id === visits.get(selection))
    const isAhead = ({ from, to }: Pending): boolean => (direction > 0 ? to >= selection.head : from < selection.head)
    const next = (visited < 0 ? all.find(isAhead) : all[visited + 1]) ?? all[0]
    if (!next || !dispatch) return next !== undefined
    const caret = Selection.near(doc.resolve(next.from))
    visits.set(caret, next.id)
    dispatch(state.tr.setSelection(caret).scrollIntoView())
    return true
  }
}

/** Puts the caret at the next change, and after the last at the first. */
export const nextChange: Command = goToChange(1)
export const previousChange: Command = goToChange(-1)
