import type { Command, RawCommands } from "@tiptap/core"
import { internalsOf } from "../codec.ts"
import { type Action, commandOf } from "../schema/commands/action.ts"
import { toggleKind } from "../schema/commands/container.ts"
import { addFootnote } from "../schema/commands/footnote.ts"
import { addFormula } from "../schema/commands/formula.ts"
import { addFrontMatter } from "../schema/commands/front-matter.ts"

declare module "@tiptap/core" {
  interface Commands<ReturnType> {
    markdownToolbar: Record<"toggleContainer", (kind: string) => ReturnType> &
      Record<"insertFootnote" | "insertFormula" | "insertFrontMatter", () => ReturnType>
  }
}

/** An editor has no plugins until it is mounted, so the codec is given. */
const run =
  (action: Action): Command =>
  ({ editor, state, dispatch }) =>
    commandOf(action, internalsOf(editor.storage.liveMarkdown.markdown))(state, dispatch)

export const toolbarCommands: Partial<RawCommands> = {
  toggleContainer: (kind) => run(toggleKind(kind)),
  insertFootnote: () => run(addFootnote),
  insertFormula: () => run(addFormula),
  insertFrontMatter: () => run(addFrontMatter),
}
