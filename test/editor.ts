// An editor without a browser. It calls the plugins' props as ProseMirror's view does.

import { EditorState, TextSelection } from "prosemirror-state"
import { vi } from "vitest"
import { editingPlugins, schema } from "../src/schema.ts"
import { typingPlugins } from "../src/typing/index.ts"
import { blocks } from "./documents.ts"
import { readKeys } from "./keys.ts"

export function createEditor({ doc, schema: target = doc?.type.schema ?? schema, plugins, ...options } = {}) {
  const all = plugins ?? [...typingPlugins(target, options), ...editingPlugins(target)]
  const view = {
    state: EditorState.create({ schema: target, doc, plugins: all }),
    composing: false,
    dispatch(tr) {
      view.state = view.state.apply(tr)
    },
    someProp(name, call) {
      for (const { props } of view.state.plugins) if (props[name] && call(props[name])) return true
    },
    endOfTextblock(side) {
      const { $head } = view.state.selection
      return $head.parentOffset === (/backward|up|left/.test(side) ? 0 : $head.parent.content.size)
    },
    select(from, to = from) {
      view.dispatch(view.state.tr.setSelection(TextSelection.create(view.state.doc, from, to)))
      return view
    },
    type(keys) {
      for (const { kind, text } of readKeys(keys))
        (kind === "Key" ? press : kind === "Compose" ? compose : insert)(view, text)
      return view
    },
  }
  return view
}

function insert(view, text) {
  const { from, to } = view.state.selection
  const plain = () => view.state.tr.insertText(text)
  if (!view.someProp("handleTextInput", (handle) => handle(view, from, to, text, plain))) view.dispatch(plain())
}

let compositions = 0

function compose(view, text) {
  view.dispatch(view.state.tr.insertText(text).setMeta("composition", ++compositions))
  vi.useFakeTimers({ toFake: ["setTimeout"] })
  view.someProp("handleDOMEvents", (handlers) => handlers.compositionend?.(view, { data: text }))
  vi.runAllTimers()
  vi.useRealTimers()
}

function press(view, name) {
  const last = name.split("+").at(-1)
  const key = last.length === 1 ? last.toLowerCase() : last.replace(/^(Left|Right|Up|Down)$/, "Arrow$1")
  const modifier = /Mac/.test(globalThis.navigator?.platform) ? "metaKey" : "ctrlKey"
  const event = {
    key,
    keyCode: last.length === 1 ? last.charCodeAt(0) : 0,
    shiftKey: name.includes("Shift+"),
    [modifier]: name.includes("Mod+"),
  }
  if (event.shiftKey && key.length === 1) event.key = last
  if (view.someProp("handleKeyDown", (handle) => handle(view, event))) return
  const { $head, head } = view.state.selection
  if (name === "Backspace" && $head.parentOffset > 0) view.dispatch(view.state.tr.delete(head - 1, head))
  const target = {
    Left: Math.max($head.start(), head - 1),
    Right: Math.min($head.end(), head + 1),
    Home: $head.start(),
    End: $head.end(),
  }[name]
  if (target !== undefined) view.select(target)
}

/** The blocks that these keys leave in an empty editor. */
export const typed = (keys, options) => blocks(createEditor(options).type(keys).state.doc)
