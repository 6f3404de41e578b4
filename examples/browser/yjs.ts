import { keymap } from "prosemirror-keymap"
import { createMarkdown } from "prosemirror-live-markdown"
import { editingPlugins, schema } from "prosemirror-live-markdown/schema"
import { EditorState } from "prosemirror-state"
import { EditorView } from "prosemirror-view"
import { prosemirrorToYXmlFragment, redoCommand, undoCommand, ySyncPlugin, yUndoPlugin } from "y-prosemirror"
import * as Y from "yjs"

// snip: start plugins
const markdown = createMarkdown(schema)
const shared = new Y.Doc().getXmlFragment("notes")
prosemirrorToYXmlFragment(markdown.parse("# Notes"), shared) // once, by whoever creates the document

const plugins = [
  ySyncPlugin(shared),
  yUndoPlugin(),
  ...markdown.plugins,
  keymap({ "Mod-z": undoCommand, "Mod-Shift-z": redoCommand }),
  ...editingPlugins(schema, { history: false }),
]
// snip: end plugins

export const view = new EditorView(document.body, { state: EditorState.create({ schema, plugins }) })
export const getMarkdown = (): string => markdown.serialize(view.state.doc)
