import { equal } from "node:assert/strict"
import { createMarkdown } from "prosemirror-live-markdown"
import { schema } from "prosemirror-live-markdown/schema"
import { EditorState } from "prosemirror-state"

const markdown = createMarkdown(schema)
const state = EditorState.create({ doc: markdown.parse("An old oak.") })

// #region update
const tr = markdown.update(state.tr, "An *old* elm.")
equal(tr.steps.length, 2) // one mark, and one word
// #endregion

// #region map
const text = "> An *old* elm."
const { offsetOf, posOf } = markdown.sourceMap(markdown.parse(text), text)
equal(offsetOf(5), text.indexOf("old"))
equal(posOf(text.indexOf("old")), 5)
// #endregion
