import { Editor } from "@tiptap/core"
import Image from "@tiptap/extension-image"
import { TaskItem, TaskList } from "@tiptap/extension-list"
import { TableKit } from "@tiptap/extension-table"
import StarterKit from "@tiptap/starter-kit"
import { obsidian } from "prosemirror-live-markdown/dialects"
import { LiveMarkdownKit } from "prosemirror-live-markdown/tiptap"

// #region kit
const extensions = [
  StarterKit.configure({ code: false }),
  Image.configure({ inline: true }),
  TableKit,
  TaskList,
  TaskItem.configure({ nested: true }),
  LiveMarkdownKit.configure(obsidian),
]
// #endregion

export const editor = new Editor({ element: document.body, extensions, content: "# Notes", contentType: "markdown" })
