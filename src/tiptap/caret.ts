// The start of a document, for Tiptap's caret, is after the front matter.

import { type Editor, Extension } from "@tiptap/core"
import type { Node, NodeType } from "prosemirror-model"
import { internalsOf } from "../codec.ts"
import { afterFrontMatter, frontMatterTypes } from "../host/front-matter.ts"
import type { Markdown } from "../markdown.ts"
import { OVERRIDING, stockCommands } from "./fields.ts"

export function frontMatterOf(markdown: Markdown): NodeType[] {
  const { roles, table } = internalsOf(markdown)
  return frontMatterTypes(roles, table.rawBlocks)
}

export const startOf = (editor: Editor, doc: Node): number | undefined =>
  afterFrontMatter(frontMatterOf(editor.storage.liveMarkdown.markdown), doc)?.from

/**
 * An editor has no plugins until it is mounted, and takes its first selection from `autofocus`. It focuses only in a
 * later task, by which time the option is the app's again.
 */
export function startAfterFrontMatter(editor: Editor, doc: Node): void {
  const { autofocus } = editor.options
  const start = startOf(editor, doc)
  if (!start || (autofocus && autofocus !== true && autofocus !== "start")) return
  editor.options.autofocus = start
  queueMicrotask(() => {
    if (editor.options.autofocus === start) editor.options.autofocus = autofocus
  })
}

/** `autofocus` goes through `focus`. */
export const caretCommands: Extension = Extension.create({
  name: "liveMarkdownCaret",
  priority: OVERRIDING,
  addCommands() {
    const { focus } = stockCommands(this.editor)
    return {
      focus: (position, options) => (props) => {
        const start = position === true || position === "start" ? startOf(props.editor, props.tr.doc) : undefined
        return focus(start ?? position, options)(props)
      },
    }
  },
})
