// Chromium keeps its place in a composition by counting the visible text. So from its start to its end, no inline node may
// change between its source and its preview.

import type { EditorView } from "prosemirror-view"
import { holdsTags } from "../../host/tags/tags.ts"

/** The views whose composition starts at this moment, which ProseMirror does not say yet. */
const starting = new WeakSet<EditorView>()

export const isComposing = (view: EditorView): boolean => view.composing || starting.has(view)

/** A browser that replaces the selection removes the elements of pairs too. Drawing those again would end its composition. */
export function clearAmongTags(view: EditorView): void {
  const { selection, tr } = view.state
  const { $from, $to, empty } = selection
  if (empty || !$from.sameParent($to) || !$from.parent.inlineContent || !$from.parent.children.some(holdsTags)) return
  starting.add(view)
  view.dispatch(tr.deleteSelection())
  starting.delete(view)
}
