import { Editor } from "@tiptap/core"
import StarterKit from "@tiptap/starter-kit"
import { Alert, LiveMarkdownKit } from "prosemirror-live-markdown/tiptap"

// #region extend
const Aside = Alert.extend({
  addNodeView() {
    return ({ node }) => {
      const dom = Object.assign(document.createElement("aside"), { className: node.attrs.kind })
      return { dom, contentDOM: dom }
    }
  },
})
const extensions = [StarterKit.configure({ code: false }), LiveMarkdownKit.configure({ without: ["alert"] }), Aside]
// #endregion

export const editor = new Editor({ element: document.body, extensions, content: "Water daily" })

const button = Object.assign(document.createElement("button"), { textContent: "Tip" })
document.body.prepend(button)

// #region button
button.onclick = () => editor.chain().focus().toggleContainer("tip").run()
editor.on("transaction", () => {
  button.disabled = !editor.can().toggleContainer("tip")
})
// #endregion
