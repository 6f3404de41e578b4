import { equal } from "node:assert/strict"
// snip: start parts
import { createCodec, markdownPlugins, save } from "prosemirror-live-markdown/parts"
// snip: hide parts
import { schema } from "prosemirror-live-markdown/schema"
import { EditorState } from "prosemirror-state"

const source = "An __old__ oak.\n"
// snip: show parts

const codec = createCodec(schema)
const state = EditorState.create({ doc: codec.parse(source), plugins: markdownPlugins(codec) })
equal(save(codec, state.doc, source), source)
// snip: end parts
