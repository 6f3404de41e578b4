import "katex/dist/katex.min.css"
import { previews, type Renderer, renderHtml, renderWikilink } from "prosemirror-live-markdown/views"
import type { Plugin } from "prosemirror-state"
import { element } from "./dom.ts"

const renderFormula: Renderer = async (tex, { node }) => {
  const katex = await import("katex")
  const shown = element("span", {})
  const displayMode = node.isBlock || ["$$", "\\["].includes(node.attrs.opener)
  katex.render(tex, shown, { displayMode, strict: false })
  return tex.trim() && shown
}

const RENDERERS = {
  html_block: renderHtml,
  html_inline: renderHtml,
  math_inline: renderFormula,
  math_block: renderFormula,
  wikilink: renderWikilink,
}

/** `onOpen` hears of a click on a wikilink. */
export const demoPreviews = (onOpen?: (target: string) => void): Plugin => previews(RENDERERS, { onOpen })
