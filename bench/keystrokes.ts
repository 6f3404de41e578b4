import type { Node } from "prosemirror-model"
import { EditorState, type Plugin, Selection, type Transaction } from "prosemirror-state"

/** A task that types `keys` at the end of `doc`: the key handlers, the text handlers and the state update. No DOM. */
export function typing(doc: Node, plugins: Plugin[], keys: string, repeats: number): () => void {
  const start = EditorState.create({ doc, plugins, selection: Selection.atEnd(doc) })
  const view = {
    state: start,
    dispatch(tr: Transaction): void {
      view.state = view.state.apply(tr)
    },
  }
  const handlers = (name: string): CallableFunction[] => plugins.flatMap(({ props }) => props[name] ?? [])
  const [onKey, onText] = [handlers("handleKeyDown"), handlers("handleTextInput")]
  return () => {
    for (let count = 0; count < repeats; count++) {
      view.state = start
      for (const key of keys) {
        const { head } = view.state.selection
        const handled =
          onKey.some((handle) => handle(view, { key })) || onText.some((handle) => handle(view, head, head, key))
        if (!handled) view.dispatch(view.state.tr.insertText(key))
      }
    }
  }
}
