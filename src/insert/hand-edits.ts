import type { EditorState, Transaction } from "prosemirror-state"
import { isOwnAction, isUndoOrRedo, metaOf } from "../host/history.ts"
import { isProposal, receiptOf } from "../host/proposal.ts"

/** The source field enters its text as an outside change does, but starts an undo step. So may an autosave. */
const isFromSourceField = (tr: Transaction): boolean =>
  Boolean(receiptOf(tr) && metaOf(tr, "closeHistory") && !metaOf(tr, "markdownAutosave"))

/** Whether the person makes this change now. An undo, a peer, an update, a stream and a rejection only say how things are. */
export function isHandEdit(tr: Transaction, before: EditorState): boolean {
  if (!isOwnAction(tr, before) || isUndoOrRedo(tr, before) || isProposal(tr)) return false
  // What comes from comparing two documents is given to Yjs step by step.
  return !tr.getMeta("markdownStepwise") || isFromSourceField(tr)
}
