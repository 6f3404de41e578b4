// Starting another file in an editor. One transaction replaces the document, and then the plugins start afresh.

import type { Editor, RawCommands } from "@tiptap/core"
import { EditorState, Selection, type Transaction } from "prosemirror-state"
import { closeFile } from "../autosave/mark.ts"
import { checkStore, type Store } from "../autosave/store.ts"
import { MarkdownError } from "../errors.ts"
import type { MarkdownFile } from "../file/file.ts"
import { undoManagerOf } from "../host/history.ts"
import { streamsIn } from "../host/streams.ts"
import { obtain } from "../memo.ts"
import { startOf } from "./caret.ts"
import { contentOf } from "./content.ts"
import { extensionNamed } from "./fields.ts"

declare module "@tiptap/core" {
  interface Commands<ReturnType> {
    markdownOpen: {
      /** Starts another file, with no undo history and no pending review. `Autosave` saves it to `store`. */
      openMarkdown(text: string, options?: { store?: Store }): ReturnType
    }
  }
}

/** One file's time in an editor. */
export interface Opening {
  store?: Store | undefined
  /** The editor's `file` when the next one was opened. */
  lastFile?: MarkdownFile
}

const openings = new WeakMap<Editor, Opening>()

/** `store` is that of the editor's first file. */
export const openingOf = (editor: Editor, store?: Store): Opening => obtain(openings, editor, () => ({ store }))

const META = "markdownOpen"

export const openCommands: Pick<RawCommands, "openMarkdown"> = {
  openMarkdown:
    (text, { store } = {}) =>
    ({ editor, tr, dispatch }) => {
      if (store && !extensionNamed(editor, "markdownAutosave"))
        throw new MarkdownError(
          "argument",
          "openMarkdown was given a store, but the editor lacks the extension Autosave",
        )
      if (store) checkStore(store)
      if (!tr.before.eq(editor.state.doc))
        throw new MarkdownError(
          "argument",
          "The document has changed since editor.commands was read. Await the text first.",
        )
      if (!dispatch) return true
      const storage = editor.storage.liveMarkdown
      const file = storage.markdown.open(text)
      const doc = contentOf(storage.markdown, file)
      closeFile(tr).replaceWith(0, tr.doc.content.size, doc.content)
      tr.setSelection(Selection.near(tr.doc.resolve(startOf(editor, tr.doc) ?? 0)))
      // An app that saves at each update would rewrite the file that it has only opened.
      tr.setMeta("addToHistory", false).setMeta("preventUpdate", true)
      tr.setMeta(META, { lastFile: storage.file, ...tr.getMeta(META), store })
      storage.file = file
      return true
    },
}

/** Called after each transaction. */
export function finishOpening(editor: Editor, tr: Transaction): void {
  const opened: Opening | undefined = tr.getMeta(META)
  if (!opened) return
  openingOf(editor).lastFile = opened.lastFile
  openings.set(editor, { store: opened.store })
  const { doc, selection, plugins } = editor.state
  for (const stream of streamsIn(editor.view)) stream.abandon()
  undoManagerOf(editor.state)?.clear()
  editor.view.updateState(EditorState.create({ doc, selection, plugins }))
}
