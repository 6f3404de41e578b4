import { EditorState, TextSelection } from "prosemirror-state"
import { Transform } from "prosemirror-transform"

/** A state for a document in which one `‸` is the caret, and two are a selection. With none, the caret is at the end. */
export function stateAtCarets(marked, plugins) {
  const found = []
  marked.descendants(({ text = "" }, pos) => {
    for (const { index } of text.matchAll(/‸/g)) found.push(pos + index - found.length)
  })
  const { doc } = found.reduce((tr, pos) => tr.delete(pos, pos + 1), new Transform(marked))
  const selection = found.length > 0 ? TextSelection.create(doc, ...found) : TextSelection.atEnd(doc)
  return EditorState.create({ doc, selection, plugins })
}
