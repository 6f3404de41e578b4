// A history takes an edit back by its positions. If an outside change has come since, that also removes what the other
// writer has put inside the edit. So such an undo or redo is followed by a correction, which makes its result that of a merge.

import type { Node } from "prosemirror-model"
import { type EditorState, Plugin, PluginKey, Selection, type Transaction } from "prosemirror-state"
import { fixTables } from "prosemirror-tables"
import { isUndoOrRedo } from "../../host/history.ts"
import { differingRange, restoreDocument } from "../../host/steps.ts"
import { streamOf } from "../../host/streams.ts"
import {
  asPartOf,
  type Direction,
  depthsOf,
  OPPOSITE,
  type Reversal,
  reportYjsReversals,
  reversalOf,
  undoInYjs,
} from "../../host/undo.ts"
import { keepOutOfYjsHistory, usesYjs } from "../../host/yjs.ts"
import {
  atDepth,
  type EditLog,
  editsAbove,
  inverted,
  noteTime,
  overtaken,
  type Received,
  withEdit,
  withLastEndingIn,
} from "./log.ts"

/** Adds the steps that make `tr`'s document what `doc` is without some edits. */
export type Revert = (tr: Transaction, doc: Node, edits: EditLog) => void

interface Logs extends Record<Direction, EditLog> {
  revert: Revert
  /** The latest undo or redo if it is to be corrected, with the state before it and what it was to take back. */
  owed?: { undo: Transaction; before: EditorState; edits: EditLog } | undefined
}

const key = new PluginKey<Logs>("markdownUndo")

/** A file hands over its merge with each change, so that an editor with no file ships none. */
export const withRevert = (tr: Transaction, revert: Revert, received: Received): Transaction =>
  tr.setMeta(key, { revert, received })

export const isReceived = (tr: Transaction): boolean => tr.getMeta(key) !== undefined

/** The document before some edits, if nothing else has changed since. */
const knownResult = (doc: Node, [edit, next]: EditLog): Node | undefined =>
  edit && !next && doc.eq(edit.after) ? edit.before : undefined

const revertKnown: Revert = (tr, doc, edits) => restoreDocument(tr, knownResult(doc, edits) ?? tr.doc)

const allOvertaken = (logs: Logs, received?: Received): Logs => ({
  ...logs,
  undo: overtaken(logs.undo, received),
  redo: overtaken(logs.redo, received),
})

const atDepths = (logs: Logs, depths: Reversal["depths"]): Logs => ({
  ...logs,
  undo: atDepth(logs.undo, depths.undo),
  redo: atDepth(logs.redo, depths.redo),
  owed: undefined,
})

function afterReversal(given: Logs, tr: Transaction, { direction, before, depths, left }: Reversal): Logs {
  const [logs, opposite] = [atDepths(given, depths), OPPOSITE[direction]]
  const edits = editsAbove(logs[direction], left)
  // Yjs can also go wrong by itself, in a block that it has restored before.
  const known = usesYjs(before) && knownResult(before.doc, edits)
  // A stream may have written more than the history has.
  const isStreamOwed = edits.some(({ stream }) => stream && (stream.isRunning() || !knownResult(before.doc, edits)))
  const isOwed =
    isStreamOwed || edits.some(({ isOvertaken }) => isOvertaken) || (known && known.textContent !== tr.doc.textContent)
  const next = {
    ...logs,
    [direction]: atDepth(logs[direction], left),
    [opposite]: withEdit(logs[opposite], before.doc, tr.doc, { own: isOwed ? inverted(edits) : undefined }),
  }
  // To the positions in a history, a correction is an outside change too.
  return isOwed ? allOvertaken({ ...next, owed: { undo: tr, before, edits } }) : next
}

function apply(tr: Transaction, given: Logs, state: EditorState): Logs {
  if (tr.docChanged) noteTime(tr.doc)
  const root: Transaction = tr.getMeta("appendedTransaction") ?? tr
  const reversal = reversalOf(root, state)
  if (reversal && tr === root) return afterReversal(given, tr, reversal)
  if (!tr.docChanged) return given
  const isOutside = [tr, root].some((own) => own.getMeta("addToHistory") === false)
  // Yjs takes a transaction and what is appended to it as one change.
  const isSameChange = tr !== root && root.docChanged && !isOutside && usesYjs(state)
  if (reversal || isSameChange) {
    const direction = reversal ? OPPOSITE[reversal.direction] : "undo"
    return { ...given, [direction]: withLastEndingIn(given[direction], tr.doc) }
  }
  // Yjs is in the middle of an undo, which is reported when it is over.
  if (isUndoOrRedo(root, state)) return given
  const logs = atDepths(given, depthsOf(state))
  if (!isOutside) return { ...logs, undo: withEdit(logs.undo, tr.before, tr.doc, { stream: streamOf(tr) }) }
  const { revert, received } = tr.getMeta(key) ?? {}
  return revert ? allOvertaken({ ...logs, revert }, received) : logs
}

function correction(trs: readonly Transaction[], state: EditorState): Transaction | undefined {
  const { revert, owed } = key.getState(state) as Logs
  if (!owed || !trs.includes(owed.undo)) return undefined
  const { undo, before, edits } = owed
  // Markdown does not show that rows lack cells. Filled in later, those could shift the others.
  const tr = fixTables(state, before) ?? state.tr
  const stream = edits.find((edit) => edit.stream)?.stream
  stream?.stop()
  if (stream && !knownResult(before.doc, edits)) stream.takeOut(tr, before.doc)
  else revert(tr, before.doc, edits)
  // The history's selection is as wrong as its steps were. The caret goes to what has changed, or else stays where it was.
  if (tr.doc.eq(before.doc)) tr.setSelection(before.selection.getBookmark().resolve(tr.doc))
  else if (tr.docChanged) tr.setSelection(Selection.near(tr.doc.resolve(differingRange(before.doc, tr.doc).newTo), -1))
  return asPartOf(tr, undo, before, state)
}

export const undoPlugin = (): Plugin =>
  new Plugin<Logs>({
    key,
    state: { init: () => ({ undo: [], redo: [], revert: revertKnown }), apply },
    appendTransaction(trs, _before, state) {
      keepOutOfYjsHistory(trs, state)
      return correction(trs, state)
    },
    props: { handleDOMEvents: { beforeinput: undoInYjs } },
    view: (view) => ({ destroy: reportYjsReversals(view, () => Boolean(key.getState(view.state)?.owed)) }),
  })
