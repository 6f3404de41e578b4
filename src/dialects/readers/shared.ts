// Each file here says where one site's reader parts from CommonMark: what else it takes for syntax, and which escapes and
// links it knows. What it reads and we do not model is kept as written.

import { type Definition, reserved, type TextPlace } from "../../syntax/index.ts"

export const LINES: readonly TextPlace[] = ["paragraph", "item"]
export const BODY: readonly TextPlace[] = ["paragraph", "item", "heading", "cell"]
export const TEXT: readonly TextPlace[] = ["paragraph", "item", "heading", "cell", "title"]

/** Readers agree on where a bare URL ends if it has no unusual characters, and nothing but punctuation touches it. */
export const isPlainUrl = (url: string, before: string, after: string): boolean =>
  /^[\w/:.#?=&%@+~-]*[a-z\d/]$/i.test(url) && /^[\s(*_]?$/.test(before) && /^[.,;:!?)*_]*$/.test(after)

/** A line that starts with a colon is meant as a definition, unless it follows a hard break. */
export const colonAfterBreak = (): Definition => reserved(/(?:<br ?\/?>|\\)\n(:)[ \t]/, LINES)
