import { Slice } from "prosemirror-model"
import { Plugin } from "prosemirror-state"
import type { Internals } from "../codec.ts"
import type { Typist } from "../typing/plugin/state.ts"
import { copyText } from "./copy.ts"
import { cutPlugin } from "./cut.ts"
import { pasteSpec } from "./paste.ts"
import { copiedSlice } from "./selected.ts"
import { withoutUnsafeUrls } from "./unsafe.ts"

export interface ClipboardOptions {
  /** Read pasted and dropped plain text as Markdown. Default: true. */
  paste?: boolean
  /** Put Markdown in the clipboard's plain text. Default: true. */
  copy?: boolean
  /** A URL that is pasted over a selection links it. Default: true. */
  link?: boolean
}

export function clipboardPlugins(
  typist: Typist,
  codec: Internals,
  { paste = true, copy = true, link = true }: ClipboardOptions,
): Plugin[] {
  const { roles } = typist.setup
  const { props: pasting = {}, appendTransaction } = paste ? pasteSpec(typist, codec, link) : {}
  const plugin = new Plugin({
    appendTransaction,
    props: {
      ...pasting,
      ...(copy && {
        transformCopied: (slice, { state }) => copiedSlice(roles, state.selection, slice),
        clipboardTextSerializer: (slice, view) => copyText(roles, codec, slice, view.state.selection.$from),
      }),
      transformPasted(pasted, view, isPlain) {
        const content = withoutUnsafeUrls(roles, pasted.content)
        const slice = content === pasted.content ? pasted : Slice.maxOpen(content)
        return pasting.transformPasted?.call(this, slice, view, isPlain) ?? slice
      },
    },
  })
  return paste && copy ? [plugin, cutPlugin(roles)] : [plugin]
}
