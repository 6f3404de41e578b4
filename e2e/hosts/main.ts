// Editors other than the demo's. The query names one.

import { Editor, Extension } from "@tiptap/core"
import Image from "@tiptap/extension-image"
import { TaskItem, TaskList } from "@tiptap/extension-list"
import { TableKit } from "@tiptap/extension-table"
import { TextStyleKit } from "@tiptap/extension-text-style"
import StarterKit from "@tiptap/starter-kit"
import DOMPurify from "dompurify"
import { exampleSetup } from "prosemirror-example-setup"
import { schema as markdownSchema } from "prosemirror-markdown"
import { EditorState, Plugin } from "prosemirror-state"
import { EditorView } from "prosemirror-view"
import { schema as dialectSchema } from "../../src/dialects/index.ts"
import { createMarkdown } from "../../src/index.ts"
import { editingPlugins, schema } from "../../src/schema/index.ts"
import * as views from "../../src/views/index.ts"
import { PRESETS } from "../../test/dialects.ts"
import "../../src/schema/style.css"
import { LiveMarkdown, LiveMarkdownKit, Review } from "../../src/tiptap/index.ts"
import { stateAtCarets } from "../../test/carets.ts"
import { customSchema, customSyntax } from "../../test/custom.ts"
import { APPS } from "./apps.ts"
import { MOVING } from "./moving.ts"
import { collabPair, yjsPair } from "./pairs.ts"
import { SAVING } from "./saving.ts"
import { TOOLBARS } from "./toolbars.ts"

function plain(target, options, more = editingPlugins(target)) {
  const markdown = createMarkdown(target, options)
  const view = new EditorView(document.body, {
    state: EditorState.create({ schema: target, plugins: [...markdown.plugins, ...more] }),
  })
  return { view, markdown, getMarkdown: () => markdown.serialize(view.state.doc) }
}

const tiptap = (extensions, content) => new Editor({ element: document.body, extensions, content })

const { previews, renderHtml, sourceField } = views

const formula = (tex) => `=${tex}=`
const RENDERERS = { html_block: renderHtml, math_inline: formula, math_block: formula }

/** The README's editor with the views, under a preset. */
function correcting(dialect) {
  const [target, options] = dialect ? [dialectSchema, PRESETS[dialect]] : [schema, {}]
  const editor = plain(target, options)
  const { view, markdown } = editor
  const own = [views.review(), sourceField(markdown), previews({ ...RENDERERS, html_inline: renderHtml })]
  view.updateState(view.state.reconfigure({ plugins: [...markdown.plugins, ...own, ...editingPlugins(target)] }))
  return editor
}

function correctingInTiptap(dialect) {
  const own = Extension.create({
    name: "views",
    addProseMirrorPlugins() {
      return [sourceField(this.editor.storage.liveMarkdown.markdown), previews(RENDERERS)]
    },
  })
  const gfm = [TaskList, TaskItem.configure({ nested: true }), TableKit, Image.configure({ inline: true })]
  return tiptap([
    StarterKit.configure({ code: false }),
    ...gfm,
    LiveMarkdownKit.configure(PRESETS[dialect]),
    Review,
    own,
  ])
}

const HOSTS = {
  correcting,
  "correcting-tiptap": correctingInTiptap,
  "example-editor": () => import("../../examples/browser/editor.ts"),
  "example-autosave": () => import("../../examples/browser/autosave.ts"),
  "example-tiptap-autosave": async () => (await import("../../examples/browser/tiptap-autosave.ts")).editor,
  "example-tiptap": async () => (await import("../../examples/browser/tiptap.ts")).editor,
  "example-tiptap-kit": async () => (await import("../../examples/browser/tiptap-kit.ts")).editor,
  "example-yjs": () => import("../../examples/browser/yjs.ts"),
  "example-own-schema": () => import("../../examples/browser/own-schema.ts"),
  readme: () => plain(schema),
  html: () => plain(schema, { html: true }),
  "html-tiptap": () => tiptap([StarterKit, TableKit, TextStyleKit, LiveMarkdown.configure({ html: true })]),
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
  ...MOVING,
  ...SAVING,
  ...TOOLBARS,
  "example-setup": () => plain(markdownSchema, {}, exampleSetup({ schema: markdownSchema, menuBar: false })),
  custom: () => plain(customSchema, { syntax: customSyntax }),
  "no-clipboard": () => plain(schema, { clipboard: { paste: false, copy: false } }),
}

const [host, dialect] = location.search.slice(1).split("=")
/** Starts afresh with other previews. */
window.preview = (source, ...options) => {
  const { view, markdown } = window.editor
  view.updateState(stateAtCarets(markdown.parse(source), [...markdown.plugins, previews(...options)]))
}
Object.assign(window, { views, DOMPurify, editor: await HOSTS[host](dialect) })

/** Starts afresh on Markdown with its carets marked, which is quicker than loading the page again. */
window.start = (source) => {
  const { view } = window.editor
  const { markdown } = window.editor.storage?.liveMarkdown ?? window.editor
  view.updateState(stateAtCarets(markdown.parse(source), view.state.plugins))
  view.focus()
}
window.editor.view.focus()
