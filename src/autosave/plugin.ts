// Ties a loop to a view. ProseMirror destroys a plugin's view and makes it again whenever the list of plugins changes, and an
// app may make the plugin anew too. So a loop belongs to its store, and ends only if no view takes it up again at once.

import { Plugin, type PluginView } from "prosemirror-state"
import type { EditorView } from "prosemirror-view"
import { MarkdownError } from "../errors.ts"
import type { MarkdownFile } from "../file/file.ts"
import { Draft } from "./draft.ts"
import { type AutosaveOptions, Loop, type Settings } from "./loop.ts"
import { key, markField } from "./mark.ts"
import { checkStore, type Store } from "./store.ts"

export interface Target extends Settings {
  file: MarkdownFile
}

interface Session {
  loop: Loop
  /** The store that is watched, and what ends that. */
  watching?: { store: Store; stop: (() => void) | undefined } | undefined
}

/** The latest of each view, file and store. */
const sessions = new WeakMap<EditorView | MarkdownFile | Store, Session>()

/** Returns what stops listening. */
function whenHidden({ dom }: EditorView, task: () => void): () => void {
  const page: Document | undefined = dom?.ownerDocument
  const listener = ({ type }: Event): unknown => (type === "pagehide" || page?.visibilityState === "hidden") && task()
  page?.addEventListener("visibilitychange", listener)
  page?.defaultView?.addEventListener("pagehide", listener)
  return () => {
    page?.removeEventListener("visibilitychange", listener)
    page?.defaultView?.removeEventListener("pagehide", listener)
  }
}

function watch(session: Session, store: Store | undefined): void {
  const { loop, watching } = session
  watching?.stop?.()
  session.watching = store && { store, stop: store.watch?.(() => loop.draft.view && loop.changed()) }
}

function connect(view: EditorView, target: Target): PluginView {
  const { file, store } = target
  const left = [view, file, store].flatMap((owner) => sessions.get(owner) ?? []).filter(({ loop }) => !loop.draft.view)
  const earlier =
    left.find(({ loop }) => loop.draft.file === file) ?? left.find(({ loop }) => loop.settings.store === store)
  const session = earlier ?? { loop: new Loop(new Draft(file), target) }
  const { loop } = session
  const { draft } = loop
  for (const owner of [view, file, store]) sessions.set(owner, session)
  if (draft.file === file) loop.settings = target
  else loop.reopen(file, target)
  draft.enter(view, target)

  const wasWatching = session.watching?.store === store
  if (!wasWatching) watch(session, store)
  // The store may have changed while nobody watched it. The view takes no transaction while it is being made.
  if (draft.missed || (!wasWatching && (store.watch || earlier))) queueMicrotask(() => draft.view && loop.entered())
  const stopListening = whenHidden(view, () => loop.leaving())

  function update(): void {
    if (draft.see(view.state, target.documentOf)) loop.edited()
  }
  async function end(): Promise<void> {
    if (!draft.view) {
      watch(session, undefined)
      await loop.finish()
    }
    stopListening()
  }
  update()
  return {
    update,
    destroy() {
      draft.leave()
      queueMicrotask(end)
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
