import type { Transaction } from "prosemirror-state"

const PROPOSAL = "markdownProposal"

/** Marks a transaction as another writer's, so that its changes wait for a decision. */
export const propose = <Tr extends Transaction>(tr: Tr): Tr => tr.setMeta(PROPOSAL, true)

export const isProposal = (tr: Transaction): boolean => tr.getMeta(PROPOSAL) === true
