import { autosave, createMarkdown, type Overwrite, type Store } from "prosemirror-live-markdown"
import { editingPlugins, schema } from "prosemirror-live-markdown/schema"
import { EditorState } from "prosemirror-state"
import { EditorView } from "prosemirror-view"

const markdown = createMarkdown(schema)
const status = document.body.appendChild(document.createElement("output"))

// #region autosave
const store: Store = {
  read: async () => localStorage.getItem("notes") ?? "",
  write: async (text, expected) =>
    (localStorage.getItem("notes") ?? "") === expected && localStorage.setItem("notes", text),
}

function onOverwrite({ lines, tr }: Overwrite): void {
  tr?.setMeta("addToHistory", true) // an undo takes this change back
  document.body.append(`Another writer has changed what you wrote: ${lines.join(" ")}`)
}

const file = markdown.open(await store.read())
const saving = autosave(file, store, { onOverwrite, onStatus: (now) => status.replaceChildren(now) })
const state = EditorState.create({ doc: file.doc, plugins: [...markdown.plugins, ...editingPlugins(schema), saving] })
// #endregion

export const view = new EditorView(document.body, { state })
