import type { Transform } from "prosemirror-transform"
import type { EditorView } from "prosemirror-view"

/** Whether a transform changes the text block in which an input method is at work. That would break its text up. */
export function disturbsComposition({ composing, state }: EditorView, tr: Transform): boolean {
  const { $head } = state.selection
  return composing && tr.doc.resolve(tr.mapping.map($head.pos, -1)).parent !== $head.parent
}
