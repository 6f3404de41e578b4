import { type Editor, Extension } from "@tiptap/core"
import type { AutosaveOptions } from "../autosave/loop.ts"
import { autosavePlugin, type Target } from "../autosave/plugin.ts"
import { type OnStatus, type SaveStatus, tell } from "../autosave/status.ts"
import { checkStore, type Store } from "../autosave/store.ts"
import { MarkdownError } from "../errors.ts"
import type { MarkdownFile } from "../file/file.ts"
import { obtain } from "../memo.ts"
import { type Opening, openingOf } from "./open.ts"

export interface AutosaveExtensionOptions extends AutosaveOptions {
  /** The store of the editor's `content`. `openMarkdown` takes that of each later file. */
  store?: Store
}

/** `setContent` is an edit, but it gives the editor another `file`, whose spelling the saves have from then on. */
function fileOf(editor: Editor, opening: Opening): MarkdownFile {
  const { liveMarkdown } = editor.storage
  const current = (): MarkdownFile => opening.lastFile ?? liveMarkdown.file
  const { text, doc } = current()
  return { text, doc, save: (...args) => current().save(...args), receive: (...args) => current().receive(...args) }
}

const WORST_FIRST: SaveStatus[] = ["failed", "saving", "unsaved"]

/** An earlier file may still be on its way to its store, so the app hears of the worst status among an editor's files. */
function combined(onStatus: OnStatus | undefined): (store: Store) => OnStatus {
  const statuses = new Map<Store, SaveStatus>()
  const worst = (): SaveStatus => WORST_FIRST.find((one) => [...statuses.values()].includes(one)) ?? "saved"
  const listeners = new WeakMap<Store, OnStatus>()
  const listenerOf =
    (store: Store): OnStatus =>
    (status, error) => {
      const before = worst()
      if (status === "saved") statuses.delete(store)
      else statuses.set(store, status)
      if (status === "failed") tell(onStatus, status, error)
      else if (worst() !== before) tell(onStatus, worst())
    }
  return (store) => obtain(listeners, store, listenerOf)
}

const targets = new WeakMap<Opening, Target>()

/** Saves the document to a store, and merges what others write there. */
export const Autosave: Extension<AutosaveExtensionOptions> = Extension.create<AutosaveExtensionOptions>({
  name: "markdownAutosave",
  addProseMirrorPlugins() {
    const { editor, options } = this
    if (!editor.storage.liveMarkdown) throw new MarkdownError("argument", "Autosave needs the extension LiveMarkdown")
    if (options.store) checkStore(options.store)
    const statusOf = combined(options.onStatus)
    function targetOf(): Target | undefined {
      const opening = openingOf(editor, options.store)
      const { store } = opening
      const create = (own: Store): Target => ({
        ...options,
        store: own,
        file: fileOf(editor, opening),
        onStatus: statusOf(own),
      })
      return store && obtain(targets, opening, () => create(store))
    }
    return [autosavePlugin(targetOf)]
  },
})
