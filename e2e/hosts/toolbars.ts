// Editors with the commands for toolbars, and with uploads that a test settles.

import { Editor, Extension } from "@tiptap/core"
import Image from "@tiptap/extension-image"
import { TableKit } from "@tiptap/extension-table"
import StarterKit from "@tiptap/starter-kit"
import { EditorState } from "prosemirror-state"
import { EditorView } from "prosemirror-view"
import { obsidian, schema } from "../../src/dialects/index.ts"
import { createMarkdown } from "../../src/index.ts"
import * as commands from "../../src/schema/index.ts"
import { LiveMarkdownKit } from "../../src/tiptap/index.ts"
import { imageFiles, previews, sourceField } from "../../src/views/index.ts"
import { yjsPair } from "./pairs.ts"

function images(words) {
  Object.assign(window, { uploads: {}, errors: [] })
  return imageFiles({
    upload({ name }) {
      if (name === "throws.png") throw new Error("thrown")
      return new Promise((resolve, reject) => Object.assign(window.uploads, { [name]: { resolve, reject } }))
    },
    onError: (error, { name }) => window.errors.push(`${name}: ${error.code ?? error.message}`),
    words,
  })
}

function plain() {
  const markdown = createMarkdown(schema, obsidian)
  const views = [sourceField(markdown), previews({ math_inline: String, math_block: String }), images()]
  const plugins = [...markdown.plugins, ...views, ...commands.editingPlugins(schema)]
  const attributes = { role: "textbox", "aria-label": "Text" }
  const view = new EditorView(document.body, { state: EditorState.create({ schema, plugins }), attributes })
  return { view, markdown, commands, getMarkdown: () => markdown.serialize(view.state.doc) }
}

/** Its images are blocks. */
function tiptap() {
  const own = Extension.create({
    name: "views",
    addProseMirrorPlugins() {
      return [sourceField(this.editor.storage.liveMarkdown.markdown), images({ uploading: (name) => `${name} lädt` })]
    },
  })
  const extensions = [StarterKit.configure({ code: false }), Image, TableKit, LiveMarkdownKit.configure(obsidian), own]
  return new Editor({ element: document.body, extensions })
}

function yjs() {
  const pair = yjsPair()
  const { view, markdown } = pair
  view.updateState(view.state.reconfigure({ plugins: [...view.state.plugins, images()] }))
  return { ...pair, getMarkdown: () => markdown.serialize(view.state.doc) }
}

export const TOOLBARS = {
  "example-tiptap-toolbar": async () => (await import("../../examples/browser/tiptap-toolbar.ts")).editor,
  toolbars: plain,
  "toolbars-tiptap": tiptap,
  "toolbars-yjs": yjs,
}
