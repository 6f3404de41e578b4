import "katex/dist/katex.min.css"
import { previews, type Renderer, renderHtml } from "prosemirror-live-markdown/views"
import type { Plugin } from "prosemirror-state"
import { element } from "./dom.ts"

const renderFormula: Renderer = async (tex, { node }) => {
  const katex = await import("katex")
  const shown = element("span", {})
  const displayMode = node.isBlock || ["$$", "\\["].includes(node.attrs.opener)
  katex.render(tex, shown, { displayMode, strict: false })
  return tex.trim() && shown
}

export const demoPreviews: Plugin = previews({
  html_block: renderHtml,
  html_inline: renderHtml,
  math_inline: renderFormula,
  math_block: renderFormula,
})
