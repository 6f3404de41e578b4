import type { Plugin } from "prosemirror-state"
import { type ClipboardOptions, clipboardPlugins } from "./clipboard/plugin.ts"
import { type Codec, combine, internalsOf } from "./codec.ts"
import { undoPlugin } from "./file/undo/plugin.ts"
import { caretAfterFrontMatter, frontMatterTypes } from "./host/front-matter.ts"
import { nodeMarksPlugin } from "./host/yjs-marks.ts"
import { codecPlugin } from "./insert/editor-codec.ts"
import { renamingPlugin } from "./insert/renaming.ts"
import { inPlacePlugin } from "./typing/custom/in-place.ts"
import { setupWithSyntax } from "./typing/custom/setup.ts"
import { typingPlugin } from "./typing/plugin/plugin.ts"
import { createTypist } from "./typing/plugin/state.ts"
import type { TypingOptions } from "./typing/setup.ts"

export interface PluginOptions extends Pick<TypingOptions, "policy" | "rules" | "findLinks"> {
  clipboard?: ClipboardOptions | false
}

/** Typing, the clipboard, renaming footnotes, and undo past an outside change. They go before the host's keymaps. */
export function markdownPlugins(codec: Codec, given: PluginOptions = {}): Plugin[] {
  const internals = internalsOf(codec)
  const { roles, table, defaults, shape, recent } = internals
  const options = combine<PluginOptions>(defaults, given)
  const typist = createTypist(setupWithSyntax(roles, table, options))
  const clipboard = options.clipboard === false ? { paste: false, copy: false } : (options.clipboard ?? {})
  const inPlace = table.raws.length + table.containers.length > 0 ? [inPlacePlugin(roles, table)] : []
  const nodeMarks = nodeMarksPlugin(roles.schema, () => recent.all().map(({ doc }) => shape.hosted(doc)))
  const caret = caretAfterFrontMatter(frontMatterTypes(roles, table.rawBlocks))
  return [
    typingPlugin(typist),
    ...clipboardPlugins(typist, internals, clipboard),
    ...inPlace,
    nodeMarks,
    caret,
    undoPlugin(),
    renamingPlugin(internals),
    codecPlugin(internals),
  ]
}
