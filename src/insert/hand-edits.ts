import type { EditorState, Transaction } from "prosemirror-state"
import { isOwnAction, isUndoOrRedo } from "../host/history.ts"
import { isProposal } from "../host/proposal.ts"
import { isStepByStep } from "../host/yjs.ts"

const BY_HAND = "markdownByHand"

/** Says that the person has typed a text which enters as an outside change does. */
export const byHand = (tr: Transaction): Transaction => tr.setMeta(BY_HAND, true)

/** Whether the person makes this change now. An undo, a peer, an update, a stream and a rejection only say how things are. */
export function isHandEdit(tr: Transaction, before: EditorState): boolean {
  if (!isOwnAction(tr, before) || isUndoOrRedo(tr, before) || isProposal(tr)) return false
  // What comes from comparing two documents is given to Yjs step by step.
  return !isStepByStep(tr) || Boolean(tr.getMeta(BY_HAND))
}
