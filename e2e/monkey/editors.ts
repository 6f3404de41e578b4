// The editors that the monkey types in. Each episode gets a new one.

import { Editor, Extension } from "@tiptap/core"
import StarterKit from "@tiptap/starter-kit"
import { EditorState } from "prosemirror-state"
import { EditorView } from "prosemirror-view"
import { schema as dialectSchema } from "../../src/dialects/index.ts"
import { createMarkdown } from "../../src/index.ts"
import { editingPlugins, schema } from "../../src/schema/index.ts"
import "../../src/schema/style.css"
import { LiveMarkdownKit, Review } from "../../src/tiptap/index.ts"
import { previews, renderHtml, review, sourceField, tableMenu } from "../../src/views/index.ts"
import { PRESETS } from "../../test/dialects.ts"
import { GFM } from "../../test/tiptap.ts"

const renderFormula = (tex) => Object.assign(document.createElement("var"), { textContent: `‹${tex}›` })

/** Images point nowhere, so that nothing is fetched. */
const viewsFor = (markdown) => [
  sourceField(markdown),
  tableMenu(),
  previews(
    { html_block: renderHtml, html_inline: renderHtml, math_inline: renderFormula, math_block: renderFormula },
    { resolveUrl: () => "data:," },
  ),
]

function bundled(place, preset, source) {
  const target = preset ? dialectSchema : schema
  const markdown = createMarkdown(target, { ...preset, onLoss() {} })
  const plugins = [...markdown.plugins, review(), ...viewsFor(markdown), ...editingPlugins(target)]
  const view = new EditorView(place, { state: EditorState.create({ doc: markdown.parse(source), plugins }) })
  return { view, markdown, destroy: () => view.destroy() }
}

function kit(element, preset, content) {
  const views = Extension.create({
    name: "views",
    addProseMirrorPlugins() {
      return viewsFor(this.editor.storage.liveMarkdown.markdown)
    },
  })
  const own = LiveMarkdownKit.configure({ ...preset, onLoss() {} })
  const extensions = [StarterKit.configure({ code: false, link: { openOnClick: false } }), ...GFM, own, Review, views]
  const editor = new Editor({ element, extensions, content, contentType: "markdown" })
  return { view: editor.view, markdown: editor.storage.liveMarkdown.markdown, destroy: () => editor.destroy() }
}

export const openEditor = (place, { host, preset, source }) => ({ bundled, kit })[host](place, PRESETS[preset], source)
