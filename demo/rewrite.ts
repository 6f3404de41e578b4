// A stand-in for a language model, which rewrites the selection in a pompous style.

import type { Markdown } from "prosemirror-live-markdown"
import { propose } from "prosemirror-live-markdown/views"
import { TextSelection } from "prosemirror-state"
import type { EditorView } from "prosemirror-view"

const GRANDER = new Map(
  Object.entries({
    old: "venerable",
    needs: "requires",
    Type: "Write",
    also: "even",
    meet: "convene",
    Dig: "Excavate",
    Ask: "Enquire",
  }),
)

async function* answerTo(text: string): AsyncGenerator<string> {
  const grander = text.replace(/\p{L}+/gu, (word) => GRANDER.get(word) ?? word)
  for (const chunk of (grander === text ? `Verily, ${text}` : grander).match(/.{1,4}/gs) ?? []) {
    await new Promise((resolve) => setTimeout(resolve, 35))
    yield chunk
  }
}

/** With nothing selected, it takes the caret's text block. */
export function rewrite(markdown: Markdown, view: EditorView): Promise<void> {
  const { doc, tr, selection } = view.state
  const { $head } = selection
  if (selection.empty) view.dispatch(tr.setSelection(TextSelection.create(doc, $head.start(), $head.end())))
  const text = view.someProp("clipboardTextSerializer", (write) => write(view.state.selection.content(), view))
  return markdown.stream(view, answerTo(text ?? ""), { prepare: propose })
}
