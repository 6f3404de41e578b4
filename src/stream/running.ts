// The streams that run in each view, for those who have to wait for them or to end them.

import type { Node } from "prosemirror-model"
import type { EditorView } from "prosemirror-view"
import { obtain } from "../memo.ts"

export interface Running {
  /** A document of the view's, with the selection back that the stream is replacing. */
  withSelection(doc: Node): Node
  /** Ends the stream, and leaves the document as it is. */
  abandon(): void
}

const streams = new WeakMap<EditorView, Set<Running>>()

export const streamsIn = (view: EditorView): Set<Running> => obtain(streams, view, () => new Set())
