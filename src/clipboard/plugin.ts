import { closeHistory } from "prosemirror-history"
import { type Node, Slice } from "prosemirror-model"
import { type EditorState, Plugin, type Transaction } from "prosemirror-state"
import type { EditorProps } from "prosemirror-view"
import { MarkdownError } from "../errors.ts"
import type { Roles } from "../schema/roles.ts"
import { closeYjsHistory } from "../typing/origin.ts"
import { copyText } from "./copy.ts"
import { flavourOf } from "./html.ts"
import { pasteCode, pasteMarkdown, pasteUrl, withoutUnsafeUrls } from "./paste.ts"

export interface ClipboardOptions {
  /** Read pasted plain text as Markdown. Default: true. */
  paste?: boolean
  /** Put Markdown in the clipboard's plain text. Default: true. */
  copy?: boolean
}

export interface Codec {
  parse(text: string): Node
  serialize(doc: Node): string
}

export function clipboardPlugin(roles: Roles, codec: Codec, { paste = true, copy = true }: ClipboardOptions): Plugin {
  function pasted(state: EditorState, data: DataTransfer): Transaction | null {
    const { $from } = state.selection
    const text = data.getData("text/plain")
    const inCode = $from.parent.type.spec.code || roles.marks.code?.isInSet(state.storedMarks ?? $from.marks())
    if (!text || inCode) return null
    const link = pasteUrl(roles, state, text)
    const flavour = flavourOf(data)
    if (link || flavour.kind === "rich") return link
    if (flavour.kind === "code") return pasteCode(roles, state, text, flavour.language)
    try {
      return pasteMarkdown(roles, state, text, codec.parse(text))
    } catch (error) {
      // Text that is past a limit is pasted as it is.
      if (error instanceof MarkdownError) return null
      throw error
    }
  }

  // A paste event does not say whether Shift is held. Shift+Insert is an ordinary paste.
  let wantsPlainText = false
  const noteShift = (_view: unknown, { shiftKey, key }: KeyboardEvent): void => {
    wantsPlainText = shiftKey && key !== "Insert"
  }
  const pasteProps: EditorProps = {
    handleDOMEvents: {
      keydown: noteShift,
      keyup: noteShift,
      blur() {
        wantsPlainText = false
      },
    },
    handlePaste(view, { clipboardData }) {
      const tr = clipboardData && !wantsPlainText && pasted(view.state, clipboardData)
      if (!tr) return false
      closeYjsHistory(view.state)
      view.dispatch(closeHistory(tr).scrollIntoView().setMeta("paste", true).setMeta("uiEvent", "paste"))
      return true
    },
  }

  return new Plugin({
    props: {
      ...(paste && pasteProps),
      ...(copy && { clipboardTextSerializer: (slice) => copyText(roles, slice, codec.serialize) }),
      transformPasted(slice) {
        const content = withoutUnsafeUrls(roles, slice.content)
        return content === slice.content ? slice : Slice.maxOpen(content)
      },
    },
  })
}
