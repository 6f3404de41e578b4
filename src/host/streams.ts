// The streams that run in each view, for those who have to wait for them or to end them.

import type { Node } from "prosemirror-model"
import type { Transaction } from "prosemirror-state"
import type { EditorView } from "prosemirror-view"
import { obtain } from "../memo.ts"
import type { Range } from "./steps.ts"

export interface Running {
  isRunning(): boolean
  /** Where it writes, in a document of the view's. */
  extentIn(doc: Node): Range
  /** A document of the view's, with the selection back that the stream is replacing. */
  withSelection(doc: Node): Node
  /** Adds the steps that make `tr`'s document what `doc` is without the stream's text. */
  takeOut(tr: Transaction, doc: Node): void
  /** Ends the stream. What has arrived stays, and can be reverted. */
  stop(): void
  /** Ends the stream, since the view has another document. */
  abandon(): void
}

const streams = new WeakMap<EditorView, Set<Running>>()

export const streamsIn = (view: EditorView): Set<Running> => obtain(streams, view, () => new Set())

const META = "markdownStream"

export const withStream = (tr: Transaction, stream: Running): Transaction => tr.setMeta(META, stream)

export const streamOf = (tr: Transaction): Running | undefined => tr.getMeta(META)
