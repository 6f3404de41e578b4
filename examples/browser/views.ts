import katex from "katex"
import { createMarkdown } from "prosemirror-live-markdown"
import { editingPlugins, schema } from "prosemirror-live-markdown/schema"
import {
  imageFiles,
  previews,
  type Renderer,
  renderHtml,
  sourceField,
  tableMenu,
} from "prosemirror-live-markdown/views"
import { EditorState } from "prosemirror-state"
import { EditorView } from "prosemirror-view"

const markdown = createMarkdown(schema)

// #region plugins
const renderFormula: Renderer = (tex, { node }) => {
  const shown = document.createElement("span")
  katex.render(tex, shown, { displayMode: node.isBlock })
  return shown
}

async function upload(file: File): Promise<string> {
  const address = `images/${encodeURIComponent(file.name)}`
  const response = await fetch(address, { method: "PUT", body: file })
  if (!response.ok) throw new Error(`The server answered ${response.status}`)
  return address
}

const plugins = [
  ...markdown.plugins,
  sourceField(markdown),
  previews(
    { html_block: renderHtml, html_inline: renderHtml, math_inline: renderFormula, "```math": renderFormula },
    { resolveUrl: (url) => new URL(url, location.href).href },
  ),
  tableMenu(),
  imageFiles({ upload }),
  ...editingPlugins(schema),
]
// #endregion

export const view = new EditorView(document.body, { state: EditorState.create({ schema, plugins }) })
