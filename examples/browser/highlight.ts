// #region plugin
import { createHighlightPlugin, type Parser } from "prosemirror-highlight"
import { createParser } from "prosemirror-highlight/lowlight"
import type { Plugin } from "prosemirror-state"

let parser: Parser | undefined

async function load(): Promise<void> {
  const { common, createLowlight } = await import("lowlight")
  const lowlight = createLowlight(common)
  const highlight = createParser(lowlight)
  parser = (block) => (lowlight.registered(block.language ?? "") ? highlight(block) : [])
}

export const highlighting: Plugin = createHighlightPlugin({
  // The grammars load when the first block with a language is shown.
  parser: (block) => (block.language ? (parser?.(block) ?? load()) : []),
  // The bundled schema has the whole info string, as in `js title="a.js"`.
  languageExtractor: ({ attrs }) => /^[\w+#-]+/.exec(attrs.language ?? attrs.params ?? "")?.[0],
})
// #endregion
