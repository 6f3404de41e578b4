// #region extension
import { Extension } from "@tiptap/core"
import { previews, renderHtml, sourceField, tableMenu } from "prosemirror-live-markdown/views"

export const Views: Extension = Extension.create({
  name: "views",
  addProseMirrorPlugins() {
    const { markdown } = this.editor.storage.liveMarkdown
    return [sourceField(markdown), previews({ html_block: renderHtml, html_inline: renderHtml }), tableMenu()]
  },
})
// #endregion
