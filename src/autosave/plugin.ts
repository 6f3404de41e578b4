// Ties a loop to a view. ProseMirror destroys a plugin's view and makes it again whenever the list of plugins changes, and an
// app may make the plugin anew too. So a loop belongs to its file, and ends only if no view takes it up again at once.

import { Plugin, type PluginView } from "prosemirror-state"
import type { EditorView } from "prosemirror-view"
import { MarkdownError } from "../errors.ts"
import type { MarkdownFile } from "../file/file.ts"
import { Draft, key, markField } from "./draft.ts"
import { type AutosaveOptions, Loop, type Settings } from "./loop.ts"
import { checkStore, type Store } from "./store.ts"

export interface Target extends Settings {
  file: MarkdownFile
}

interface Session {
  loop: Loop
  /** The store that is watched, and what ends all listening. */
  listening?: { store: Store; stop(): void } | undefined
}

/** The latest of each view, file and store. */
const sessions = new WeakMap<EditorView | MarkdownFile | Store, Session>()

/** A loop knows which of the store's texts its document has. A view that starts again from the opened document has none. */
function sessionFor({ state: { doc } }: EditorView, target: Target, earlier: Session[]): Session {
  const { file } = target
  const last = earlier.find(
    ({ loop: { draft } }) => draft.file === file && !draft.view && (doc.eq(draft.doc) || !doc.eq(file.doc)),
  )
  if (last && last.loop.draft.lastShown === undefined) return last
  const stored = last?.loop.status === "saved" ? last.loop.draft.lastShown : undefined
  return { loop: new Loop(new Draft(file), target, stored ?? file.text) }
}

function listen(loop: Loop, store: Store): Session["listening"] {
  const events = new AbortController()
  const { signal } = events
  const unwatch = store.watch?.(() => signal.aborted || loop.changed())
  const { document } = globalThis
  document?.addEventListener("visibilitychange", () => document.visibilityState === "hidden" && loop.leaving(), {
    signal,
  })
  globalThis.addEventListener?.("pagehide", () => loop.leaving(), { signal })
  return {
    store,
    stop() {
      events.abort()
      unwatch?.()
    },
  }
}

function connect(view: EditorView, target: Target): PluginView {
  const { file, store } = target
  const earlier = [view, file, store].flatMap((owner) => sessions.get(owner) ?? [])
  const session = sessionFor(view, target, earlier)
  const { loop } = session
  for (const owner of [view, file, store]) sessions.set(owner, session)
  loop.draft.view = view
  loop.settings = target

  if (session.listening?.store !== store) {
    session.listening?.stop()
    session.listening = listen(loop, store)
    // The store may have changed while nobody watched it, also by the last write of an earlier view.
    const other = earlier.find(
      (one) => one !== session && (one.loop.draft.file === file || one.loop.settings.store === store),
    )?.loop
    if (store.watch || other) loop.changed(Promise.resolve().then(() => other?.idle))
  }

  function update(): void {
    if (loop.draft.see(view.state)) loop.edited()
  }
  update()
  return {
    update,
    destroy() {
      loop.draft.leave()
      queueMicrotask(() => {
        if (loop.draft.view) return
        session.listening?.stop()
        session.listening = undefined
        loop.leaving()
      })
    },
  }
}

/** `targetOf` is asked each time that the plugin's view is made. */
export const autosavePlugin = (targetOf: () => Target | undefined): Plugin =>
  new Plugin({
    key,
    state: markField,
    view(view) {
      const target = targetOf()
      if (!target) sessions.delete(view)
      return target ? connect(view, target) : {}
    },
  })

/** Saves the document to a store, and merges what others write there. `file` was opened from the store's text. */
export function autosave(file: MarkdownFile, store: Store, options: AutosaveOptions = {}): Plugin {
  if (typeof file?.text !== "string") throw new MarkdownError("argument", "An autosave needs the file that open gives")
  checkStore(store)
  return autosavePlugin(() => ({ ...options, file, store }))
}

/** Resolves once the view's document is stored, and rejects if it could not be. */
export async function saveNow(view: EditorView): Promise<void> {
  const session = view?.state && key.get(view.state) && sessions.get(view)
  if (!session) throw new MarkdownError("argument", "saveNow needs a view that has an autosave with a store")
  await session.loop.saveNow()
}
