// Editors as apps really set them up.

import { defineBasicExtension } from "@prosekit/basic"
import { createEditor, definePlugin, Priority, withPriority } from "@prosekit/core"
import { Editor } from "@tiptap/core"
import Collaboration from "@tiptap/extension-collaboration"
import Typography from "@tiptap/extension-typography"
import UniqueID from "@tiptap/extension-unique-id"
import StarterKit from "@tiptap/starter-kit"
import * as Y from "yjs"
import { createMarkdown } from "../../src/index.ts"
import { LiveMarkdown, LiveMarkdownKit } from "../../src/tiptap/index.ts"
import { MORE } from "../../test/tiptap.ts"
import { yjsPeers } from "./pairs.ts"

/** It notes its losses, the text of each update, and the keys and pastes that the app hears of. */
function tiptap(extensions, options = {}, extension = LiveMarkdown, own = {}) {
  const seen = { losses: [], updates: [], keys: [], pastes: 0 }
  const editor = new Editor({
    element: document.body,
    extensions: [...extensions, extension.configure({ onLoss: ({ message }) => seen.losses.push(message), ...own })],
    onUpdate: () => seen.updates.push(editor.state.doc.textContent),
    onPaste: () => seen.pastes++,
    editorProps: { handleKeyDown: (_view, { key }) => !seen.keys.push(key) },
    ...options,
  })
  return Object.assign(editor, { seen })
}

/** The page has y-prosemirror too, so the keys of y-tiptap's plugins have numbers. */
function fullTiptap() {
  const extensions = [
    StarterKit.configure({ code: false, undoRedo: false }),
    ...MORE,
    Typography,
    UniqueID.configure({ types: ["paragraph", "heading", "details"] }),
    Collaboration.configure({ document: new Y.Doc() }),
  ]
  return tiptap(extensions, {}, LiveMarkdownKit)
}

function proseKit() {
  const losses = []
  const editor = createEditor({ extension: defineBasicExtension() })
  const markdown = createMarkdown(editor.schema, { onLoss: ({ message }) => losses.push(message) })
  editor.use(withPriority(definePlugin(markdown.plugins), Priority.highest))
  editor.mount(document.body.appendChild(document.createElement("div")))
  const getMarkdown = (options) => markdown.serialize(editor.state.doc, options)
  const commands = { setContent: (text) => editor.setContent(markdown.parse(text)) }
  return { view: editor.view, markdown, getMarkdown, commands, seen: { losses } }
}

export const APPS = {
  "full-tiptap": fullTiptap,
  prosekit: proseKit,
  peers: yjsPeers,
  /** The test makes the editor. */
  configured() {
    window.configure = ({ kit, own, withKit, ...options }) => {
      window.editor?.destroy()
      window.editor = tiptap([StarterKit.configure(kit)], options, withKit ? LiveMarkdownKit : LiveMarkdown, own)
      window.editor.view.focus()
      return window.editor
    }
    return window.configure({})
  },
}
