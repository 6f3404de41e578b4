import { Editor } from "@tiptap/core"
import StarterKit from "@tiptap/starter-kit"
import type { Store } from "prosemirror-live-markdown"
import { Autosave, LiveMarkdown } from "prosemirror-live-markdown/tiptap"

const storeOf = (name: string): Store => ({
  read: async () => localStorage.getItem(name) ?? "",
  write: async (text) => localStorage.setItem(name, text),
})

// #region autosave
export const editor = new Editor({ element: document.body, extensions: [StarterKit, LiveMarkdown, Autosave] })

export async function openFile(name: string): Promise<void> {
  const store = storeOf(name)
  editor.commands.openMarkdown(await store.read(), { store })
}
// #endregion

await openFile("notes")
