// The document that an autosave stores. It is a view's at first, and outlasts the view until it is stored.

import type { Node } from "prosemirror-model"
import { type EditorState, PluginKey, type StateField, type Transaction } from "prosemirror-state"
import { Transform } from "prosemirror-transform"
import type { EditorView } from "prosemirror-view"
import { MarkdownError } from "../errors.ts"
import { AS_TRIAL, type MarkdownFile, type ReceiveOptions } from "../file/file.ts"
import { isReceived } from "../file/undo/plugin.ts"
import { disturbsComposition } from "../host/composition.ts"
import { syncOf } from "../host/yjs.ts"
import { type Running, streamsIn } from "../stream/running.ts"
import { type Incoming, sleep } from "./store.ts"

export interface OutsideOptions extends Omit<ReceiveOptions, "base"> {
  /** Sees the transaction of each outside change before it is dispatched, and may set its metadata. */
  prepare?(tr: Transaction): unknown
}

/** It is a new object after each received text, which may change the file's spelling and leave the document as it is. */
interface Mark {
  /** The latest outside change that the state has. */
  incoming?: Incoming
  /** The file's last document, if the state has gone on to another file. */
  closed?: Node
}

export const key: PluginKey<Mark> = new PluginKey("markdownAutosave")

export const markField: StateField<Mark> = {
  init: () => ({}),
  apply: (tr, mark) => (isReceived(tr) || tr.getMeta(key) ? { ...mark, ...tr.getMeta(key) } : mark),
}

/** Says that a transaction's later steps open another file, and are no edit of this one. */
export const closeFile = (tr: Transaction): Transaction => tr.setMeta(key, { closed: tr.doc, ...tr.getMeta(key) })

/** How often a wait for the editor looks again, in milliseconds. */
export const POLL_INTERVAL = 50
/** An app may apply a transaction later. One that has not arrived after this many looks was refused. */
const MAX_POLLS = 20

export class Draft {
  readonly file: MarkdownFile
  view: EditorView | undefined
  doc: Node
  /** The save of the view's last document, once this one has an outside change that no view has. */
  lastShown: string | undefined
  private mark: Mark | undefined
  /** An outside change that was dispatched, and has not reached the view yet. */
  private awaited: Incoming | undefined
  /** The streams that were running when the view left. */
  private cutOff: Running[] = []
  /** A Yjs document is empty until it has arrived or was seeded. That is no edit. */
  private hasArrived = false
  /** An outside change waits for an input method. */
  private isHolding = false

  constructor(file: MarkdownFile) {
    this.file = file
    this.doc = file.doc
  }

  /** Takes the view's state. Returns whether it has an edit. */
  see(state: EditorState): boolean {
    const mark = key.getState(state)
    this.hasArrived ||= syncOf(state)?.type?.length !== 0 || !this.file.text
    if (!this.hasArrived) return false
    const doc = mark?.closed ?? state.doc
    const isOutside = this.awaited !== undefined && mark?.incoming === this.awaited
    const isChanged = !doc.eq(this.doc) || mark !== (this.mark ?? mark)
    if (isOutside) this.awaited = undefined
    this.doc = doc
    this.mark = mark
    return isChanged && !isOutside
  }

  leave(): void {
    this.cutOff = this.view ? [...streamsIn(this.view)] : []
    this.view = undefined
  }

  isStreaming(): boolean {
    return this.view !== undefined && streamsIn(this.view).size > 0
  }

  /** Whether an outside change cannot be brought in now. */
  isBusy(): boolean {
    this.isHolding &&= Boolean(this.view?.composing)
    return this.isHolding || (this.view !== undefined && !this.hasArrived)
  }

  /** In mid-stream, it has the text that the stream has not replaced yet. */
  save(): string {
    const streams = this.view ? [...streamsIn(this.view)] : this.cutOff
    return this.file.save(streams.reduce((doc, stream) => stream.withSelection(doc), this.doc))
  }

  /** Returns false if the change has to wait. */
  async bringIn(incoming: Incoming, { prepare, onConflict, onUndoConflict }: OutsideOptions): Promise<boolean> {
    const { view, file } = this
    const { text, base } = incoming
    if (!view) {
      this.lastShown ??= this.save()
      this.doc = file.receive(new Transform(this.doc), text, { base, onConflict }).doc
      return true
    }
    const trial = { base, [AS_TRIAL]: true }
    this.isHolding = view.composing && disturbsComposition(view, file.receive(view.state.tr, text, trial))
    if (this.isBusy()) return false
    const tr = file.receive(view.state.tr, text, { base, onConflict, onUndoConflict })
    if (!tr.docChanged) return true
    tr.setMeta("addToHistory", false).setMeta(key, { incoming })
    prepare?.(tr)
    this.awaited = incoming
    view.dispatch(tr)
    for (let count = 0; this.awaited; count++) {
      if (count === MAX_POLLS) throw new MarkdownError("refused", "The editor refuses another writer's change")
      await sleep(POLL_INTERVAL)
    }
    return true
  }
}
