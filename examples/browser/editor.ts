import { createMarkdown } from "prosemirror-live-markdown"
import { editingPlugins, schema } from "prosemirror-live-markdown/schema"
import "prosemirror-live-markdown/style.css"
import { EditorState } from "prosemirror-state"
import { EditorView } from "prosemirror-view"

const source = "# Notes\n\nType __here__.\n"
const markdown = createMarkdown(schema)
const plugins = [...markdown.plugins, ...editingPlugins(schema)]
const state = EditorState.create({ doc: markdown.parse(source), plugins })

export const view = new EditorView(document.body, { state })
export const getMarkdown = (): string => markdown.serialize(view.state.doc, { source })
