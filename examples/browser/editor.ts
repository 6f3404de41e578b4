import { createMarkdown } from "prosemirror-live-markdown"
import { editingPlugins, schema } from "prosemirror-live-markdown/schema"
import "prosemirror-live-markdown/style.css"
import { EditorState } from "prosemirror-state"
import { EditorView } from "prosemirror-view"

const markdown = createMarkdown(schema)
const file = markdown.open("# Notes\n\nType __here__.\n")
const plugins = [...markdown.plugins, ...editingPlugins(schema)]
const state = EditorState.create({ doc: file.doc, plugins })

export const view = new EditorView(document.body, { state })
export const getMarkdown = (): string => file.save(view.state.doc)
export const onFileChange = (text: string): void => view.dispatch(file.receive(view.state.tr, text))
