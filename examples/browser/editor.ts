// snip: start editor
import { createMarkdown } from "prosemirror-live-markdown"
import { editingPlugins, schema } from "prosemirror-live-markdown/schema"
import "prosemirror-live-markdown/style.css"
import { EditorState } from "prosemirror-state"
import { EditorView } from "prosemirror-view"

const source = "# Notes\n\nType __here__.\n"
const markdown = createMarkdown(schema)
const plugins = [...markdown.plugins, ...editingPlugins(schema)]
const view = new EditorView(document.body, { state: EditorState.create({ doc: markdown.parse(source), plugins }) })

const save = (): string => markdown.serialize(view.state.doc, { source })

// snip: end editor

export { save as getMarkdown, view }
