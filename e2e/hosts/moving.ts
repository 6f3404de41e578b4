// Editors with the table menu.

import { Editor, Extension } from "@tiptap/core"
import { TableKit } from "@tiptap/extension-table"
import StarterKit from "@tiptap/starter-kit"
import { EditorState } from "prosemirror-state"
import { EditorView } from "prosemirror-view"
import { createMarkdown } from "../../src/index.ts"
import { editingPlugins, schema } from "../../src/schema/index.ts"
import { LiveMarkdown } from "../../src/tiptap/index.ts"
import { tableMenu } from "../../src/views/index.ts"

function bundled(options) {
  const markdown = createMarkdown(schema)
  const plugins = [...markdown.plugins, tableMenu(options), ...editingPlugins(schema)]
  const view = new EditorView(document.body, { state: EditorState.create({ schema, plugins }) })
  return { view, markdown, getMarkdown: () => markdown.serialize(view.state.doc) }
}

function tiptap() {
  const menu = Extension.create({ name: "tableMenu", addProseMirrorPlugins: () => [tableMenu()] })
  return new Editor({ element: document.body, extensions: [StarterKit, TableKit, LiveMarkdown, menu] })
}

export const MOVING = {
  "table-menu": () => bundled(),
  "table-menu-german": () => bundled({ keys: { open: "F2" }, words: { menu: "Tabelle", removeRow: "Zeile löschen" } }),
  "table-menu-tiptap": tiptap,
}
