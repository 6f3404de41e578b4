import katex from "katex"
import { createMarkdown } from "prosemirror-live-markdown"
import { editingPlugins, schema } from "prosemirror-live-markdown/schema"
import { previews, type Renderer, renderHtml, sourceField } from "prosemirror-live-markdown/views"
import { EditorState } from "prosemirror-state"
import { EditorView } from "prosemirror-view"

const markdown = createMarkdown(schema)

// #region plugins
const renderFormula: Renderer = (tex, { node }) => {
  const shown = document.createElement("span")
  katex.render(tex, shown, { displayMode: node.isBlock })
  return shown
}

const plugins = [
  ...markdown.plugins,
  sourceField(markdown),
  previews(
    { html_block: renderHtml, html_inline: renderHtml, math_inline: renderFormula, "```math": renderFormula },
    { resolveUrl: (url) => new URL(url, location.href).href },
  ),
  ...editingPlugins(schema),
]
// #endregion

export const view = new EditorView(document.body, { state: EditorState.create({ schema, plugins }) })
