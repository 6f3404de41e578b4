import { Slice } from "prosemirror-model"
import { Plugin } from "prosemirror-state"
import type { Internals } from "../codec.ts"
import type { Typist } from "../typing/plugin/state.ts"
import { copyText } from "./copy.ts"
import { withFootnotes } from "./footnotes.ts"
import { pasteSpec } from "./paste.ts"
import { withoutUnsafeUrls } from "./unsafe.ts"

export interface ClipboardOptions {
  /** Read pasted and dropped plain text as Markdown. Default: true. */
  paste?: boolean
  /** Put Markdown in the clipboard's plain text. Default: true. */
  copy?: boolean
  /** A URL that is pasted over a selection links it. Default: true. */
  link?: boolean
}

export function clipboardPlugin(
  typist: Typist,
  codec: Internals,
  { paste = true, copy = true, link = true }: ClipboardOptions,
): Plugin {
  const { roles } = typist.setup
  const { props: pasting = {}, appendTransaction } = paste ? pasteSpec(typist, codec, link) : {}
  return new Plugin({
    appendTransaction,
    props: {
      ...pasting,
      ...(copy && {
        transformCopied: (slice, view) => withFootnotes(roles, slice, view.state.doc),
        clipboardTextSerializer: (slice, view) => copyText(roles, codec, slice, view.state.selection.$from),
      }),
      transformPasted(pasted, view, isPlain) {
        const content = withoutUnsafeUrls(roles, pasted.content)
        const slice = content === pasted.content ? pasted : Slice.maxOpen(content)
        return pasting.transformPasted?.call(this, slice, view, isPlain) ?? slice
      },
    },
  })
}
