// Editors other than the demo's. The query names one.

import { Editor } from "@tiptap/core"
import Image from "@tiptap/extension-image"
import { TaskItem, TaskList } from "@tiptap/extension-list"
import { TableKit } from "@tiptap/extension-table"
import StarterKit from "@tiptap/starter-kit"
import { exampleSetup } from "prosemirror-example-setup"
import { schema as markdownSchema } from "prosemirror-markdown"
import { EditorState } from "prosemirror-state"
import { EditorView } from "prosemirror-view"
import { createMarkdown } from "../../src/index.ts"
import { editingPlugins, schema } from "../../src/schema.ts"
import "../../src/style.css"
import { LiveMarkdown } from "../../src/tiptap.ts"
import { customSchema, customSyntax } from "../../test/custom.ts"
import { collabPair, yjsPair } from "./pairs.ts"

function plain(target, options, more = editingPlugins(target)) {
  const markdown = createMarkdown(target, options)
  const view = new EditorView(document.body, {
    state: EditorState.create({ schema: target, plugins: [...markdown.plugins, ...more] }),
  })
  return { view, getMarkdown: () => markdown.serialize(view.state.doc) }
}

const tiptap = (extensions, content) => new Editor({ element: document.body, extensions, content })

const HOSTS = {
  "example-editor": () => import("../../examples/browser/editor.ts"),
  "example-tiptap": async () => (await import("../../examples/browser/tiptap.ts")).editor,
  "example-yjs": () => import("../../examples/browser/yjs.ts"),
  "example-own-schema": () => import("../../examples/browser/own-schema.ts"),
  yjs: yjsPair,
  collab: collabPair,
  tiptap: () => tiptap([StarterKit, TaskList, TaskItem, TableKit, Image.configure({ inline: true }), LiveMarkdown]),
  "starter-kit": () => tiptap([StarterKit, LiveMarkdown], "Plan\n====\n\nbuy __salt__\n"),
  "html-content": () => tiptap([StarterKit, LiveMarkdown], "<p>a <strong>b</strong> *c*</p>"),
  "example-setup": () => plain(markdownSchema, {}, exampleSetup({ schema: markdownSchema, menuBar: false })),
  custom: () => plain(customSchema, { syntax: customSyntax }),
  "no-clipboard": () => plain(schema, { clipboard: { paste: false, copy: false } }),
}

window.editor = await HOSTS[location.search.slice(1)]()
window.editor.view.focus()
