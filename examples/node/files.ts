import { equal } from "node:assert/strict"
import { createMarkdown } from "prosemirror-live-markdown"
import { schema } from "prosemirror-live-markdown/schema"
import { EditorState } from "prosemirror-state"

const markdown = createMarkdown(schema)

// #region loop
const file = markdown.open("* The oak is old.\n")
let state = EditorState.create({ doc: file.doc })

const base = file.save(state.doc) // another writer starts from this text
state = state.apply(state.tr.insertText("tall ", 7)) // the person types meanwhile
state = state.apply(file.receive(state.tr, "- The oak is __young__.\n", { base }))
equal(file.save(state.doc), "- The tall oak is __young__.\n")
// #endregion

state = state.apply(state.tr.insertText("elm", 12, 15))
// #region conflict
const tr = file.receive(state.tr, "- The tall ash is __young__.\n", { onConflict: ({ theirs }) => theirs })
state = state.apply(tr)
// #endregion
equal(file.save(state.doc), "- The tall ash is __young__.\n")
