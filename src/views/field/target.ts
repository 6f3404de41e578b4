import type { Transaction } from "prosemirror-state"

export const WORDS = {
  address: "Link address",
  language: "Code language",
  inline: "Markdown",
  block: "Markdown of this block",
  apply: "Apply",
  cancel: "Cancel",
  edit: "Edit",
  open: "Open",
  refused: "This address is not allowed as a link.",
  gone: "What you were editing has been deleted.",
  readOnly: "The document can no longer be changed.",
  vanishes: "A row has more cells than its header, or nothing uses a link definition. That text would be lost.",
  broken: "This Markdown is not complete, so it would become plain text.",
  misfit: "This cannot stand here.",
}

export type Words = typeof WORDS

export interface Range {
  from: number
  to: number
}

/** What a field edits. Its range follows the document while the field is open. */
export interface Target extends Range {
  kind: "address" | "language" | "inline" | "block"
  text: string
  /** Adds the steps for a new text, or gives the reason why that is refused. It may throw a `MarkdownError` for the same. */
  apply(tr: Transaction, text: string, range: Range): keyof Words | undefined
}
