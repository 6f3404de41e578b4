import { equal } from "node:assert/strict"
import { history, undo } from "prosemirror-history"
import { createMarkdown } from "prosemirror-live-markdown"
import { schema } from "prosemirror-live-markdown/schema"
import { EditorState } from "prosemirror-state"

const markdown = createMarkdown(schema)

// #region undo
const file = markdown.open("Oak\n")
let state = EditorState.create({ doc: file.doc, plugins: [...markdown.plugins, history()] })

state = state.apply(markdown.update(state.tr, "Oak\n\n- dig")) // the person starts a list
const base = file.save(state.doc)
const theirs = `${base}- sow\n` // the other writer adds an item
state = state.apply(file.receive(state.tr, theirs, { base }).setMeta("addToHistory", false))

undo(state, (tr) => {
  state = state.apply(tr)
})
equal(file.save(state.doc), "Oak\n\n- sow\n")
// #endregion
