import { Editor } from "@tiptap/core"
import StarterKit from "@tiptap/starter-kit"
import { LiveMarkdown } from "prosemirror-live-markdown/tiptap"

export const editor = new Editor({
  element: document.body,
  extensions: [StarterKit, LiveMarkdown],
  content: "# Notes",
  onUpdate: ({ editor }) => localStorage.setItem("notes", editor.getMarkdown()),
})
