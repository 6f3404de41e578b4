// The loop between a draft and its store. An event only notes that a read or a write is wanted, and one turn at a time does it:
//
// 1. If the store may have changed, its text is read and merged into the draft.
// 2. If a save is due and differs from the store's text, it is written. A refusal leads back to step 1.
//
// After a failure, both steps are tried again, with ever longer pauses.

import type { Node } from "prosemirror-model"
import type { EditorState } from "prosemirror-state"
import type { MarkdownFile } from "../file/file.ts"
import { type Draft, type OutsideOptions, POLL_INTERVAL } from "./draft.ts"
import { type OnOverwrite, type Overwrite, tellOfOverwrite } from "./overwrite.ts"
import { type OnStatus, type SaveStatus, tell } from "./status.ts"
import { type Store, type Stored, trackStore } from "./store.ts"

export interface AutosaveOptions extends OutsideOptions {
  /** How long after the last edit the document is saved, in milliseconds. Default: 1,000. */
  delay?: number
  /** The document to store for a state. Give `originalOf` to store none of a review's pending changes. */
  documentOf?(state: EditorState): Node
  /** Hears of each change of the status, which is `"saved"` at first, and of each failure. */
  onStatus?: OnStatus
  /** Hears of each outside change that removes what the person wrote. With no guard, its writer may never have seen that. */
  onOverwrite?: OnOverwrite
}

export interface Settings extends AutosaveOptions {
  store: Store
}

/** In milliseconds. Steady typing is saved after `MAX_DELAY`. */
const DELAY = 1000
const MAX_DELAY = 3000
const FIRST_RETRY = 1000
const MAX_RETRY = 30_000

/** A store that reports a change during each read is written to after this many. */
const MAX_READS = 3

type TimerName = "delay" | "maxDelay" | "retry" | "poll"

/** How soon a save is wanted. Once the page or the view goes, it does not wait for a stream. */
const Urgency = { none: 0, later: 1, due: 2, leaving: 3 } as const

/** The loops whose view has gone before its edits were stored. Nobody sees those edits, so a reload would lose them unnoticed. */
const owing = new Set<Loop>()

/** Stores often share a server. If one file has been read or written, the others need not wait for their next try. */
function retryOwing(): void {
  for (const loop of owing) loop.leaving()
}

export class Loop {
  readonly draft: Draft
  settings: Settings
  private readonly stored: Stored
  private readonly timers = new Map<TimerName, ReturnType<typeof setTimeout>>()
  private readonly waiters = new Set<{ resolve(): void; reject?(error: unknown): void }>()
  /** Those of the store's earlier files that have not heard of `"saved"` yet. */
  private readonly listeners = new Set<OnStatus | undefined>()
  private status: SaveStatus = "saved"
  private urgency: number = Urgency.none
  /** Whether the store may have another text than we believe. */
  private isStale = false
  /** The draft's file has a text that is new to us. It is likely the store's latest, so catching up would only take it back. */
  private readsFirst = false
  private isRunning = false
  private catchingUp: Promise<void> | undefined
  private failures = 0

  constructor(draft: Draft, settings: Settings) {
    this.draft = draft
    this.settings = settings
    this.stored = trackStore(draft.file.text)
    retryOwing()
  }

  /** The store has been opened again, as another file. That one gets the edits and the status. */
  reopen(file: MarkdownFile, settings: Settings): void {
    if (this.status !== "saved") this.listeners.add(this.settings.onStatus)
    this.settings = settings
    this.draft.turnTo(file, settings)
    this.readsFirst = this.draft.missed?.text === this.stored.text() && !this.stored.hasHad(file.text)
    if (this.status === "saved") return
    this.status = "saved"
    this.report("saving")
    queueMicrotask(() => this.leaving())
  }

  /** A view has come. What it has missed does not wait for a slow write, or the person would type it again. */
  entered(): void {
    if (this.isRunning && this.draft.missed && !this.readsFirst) this.catchUp().catch((error) => this.fail(error))
    this.changed()
  }

  edited(): void {
    const { delay = DELAY } = this.settings
    this.want(Urgency.later)
    if (this.timers.has("retry")) return
    this.runAfter("delay", delay)
    if (!this.timers.has("maxDelay")) this.runAfter("maxDelay", Math.max(delay, MAX_DELAY))
    if (this.status === "saved") this.report("unsaved")
  }

  /** The store's text may have changed. */
  changed(): void {
    this.isStale = true
    this.run()
  }

  leaving(): void {
    if (this.urgency !== Urgency.none) this.want(Urgency.leaving)
    this.run()
  }

  /** Stores what a view has left, however many tries that takes. */
  async finish(): Promise<void> {
    owing.add(this)
    await new Promise<void>((resolve) => {
      this.waiters.add({ resolve })
      this.want(Urgency.leaving)
      this.run()
    })
    owing.delete(this)
  }

  saveNow(): Promise<void> {
    return new Promise((resolve, reject) => {
      this.waiters.add({ resolve, reject })
      // With no guard, another writer may have taken saved words out.
      this.isStale ||= !this.settings.store.guarded
      this.want(Urgency.due)
      this.run()
    })
  }

