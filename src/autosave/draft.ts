// The document that an autosave stores. It is a view's at first, and outlasts the view until it is stored.

import type { Node } from "prosemirror-model"
import { type EditorState, Transaction } from "prosemirror-state"
import { Transform } from "prosemirror-transform"
import type { EditorView } from "prosemirror-view"
import { areAmong } from "../align/counts.ts"
import { linesOf } from "../compare/tokens.ts"
import { MarkdownError } from "../errors.ts"
import { AS_TRIAL, type MarkdownFile, QUIETLY, type ReceiveOptions } from "../file/file.ts"
import { disturbsComposition } from "../host/composition.ts"
import { type Running, streamsIn } from "../host/streams.ts"
import { endUndoStep, startUndoStep } from "../host/undo-step.ts"
import { hasPeers, syncOf } from "../host/yjs.ts"
import { obtain } from "../memo.ts"
import type { OnConflict } from "../merge/conflicts.ts"
import type { WriteOptions } from "../serialize/writer.ts"
import { type Authorship, trackAuthorship } from "./authorship.ts"
import { type Change, key, type Mark } from "./mark.ts"
import type { OnOverwrite } from "./overwrite.ts"
import { type Incoming, sleep } from "./store.ts"

export interface OutsideOptions extends Omit<ReceiveOptions, "base"> {
  /** Sees the transaction of each outside change before it is dispatched, and may set its metadata. */
  prepare?(tr: Transaction): unknown
}

/** How often a wait for the editor looks again, in milliseconds. */
export const POLL_INTERVAL = 50
/** An app may apply a transaction later. One that has not arrived after this many looks was refused. */
const MAX_POLLS = 20

/** A shared document is empty until it has arrived from a peer or was seeded from the file. Early typing is neither. */
function hasArrived(state: EditorState, file: MarkdownFile): boolean {
  const shared = syncOf(state)?.type
  if (!shared || !file.doc.textContent) return true
  const own = new Set(state.doc.children.map(({ textContent }) => textContent))
  const isSeeded = file.doc.children.some(({ textContent }) => textContent && own.has(textContent))
  return shared.length > 0 && (isSeeded || hasPeers(state))
}

const trimmedLines = (text: string): string[] => linesOf(text).map((line) => line.trim())

export class Draft {
  file: MarkdownFile
  view: EditorView | undefined
  private readonly authorship: Authorship
  /** What the document has to get before it is saved or takes another text. */
  missed: Change | undefined
  private doc: Node
  /** Gives the document to store, if that is not the one shown. It may take a merge, so it waits for a save. */
  private toStore: (() => Node) | undefined
  private mark: Mark | undefined
  /** An outside change that was dispatched, and has not reached the view yet. */
  private awaited: Change | undefined
  /** The save of each file's last view, once the draft has gone on without that view. */
  private readonly lastShown = new WeakMap<MarkdownFile, string>()
  /** The latest outside text, if that may have been a half-written file, and what takes it back. */
  private cut: { text: string; back: Change } | undefined
  /** The streams that were running when the view left. */
  private cutOff: Running[] = []
  private hasArrived = false
  /** An outside change waits for an input method. */
  private isHolding = false

  constructor(file: MarkdownFile) {
    this.file = file
    this.authorship = trackAuthorship(file.text)
    this.doc = file.doc
  }

  /** A view may come back with its last document, or start again from the opened one. It gets what has happened since. */
  enter(view: EditorView, { onConflict }: OutsideOptions): void {
    const { doc } = view.state
    const base = doc.eq(this.file.doc) ? this.file.text : this.lastShown.get(this.file)
    if (base !== undefined && !doc.eq(this.doc)) this.missed = { base, text: this.whole(onConflict) }
    this.lastShown.delete(this.file)
    this.view = view
  }

  /** Between two views, goes on with another file of the same store. */
  turnTo(file: MarkdownFile, { onConflict }: OutsideOptions): void {
    const text = this.whole(onConflict)
    obtain(this.lastShown, this.file, () => text)
    this.missed = { base: file.text, text }
    this.file = file
    this.doc = file.doc
    this.mark = this.toStore = undefined
    this.cutOff = []
    this.hasArrived = false
  }

