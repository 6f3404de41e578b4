import { editingPlugins } from "prosemirror-live-markdown/schema"
import { EditorState, Selection } from "prosemirror-state"
import { EditorView } from "prosemirror-view"
import answer from "./answer.md?raw"
import { byId } from "./dom.ts"
import { markdownFor, schema } from "./markdown.ts"
import { demoPreviews } from "./previews.ts"

const markdown = markdownFor("balanced", "chat")

/** The answer as a language model would send it. */
async function* chunks(): AsyncGenerator<string> {
  for (let at = 0; at < answer.length; at += 4) {
    await new Promise((resolve) => setTimeout(resolve, 35))
    yield answer.slice(at, at + 4)
  }
}

let view: EditorView | undefined

async function stream(into: EditorView): Promise<void> {
  const [start, stop] = [byId("stream-start", HTMLButtonElement), byId("stream-stop", HTMLButtonElement)]
  const controller = new AbortController()
  stop.onclick = () => controller.abort()
  const { tr, selection } = into.state
  tr.insert(tr.doc.content.size, schema.node("paragraph"))
  into.dispatch(tr.setSelection(Selection.atEnd(tr.doc)))
  const streaming = markdown.stream(into, chunks(), { signal: controller.signal })
  // The stream has its place now, so the caret can go back.
  into.dispatch(into.state.tr.setSelection(selection.getBookmark().resolve(into.state.doc)))
  into.focus()
  start.disabled = true
  stop.disabled = false
  try {
    await streaming
  } catch (error) {
    if (!controller.signal.aborted) throw error
  } finally {
    start.disabled = false
    stop.disabled = true
  }
}

/** The first visit starts the stream. */
export function showStream(): void {
  if (view) return
  const doc = markdown.parse("Type here while the answer arrives:")
  const plugins = [...markdown.plugins, demoPreviews(), ...editingPlugins(schema)]
  const own = new EditorView(byId("stream-editor", HTMLElement), {
    state: EditorState.create({ doc, plugins, selection: Selection.atEnd(doc) }),
    attributes: { role: "textbox", "aria-multiline": "true", "aria-label": "Streamed answer" },
  })
  view = own
  byId("stream-start", HTMLButtonElement).onclick = () => stream(own)
  stream(own)
}
