import { createMarkdown } from "prosemirror-live-markdown"
import { editingPlugins, schema } from "prosemirror-live-markdown/schema"
import { previews, renderHtml, sourceField } from "prosemirror-live-markdown/views"
import { EditorState } from "prosemirror-state"
import { EditorView } from "prosemirror-view"

const markdown = createMarkdown(schema)
const renderDiagram = async (source: string): Promise<string> => source.replaceAll("-->", "→")

// #region plugins
const plugins = [
  ...markdown.plugins,
  sourceField(markdown),
  previews(
    { html_block: renderHtml, html_inline: renderHtml, "```mermaid": renderDiagram },
    { resolveUrl: (url) => new URL(url, location.href).href },
  ),
  ...editingPlugins(schema),
]
// #endregion

export const view = new EditorView(document.body, { state: EditorState.create({ schema, plugins }) })
