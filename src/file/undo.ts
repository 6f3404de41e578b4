// A history takes an edit back by its positions. If an outside change has come since, that also removes what the other
// writer has put inside the edit. So such an undo or redo is followed by a correction, which makes its result that of a merge.

import type { Node } from "prosemirror-model"
import { type EditorState, Plugin, PluginKey, type Transaction } from "prosemirror-state"
import { undoManagerOf } from "../host/history.ts"
import { afterYjsUndo, asPartOf, type Direction, depthOf, directionOf, OPPOSITE } from "../host/undo.ts"
import { atDepth, type EditLog, splitAt, withEdit, withLastEndingIn } from "./edit-log.ts"

/** Adds the steps that make `tr`'s document what `doc` is without some edits. */
export type Revert = (tr: Transaction, doc: Node, edits: EditLog) => void

interface Logs extends Record<Direction, EditLog> {
  revert?: Revert | undefined
  /** The latest change, if it was an undo or a redo past an outside change, and the edits that it was to take back. */
  reversal?: { tr: Transaction; edits: EditLog } | undefined
}

const key = new PluginKey<Logs>("markdownUndo")

/** A file hands over its merge with each change, so that an editor with no file ships none. */
export const withRevert = (tr: Transaction, revert: Revert): Transaction => tr.setMeta(key, revert)

const isOutside = (tr: Transaction): boolean => tr.getMeta("addToHistory") === false

function afterReversal(logs: Logs, tr: Transaction, direction: Direction, state: EditorState): Logs {
  const [log, depth] = [logs[direction], depthOf(state, direction)]
  // Yjs has already taken the event off its stack, and any before it that would change nothing.
  const [left, edits] = undoManagerOf(state) ? splitAt(log, depth) : splitAt(atDepth(log, depth), depth - 1)
  const reversal = edits.some(({ isOvertaken }) => isOvertaken) ? { tr, edits } : undefined
  return { ...logs, [direction]: left, reversal }
}

/** `root` is the transaction that `tr` is appended to, or `tr` itself. */
function afterChange(logs: Logs, tr: Transaction, root: Transaction, state: EditorState): Logs {
  const reversed = directionOf(root, state)
  if (!reversed && (isOutside(tr) || isOutside(root))) return { ...logs, reversal: undefined }
  const direction = reversed ? OPPOSITE[reversed] : "undo"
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
  // To the positions in a history, a correction is an outside change too.
  const revert: Revert | undefined = logs.reversal ? logs.revert : isOutside(tr) ? tr.getMeta(key) : undefined
  return revert ? { ...logs, undo: overtaken(logs.undo), redo: overtaken(logs.redo), revert } : logs
}

function correction(state: EditorState): Transaction | undefined {
  const { revert, reversal } = key.getState(state) as Logs
  if (!revert || !reversal) return undefined
  const { tr } = state
  revert(tr, reversal.tr.before, reversal.edits)
  return asPartOf(tr, reversal.tr, state)
}

export const undoPlugin = (): Plugin =>
  new Plugin<Logs>({
    key,
    state: { init: () => ({ undo: [], redo: [] }), apply },
    appendTransaction(trs, _before, state) {
      const isFresh = trs.some((tr) => tr === key.getState(state)?.reversal?.tr)
      return isFresh && !undoManagerOf(state) ? correction(state) : undefined
    },
    view: (view) => ({ destroy: afterYjsUndo(view, correction) }),
  })
