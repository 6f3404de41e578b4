// A history takes an edit back by its positions. If an outside change has come since, that also removes what the other
// writer has put inside the edit. So such an undo or redo is followed by a correction, which makes its result that of a merge.

import type { Node } from "prosemirror-model"
import { type EditorState, Plugin, PluginKey, Selection, type Transaction } from "prosemirror-state"
import { differingRange } from "../host/steps.ts"
import {
  asPartOf,
  type Direction,
  depthsOf,
  OPPOSITE,
  type Reversal,
  reportYjsReversals,
  reversalOf,
} from "../host/undo.ts"
import { atDepth, type EditLog, overtaken, splitAt, withEdit, withLastEndingIn } from "./edit-log.ts"

/** Adds the steps that make `tr`'s document what `doc` is without some edits. */
export type Revert = (tr: Transaction, doc: Node, edits: EditLog) => void

interface Logs extends Record<Direction, EditLog> {
  revert?: Revert | undefined
  /** The latest undo or redo if it reached past an outside change, with what was there before it and what it was to take back. */
  owed?: { undo: Transaction; doc: Node; selection: Selection; edits: EditLog } | undefined
}

const key = new PluginKey<Logs>("markdownUndo")

/** A file hands over its merge with each change, so that an editor with no file ships none. */
export const withRevert = (tr: Transaction, revert: Revert): Transaction => tr.setMeta(key, revert)

const allOvertaken = (logs: Logs): Logs => ({ ...logs, undo: overtaken(logs.undo), redo: overtaken(logs.redo) })

function afterReversal(logs: Logs, tr: Transaction, { direction, before, depths, left }: Reversal): Logs {
  const opposite = OPPOSITE[direction]
  const [rest, edits] = splitAt(atDepth(logs[direction], depths[direction]), left)
  const inverse = { before: before.doc, after: tr.doc, depth: depths[opposite] }
  const next = { ...logs, [direction]: rest, [opposite]: withEdit(logs[opposite], inverse), owed: undefined }
  // To the positions in a history, a correction is an outside change too.
  const owed = { undo: tr, doc: before.doc, selection: before.selection, edits }
  return edits.some(({ isOvertaken }) => isOvertaken) ? allOvertaken({ ...next, owed }) : next
}

const isOutside = (tr: Transaction): boolean => tr.getMeta("addToHistory") === false

function apply(tr: Transaction, logs: Logs, state: EditorState): Logs {
  const root: Transaction = tr.getMeta("appendedTransaction") ?? tr
  const reversal = reversalOf(root, state)
  if (reversal && tr === root) return afterReversal(logs, tr, reversal)
  if (!tr.docChanged) return logs
  if (reversal) {
    const opposite = OPPOSITE[reversal.direction]
    return { ...logs, [opposite]: withLastEndingIn(logs[opposite], tr.doc) }
  }
  if (isOutside(tr) || isOutside(root))
    return tr.getMeta(key) ? allOvertaken({ ...logs, revert: tr.getMeta(key) }) : logs
  const undo =
    tr !== root && root.docChanged
      ? withLastEndingIn(logs.undo, tr.doc)
      : withEdit(logs.undo, { before: tr.before, after: tr.doc, depth: depthsOf(state).undo })
  return { undo, redo: [], revert: logs.revert }
}

function correction(trs: readonly Transaction[], state: EditorState): Transaction | undefined {
  const { revert, owed } = key.getState(state) as Logs
  if (!revert || !owed || !trs.includes(owed.undo)) return undefined
  const { tr } = state
  revert(tr, owed.doc, owed.edits)
  // The history's selection is as wrong as its steps were. The caret goes to what has changed, or else stays where it was.
  if (tr.doc.eq(owed.doc)) tr.setSelection(owed.selection.getBookmark().resolve(tr.doc))
  else if (tr.docChanged) tr.setSelection(Selection.near(tr.doc.resolve(differingRange(owed.doc, tr.doc).newTo), -1))
  return asPartOf(tr, owed.undo, state)
}

export const undoPlugin = (): Plugin =>
  new Plugin<Logs>({
    key,
    state: { init: () => ({ undo: [], redo: [] }), apply },
    appendTransaction: (trs, _before, state) => correction(trs, state),
    view: (view) => ({ destroy: reportYjsReversals(view, () => Boolean(key.getState(view.state)?.owed)) }),
  })
