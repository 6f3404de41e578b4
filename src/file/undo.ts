// A history takes an edit back by its positions. If an outside change has come since, that also removes what the other
// writer has put inside the edit. So such an undo or redo is followed by a correction, which makes its result that of a merge.

import type { Node } from "prosemirror-model"
import { type EditorState, Plugin, PluginKey, type Transaction } from "prosemirror-state"
import { asOutsideChange, type Direction, depthOf, directionOf, undoManagerOf } from "../host/history.ts"
import { afterYjsUndo } from "../host/yjs.ts"
import { atDepth, type EditLog, splitAt, withEdit, withLastEndingIn } from "./edit-log.ts"

/** Adds the steps that make `tr`'s document what `doc` is without some edits. */
export type Revert = (tr: Transaction, doc: Node, edits: EditLog) => Transaction

interface Logs extends Record<Direction, EditLog> {
  revert?: Revert | undefined
  /** The latest change, if it was an undo or a redo, and the edits that it was to take back. */
  reversal?: { tr: Transaction; edits: EditLog } | undefined
}

const key = new PluginKey<Logs>("markdownUndo")

/** A file hands over its merge with each change, so that an editor with no file ships none. */
export const withRevert = (tr: Transaction, revert: Revert): Transaction => tr.setMeta(key, revert)

const isOutside = (tr: Transaction): boolean => tr.getMeta("addToHistory") === false

function afterReversal(logs: Logs, tr: Transaction, direction: Direction, state: EditorState): Logs {
  const [depth, isYjs] = [depthOf(state, direction), undoManagerOf(state) !== undefined]
  const [left, edits] = isYjs ? splitAt(logs[direction], depth) : splitAt(atDepth(logs[direction], depth), depth - 1)
  if (tr.docChanged || isYjs || direction === "redo") return { ...logs, [direction]: left, reversal: { tr, edits } }
  // prosemirror-history cannot redo an undo that has no step. Its edits wait, and go with the event before them.
  return { ...logs, undo: [...left, ...edits.map((edit) => ({ ...edit, depth: depth - 1 }))], reversal: undefined }
}

/** `root` is the transaction that `tr` is appended to, or `tr` itself. */
function afterChange(logs: Logs, tr: Transaction, root: Transaction, state: EditorState): Logs {
  const reversed = directionOf(root, state)
  if (!reversed && (isOutside(tr) || isOutside(root))) return { ...logs, reversal: undefined }
  const direction = reversed === "undo" ? "redo" : "undo"
  const log =
    tr !== root && root.docChanged
      ? withLastEndingIn(logs[direction], tr.doc)
      : withEdit(logs[direction], { before: tr.before, after: tr.doc, depth: depthOf(state, direction) })
  return reversed ? { ...logs, [direction]: log } : { undo: log, redo: [], revert: logs.revert }
}

const overtaken = (log: EditLog): EditLog => log.map((edit) => ({ ...edit, isOvertaken: true }))

function apply(tr: Transaction, given: Logs, state: EditorState): Logs {
  const root: Transaction = tr.getMeta("appendedTransaction") ?? tr
  const direction = tr === root && directionOf(tr, state)
  const left = direction ? afterReversal(given, tr, direction, state) : given
  if (!tr.docChanged) return left
  const logs = afterChange(left, tr, root, state)
  const revert: Revert | undefined = isOutside(tr) ? tr.getMeta(key) : undefined
  return revert ? { ...logs, undo: overtaken(logs.undo), redo: overtaken(logs.redo), revert } : logs
}

function correction(state: EditorState): Transaction | null {
  const { revert, reversal } = key.getState(state) as Logs
  if (!revert || !reversal?.edits.some(({ isOvertaken }) => isOvertaken)) return null
  const tr = withRevert(revert(state.tr, reversal.tr.before, reversal.edits), revert)
  if (!tr.docChanged) return null
  // If Yjs has found nothing to change, the correction is all that it can take back later.
  const isTracked = undoManagerOf(state) && !reversal.tr.docChanged
  return (isTracked ? tr : asOutsideChange(tr, reversal.tr, state)).setMeta("appendedTransaction", reversal.tr)
}

export const undoPlugin = (): Plugin =>
  new Plugin<Logs>({
    key,
    state: { init: () => ({ undo: [], redo: [] }), apply },
    appendTransaction(trs, _before, state) {
      const isFresh = trs.some((tr) => tr === key.getState(state)?.reversal?.tr)
      return isFresh && !undoManagerOf(state) ? correction(state) : null
    },
    view: (view) => ({
      destroy: afterYjsUndo(view, () => {
        const tr = correction(view.state)
        if (tr) view.dispatch(tr)
      }),
    }),
  })
