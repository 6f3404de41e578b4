// The commands for toolbars. They take the syntax from `markdownPlugins`, and are false in an editor without those.

import type { Command } from "prosemirror-state"
import { commandOf } from "./action.ts"
import { toggleKind } from "./container.ts"
import { addFootnote } from "./footnote.ts"
import { addFormula } from "./formula.ts"
import { addFrontMatter } from "./front-matter.ts"

/** Wraps the selected blocks in a callout of this kind, changes the kind of the one around them, or unwraps it. */
export const toggleContainer = (kind: string): Command => commandOf(toggleKind(kind))

/** Adds a reference after the selection, and puts the caret in its new note. */
export const insertFootnote: Command = /* @__PURE__ */ commandOf(addFootnote)

/** Makes the selected text a formula, or starts one at the caret. In an empty line it is a block. */
export const insertFormula: Command = /* @__PURE__ */ commandOf(addFormula)

/** Gives a document that has none its front matter, and puts the caret there. */
export const insertFrontMatter: Command = /* @__PURE__ */ commandOf(addFrontMatter)
