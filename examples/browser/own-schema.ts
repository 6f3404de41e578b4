import { exampleSetup } from "prosemirror-example-setup"
import { createMarkdown } from "prosemirror-live-markdown"
import { schema } from "prosemirror-schema-basic"
import { EditorState } from "prosemirror-state"
import { EditorView } from "prosemirror-view"

const yourPlugins = exampleSetup({ schema, menuBar: false })

// snip: start plugins
const markdown = createMarkdown(schema)
const state = EditorState.create({ doc: markdown.parse("# Notes"), plugins: [...markdown.plugins, ...yourPlugins] })
// snip: end plugins

export const view = new EditorView(document.body, { state })
export const getMarkdown = (): string => markdown.serialize(view.state.doc)
