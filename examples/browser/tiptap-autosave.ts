import { Editor } from "@tiptap/core"
import StarterKit from "@tiptap/starter-kit"
import type { Store } from "prosemirror-live-markdown"
import { Autosave, LiveMarkdown } from "prosemirror-live-markdown/tiptap"

const stores = new Map<string, Store>()
function storeOf(name: string): Store {
  const store = stores.get(name) ?? {
    read: async () => localStorage.getItem(name) ?? "",
    write: async (text, expected) =>
      (localStorage.getItem(name) ?? "") === expected && localStorage.setItem(name, text),
  }
  stores.set(name, store)
  return store
}
const status = document.body.appendChild(document.createElement("output"))

// #region autosave
const saving = Autosave.configure({ onStatus: (now) => status.replaceChildren(now) })
export const editor = new Editor({ element: document.body, extensions: [StarterKit, LiveMarkdown, saving] })

export async function openFile(name: string): Promise<void> {
  const store = storeOf(name)
  const text = await store.read() // first, since editor.commands works on the state of that moment
  editor.commands.openMarkdown(text, { store })
}
// #endregion

await openFile("notes")
