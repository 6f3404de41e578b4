import { equal } from "node:assert/strict"
import { createMarkdown } from "prosemirror-live-markdown"
import { schema } from "prosemirror-live-markdown/schema"
import { acceptAll, changesIn, originalOf, propose, rejectChange, review } from "prosemirror-live-markdown/views"
import { EditorState, type Transaction } from "prosemirror-state"

const markdown = createMarkdown(schema)
const askAgent = async (text: string): Promise<string> => text.replace("oak", "elm").replace("[ ]", "[x]")
function dispatch(tr: Transaction): void {
  state = state.apply(tr)
}

// #region loop
const file = markdown.open("An __old__ oak.\n\n* [ ] prune it\n")
let state = EditorState.create({ doc: file.doc, plugins: [...markdown.plugins, review()] })

const base = file.save(state.doc)
const answer = await askAgent(base)
dispatch(propose(file.receive(state.tr, answer, { base })))

const [word, tick] = changesIn(state)
equal(tick?.description, "ticked: no → yes")
rejectChange(word)(state, dispatch)
acceptAll(state, dispatch)
equal(file.save(state.doc), "An __old__ oak.\n\n* [x] prune it\n")
// #endregion

dispatch(propose(file.receive(state.tr, "An __old__ ash.\n\n* [x] prune it\n")))

// #region reload
const stored = { original: file.save(originalOf(state)), current: file.save(state.doc) }

// After the reload:
const reopened = markdown.open(stored.original)
state = EditorState.create({ doc: reopened.doc, plugins: [...markdown.plugins, review()] })
dispatch(propose(reopened.receive(state.tr, stored.current, { base: stored.original })))
equal(changesIn(state)[0]?.description, "removed “oak”, added “ash”")
// #endregion