  private want(urgency: number): void {
    this.urgency = Math.max(this.urgency, urgency)
  }

  private stop(...names: TimerName[]): void {
    for (const name of names) {
      clearTimeout(this.timers.get(name))
      this.timers.delete(name)
    }
  }

  private runAfter(name: TimerName, time: number): void {
    this.stop(name)
    const start = (): void => {
      this.stop(name)
      if (name !== "poll" && this.urgency !== Urgency.none) this.want(Urgency.due)
      this.run()
    }
    this.timers.set(name, setTimeout(start, time))
  }

  private report(...args: Parameters<OnStatus>): void {
    if (args[0] === this.status && args[0] !== "failed") return
    this.status = args[0]
    const listeners = new Set([...this.listeners, this.settings.onStatus])
    if (this.status === "saved") this.listeners.clear()
    for (const listener of listeners) tell(listener, ...args)
  }

  private waitsForStream(): boolean {
    return this.draft.isStreaming() && this.urgency < Urgency.leaving
  }

  /** The first read or write starts at once, since a page that is closing runs no later task. */
  private async run(): Promise<void> {
    if (this.isRunning) return
    this.isRunning = true
    try {
      while (this.isStale || this.draft.missed || this.urgency >= Urgency.due) {
        if (this.waitsForStream() || this.draft.isBusy()) return this.runAfter("poll", POLL_INTERVAL)
        const { missed } = this.draft
        if (missed && !this.readsFirst) await this.catchUp()
        else if (await (!missed && this.urgency >= Urgency.due ? this.save() : this.read())) this.succeed()
      }
    } catch (error) {
      this.fail(error)
    } finally {
      this.isRunning = false
    }
  }

  private catchUp(): Promise<void> {
    this.catchingUp ??= this.draft.catchUp(this.settings).finally(() => {
      this.catchingUp = undefined
    })
    return this.catchingUp
  }

  private async save(): Promise<boolean> {
    if (this.isStale || !this.settings.store.guarded) {
      const differs = this.draft.save() !== this.stored.text()
      // With nothing to write, only a view has a use for the store's text, unless a failed write may have changed that.
      this.isStale = differs || this.stored.isInDoubt() || (this.isStale && this.draft.view !== undefined)
      if (differs) this.report("saving")
    }
    for (let reads = 0; this.isStale && reads < MAX_READS; reads++) if (!(await this.read())) return false
    return !this.waitsForStream() && !this.draft.missed && this.write()
  }

  /** Returns false if another writer's text has to wait. It is then read anew. */
  private async read(): Promise<boolean> {
    const { draft, stored } = this
    const before = stored.text()
    this.isStale = false
    // While a text is held back, the store lacks some of the document.
    const incoming = await stored.read(this.settings.store, () => this.status === "saved" && this.report("unsaved"))
    this.readsFirst = false
    const { onOverwrite, store } = this.settings
    const report = (overwrite: Overwrite): void => tellOfOverwrite(onOverwrite, overwrite, !store.guarded)
    if (incoming && (this.waitsForStream() || !(await draft.bringIn(incoming, this.settings, report)))) {
      this.isStale = true
      return false
    }
    if (stored.text() === before) return true
    // What has failed may work with this text.
    this.stop("retry")
    if (this.urgency !== Urgency.none || draft.save() !== stored.text()) this.edited()
    return true
  }

  /** Returns false if the store has refused. */
  private async write(): Promise<boolean> {
    const { draft, stored, urgency } = this
    const [text, isWhole] = [draft.save(), !draft.isStreaming()]
    draft.noteEdits(text)
    const served = isWhole ? [...this.waiters] : []
    this.urgency = isWhole ? Urgency.none : Urgency.due
    this.stop("delay", "maxDelay", "retry")
    const differs = text !== stored.text()
    let isStored = !differs
    try {
      if (differs) this.report("saving")
      isStored ||= await stored.write(this.settings.store, text)
    } finally {
      if (!isStored) this.want(urgency)
      this.isStale ||= !isStored
    }
    for (const waiter of isStored ? served : []) if (this.waiters.delete(waiter)) waiter.resolve()
    if (differs && isStored) retryOwing()
    return isStored
  }

  private succeed(): void {
    const isSaved = this.urgency === Urgency.none
    // A read that works says nothing of the write that has failed.
    if (!isSaved && this.timers.has("retry")) return
    this.failures = 0
    this.stop("retry")
    this.report(isSaved ? "saved" : "unsaved")
  }

  private fail(error: unknown): void {
    this.urgency = Math.min(this.urgency, Urgency.later)
    this.isStale = true
    this.stop("delay", "maxDelay", "poll")
    this.runAfter("retry", Math.min(MAX_RETRY, FIRST_RETRY * 2 ** this.failures++))
    for (const waiter of this.waiters) if (waiter.reject && this.waiters.delete(waiter)) waiter.reject(error)
    this.report("failed", error)
  }
}
