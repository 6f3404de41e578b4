// Editors other than the demo's. The query names one.

import { Editor } from "@tiptap/core"
import Image from "@tiptap/extension-image"
import { TaskItem, TaskList } from "@tiptap/extension-list"
import { TableKit } from "@tiptap/extension-table"
import StarterKit from "@tiptap/starter-kit"
import { exampleSetup } from "prosemirror-example-setup"
import { schema as markdownSchema } from "prosemirror-markdown"
import { EditorState, Plugin } from "prosemirror-state"
import { EditorView } from "prosemirror-view"
import { createMarkdown } from "../../src/index.ts"
import { editingPlugins, schema } from "../../src/schema/index.ts"
import "../../src/schema/style.css"
import { LiveMarkdown } from "../../src/tiptap/index.ts"
import { stateAtCarets } from "../../test/carets.ts"
import { customSchema, customSyntax } from "../../test/custom.ts"
import { APPS } from "./apps.ts"
import { collabPair, yjsPair } from "./pairs.ts"

function plain(target, options, more = editingPlugins(target)) {
  const markdown = createMarkdown(target, options)
  const view = new EditorView(document.body, {
    state: EditorState.create({ schema: target, plugins: [...markdown.plugins, ...more] }),
  })
  return { view, markdown, getMarkdown: () => markdown.serialize(view.state.doc) }
}

const tiptap = (extensions, content) => new Editor({ element: document.body, extensions, content })

const HOSTS = {
  "example-editor": () => import("../../examples/browser/editor.ts"),
  "example-tiptap": async () => (await import("../../examples/browser/tiptap.ts")).editor,
  "example-tiptap-kit": async () => (await import("../../examples/browser/tiptap-kit.ts")).editor,
  "example-yjs": () => import("../../examples/browser/yjs.ts"),
  "example-own-schema": () => import("../../examples/browser/own-schema.ts"),
  readme: () => plain(schema),
  bare() {
    const attributes = { style: "height: 26rem; width: 40rem; overflow: auto" }
    const view = new EditorView(document.body, { state: EditorState.create({ schema }), attributes })
    return { view, markdown: createMarkdown(schema) }
  },
  hooks() {
    const see = (name, value, result) => window.seen.push(`${name}: ${value}`) && result
    const props = {
      transformPastedText: (text) => see("text", text, text.replace("x", "y")),
      transformPasted: (slice) => see("slice", slice.content, slice),
      handlePaste: (_view, _event, slice) => see("paste", slice.content, false),
    }
    window.seen = []
    return plain(schema, {}, [new Plugin({ props }), ...editingPlugins(schema)])
  },
  yjs: yjsPair,
  collab: collabPair,
  tiptap: () => tiptap([StarterKit, TaskList, TaskItem, TableKit, Image.configure({ inline: true }), LiveMarkdown]),
  // Tiptap's own style sheet and its HTML content are set as strings.
  "tiptap-trusted": () =>
    new Editor({ element: document.body, extensions: [StarterKit, LiveMarkdown], injectCSS: false }),
  "nested-tasks": () => tiptap([StarterKit, TaskList, TaskItem.configure({ nested: true }), LiveMarkdown]),
  "starter-kit": () => tiptap([StarterKit, LiveMarkdown], "Plan\n====\n\nbuy __salt__\n"),
  "html-content": () => tiptap([StarterKit, LiveMarkdown], "<p>a <strong>b</strong> *c*</p>"),
  ...APPS,
  "example-setup": () => plain(markdownSchema, {}, exampleSetup({ schema: markdownSchema, menuBar: false })),
  custom: () => plain(customSchema, { syntax: customSyntax }),
  "no-clipboard": () => plain(schema, { clipboard: { paste: false, copy: false } }),
}

window.editor = await HOSTS[location.search.slice(1)]()

/** Starts afresh on Markdown with its carets marked, which is quicker than loading the page again. */
window.start = (source) => {
  const { view } = window.editor
  const { markdown } = window.editor.storage?.liveMarkdown ?? window.editor
  view.updateState(stateAtCarets(markdown.parse(source), view.state.plugins))
  view.focus()
}
window.editor.view.focus()
