// What a file and a review tell each other. An editor may have either one without the other.

import type { Node } from "prosemirror-model"
import type { Transaction } from "prosemirror-state"

const PROPOSAL = "markdownProposal"
const RECEIPT = "markdownReceipt"

/** What a file leaves on the transaction of a text that it has received. */
export interface Receipt {
  /** A document's save as the file would have given it before. */
  saveBefore(doc: Node): string
  /** Another version of the file's text, with this change too. */
  addTo(text: string): string
  /** Adds the steps that give the person back their other edits in a block where the app has chosen the other writer's version. */
  narrowConflicts(): void
}

export const receiptOf = (tr: Transaction): Receipt | undefined => tr.getMeta(RECEIPT)

export const isProposal = (tr: Transaction): boolean => tr.getMeta(PROPOSAL) === true

export function withReceipt(tr: Transaction, receipt: Receipt): void {
  if (isProposal(tr.setMeta(RECEIPT, receipt))) receipt.narrowConflicts()
}

/** Marks a transaction as another writer's, so that its changes wait for a decision. */
export function propose<Tr extends Transaction>(tr: Tr): Tr {
  receiptOf(tr)?.narrowConflicts()
  return tr.setMeta(PROPOSAL, true)
}

/** The file's text from before some changes that have been taken back. */
export interface FormerText {
  text: string
  /** Whether it also wins where the document shows no difference, as for bullets and line ends. */
  isPreferred: boolean
}

/** A file is given only documents to save, and no state. */
export const formerTexts: WeakMap<Node, FormerText> = new WeakMap()