  /** Takes the view's state. Returns whether it has an edit. */
  see(state: EditorState, documentOf?: (state: EditorState) => Node): boolean {
    const mark = key.getState(state)
    this.hasArrived ||= hasArrived(state, this.file)
    if (!this.hasArrived) return Boolean(syncOf(state)?.type?.length)
    const doc = mark?.closed ?? state.doc
    const isOutside = this.awaited !== undefined && mark?.change === this.awaited
    const isChanged = !doc.eq(this.doc) || (mark !== (this.mark ?? mark) && !mark?.closed)
    if (isOutside) this.awaited = undefined
    this.doc = doc
    // A state that has gone on to another file has lost the review of this one.
    if (!mark?.closed) this.toStore = documentOf && (() => documentOf(state))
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

  /** The text to store. */
  save(options?: WriteOptions): string {
    return this.file.save(this.withSelections(this.toStore?.()), options)
  }

  /** Notes the person's words. `saved` is the text to store. */
  noteEdits(saved: string): void {
    this.authorship.edited(this.toStore ? this.shown() : saved)
  }

  async catchUp({ onConflict }: OutsideOptions): Promise<void> {
    if (this.missed) await this.apply(this.missed, { onConflict })
  }

  /** Returns false if the text has to wait. */
  async bringIn(incoming: Incoming, options: OutsideOptions, onOverwrite: OnOverwrite): Promise<boolean> {
    if (!this.missed && !(await this.uncut(incoming, options))) return false
    const { missed } = this
    // A text that was made from the missed one leads past it.
    if (missed && missed.text !== incoming.base) return false
    const before = missed?.text ?? this.shown()
    this.authorship.edited(before)
    // If a view was behind, the missed text and this one stand for the document. The view's edits count at the next save.
    const inspect = (tr: Transform): void => {
      if (!missed && !tr.docChanged) return
      const removal = this.authorship.removalBy(missed ? incoming.text : this.file.save(tr.doc, QUIETLY))
      if (removal) onOverwrite({ ...removal, tr: !missed && tr instanceof Transaction ? tr : undefined })
    }
    if (!(await this.apply({ base: (missed ?? incoming).base, text: incoming.text }, options, inspect))) return false
    const after = this.shown()
    this.cut = incoming.endsEarly ? { text: incoming.text, back: { base: after, text: before } } : undefined
    incoming.take()
    this.authorship.received(missed ? incoming.text : after)
    return true
  }

  /** Puts the end back if a half-written file is whole by now. Returns false if that has to wait. */
  private async uncut({ text, isBehind }: Incoming, { onConflict }: OutsideOptions): Promise<boolean> {
    // The last character may have been cut too.
    if (!this.cut || !isBehind || !text.startsWith(this.cut.text.slice(0, -1))) return true
    this.authorship.edited(this.shown())
    if (!(await this.apply(this.cut.back, { onConflict }))) return false
    this.authorship.received(this.shown())
    this.cut = undefined
    return true
  }

  /** A block that is to be stored as it was has only a pending change, which the other writer has not seen. Theirs replaces that. */
  private overPending(onConflict: OnConflict | undefined): OnConflict {
    return (conflict) =>
      conflict.base && areAmong(trimmedLines(conflict.base), trimmedLines(this.save(QUIETLY)))
        ? conflict.theirs
        : onConflict?.(conflict)
  }

  private shown(): string {
    return this.file.save(this.withSelections(), QUIETLY)
  }

  /** In mid-stream, the document with the text back that the stream is replacing. */
  private withSelections(given = this.doc): Node {
    const streams = this.view ? [...streamsIn(this.view)] : this.cutOff
    return streams.reduce((doc, stream) => stream.withSelection(doc), given)
  }

  /** The text for another view, with what was missed. */
  private whole(onConflict: OnConflict | undefined): string {
    if (this.missed) this.merge(this.missed, onConflict)
    return this.save({ strict: false })
  }

  /** With no view. Like `apply`, it takes a change that includes what was missed. */
  private merge({ base, text }: Change, onConflict: OnConflict | undefined): Transform {
    obtain(this.lastShown, this.file, () => this.save({ strict: false }))
    const tr = this.file.receive(new Transform(this.withSelections(this.toStore?.())), text, { base, onConflict })
    this.doc = tr.doc
    this.toStore = undefined
    this.cutOff = []
    this.missed = undefined
    return tr
  }

  /** `inspect` sees the steps before a view does. */
  private async apply(change: Change, options: OutsideOptions, inspect?: (tr: Transform) => void): Promise<boolean> {
    const { view, file, missed } = this
    const { prepare, onUndoConflict } = options
    const onConflict = this.toStore ? this.overPending(options.onConflict) : options.onConflict
    const { text, base } = change
    if (!view) {
      const tr = this.merge(change, onConflict)
      inspect?.(tr)
      return true
    }
    const trial = { base, [AS_TRIAL]: true }
    this.isHolding = view.composing && disturbsComposition(view, file.receive(view.state.tr, text, trial))
    if (this.isBusy()) return false
    const tr = file.receive(view.state.tr, text, { base, onConflict, onUndoConflict })
    tr.setMeta("addToHistory", false).setMeta(key, { change })
    if (tr.docChanged) prepare?.(tr)
    inspect?.(tr)
    // If the app has put the change into the history, its undo must not take typing along.
    const isUndoStep = tr.getMeta("addToHistory") !== false
    if (tr.docChanged) {
      this.awaited = change
      view.dispatch(isUndoStep ? startUndoStep(view.state, tr) : tr)
    }
    for (let count = 0; this.awaited === change; count++) {
      if (count === MAX_POLLS) throw new MarkdownError("refused", "The editor refuses another writer's change")
      await sleep(POLL_INTERVAL)
    }
    if (isUndoStep && this.view) endUndoStep(this.view)
    if (this.missed === missed) this.missed = undefined
    return true
  }
}
