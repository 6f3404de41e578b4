import type { Transaction } from "prosemirror-state"
import { isProposal } from "../host/proposal.ts"
import type { Removal } from "./authorship.ts"
import { callListener } from "./status.ts"

/** What was written in this editor, and another writer's text takes out. */
export interface Overwrite extends Removal {
  /** The change, before it is dispatched. There is none if no view shows what it takes out. */
  tr: Transaction | undefined
}

export type OnOverwrite = (overwrite: Overwrite) => void

const UNHEARD = "prosemirror-live-markdown: Another writer has changed these lines of the person's. See onOverwrite."

/** What a guess removes goes to the console, unless a listener or a review has it. */
export function tellOfOverwrite(listener: OnOverwrite | undefined, overwrite: Overwrite, isGuess: boolean): void {
  const { lines, tr } = overwrite
  if (listener) callListener(() => listener(overwrite))
  else if (isGuess && !(tr && isProposal(tr))) console.warn([UNHEARD, ...lines].join("\n"))
}
