// An editor without a browser. It calls the plugins' props as ProseMirror's view does.

import { Slice } from "prosemirror-model"
import { EditorState, Selection, TextSelection } from "prosemirror-state"
import { vi } from "vitest"
import { createMarkdown } from "../src/index.ts"
import { editingPlugins, schema } from "../src/schema/index.ts"
import { typingPlugins } from "../src/typing/index.ts"
import { stateAtCarets } from "./carets.ts"
import { blocks } from "./documents.ts"
import { readKeys } from "./keys.ts"

export function createEditor({ doc, schema: target = doc?.type.schema ?? schema, plugins, ...options } = {}) {
  const all = plugins ?? [...typingPlugins(target, options), ...editingPlugins(target)]
  const view = {
    state: EditorState.create({ schema: target, doc, plugins: all }),
    composing: false,
    editable: true,
    /** Plain text only. */
    clipboard: "",
    dispatch(tr) {
      view.state = view.state.apply(tr)
    },
    someProp(name, call) {
      for (const { props } of view.state.plugins) {
        const result = props[name] && call(props[name])
        if (result) return result
      }
    },
    nodeDOM: () => null,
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

/** The README's editor, on Markdown with its carets marked. `save` gives the Markdown less the last line end. */
export function openEditor(source = "", { schema: target = schema, clipboard = "", more = [], ...options } = {}) {
  const markdown = createMarkdown(target, { onLoss() {}, ...options })
  const plugins = [...markdown.plugins, ...more, ...editingPlugins(target)]
  const view = createEditor({ schema: target, plugins })
  const save = () => markdown.serialize(view.state.doc).replace(/\n$/, "")
  return Object.assign(view, { state: stateAtCarets(markdown.parse(source), plugins), clipboard, save })
}

export const fire = (view, type, event = {}) =>
  view.someProp("handleDOMEvents", (handlers) => handlers[type]?.(view, event))

function insert(view, text) {
  const { from, to } = view.state.selection
  const plain = () => view.state.tr.insertText(text)
  if (!view.someProp("handleTextInput", (handle) => handle(view, from, to, text, plain))) view.dispatch(plain())
}

let compositions = 0

function compose(view, text) {
  fire(view, "compositionstart", { type: "compositionstart" })
  const { from, to } = view.state.selection
  view.composing = true
  view.someProp("handleTextInput", (handle) => handle(view, from, to, text))
  view.dispatch(view.state.tr.insertText(text).setMeta("composition", ++compositions))
  view.composing = false
  vi.useFakeTimers({ toFake: ["setTimeout"] })
  fire(view, "compositionend", { type: "compositionend", data: text })
  vi.runAllTimers()
  vi.useRealTimers()
}

function paste(view) {
  const { $from } = view.state.selection
  const event = { clipboardData: { getData: (type) => (type === "text/plain" ? view.clipboard : "") } }
  let text = view.clipboard
  view.someProp("transformPastedText", (transform) => {
    text = transform(text, false, view)
  })
  if ($from.parent.type.spec.code) return view.dispatch(view.state.tr.insertText(text))
  const parsed = view.someProp("clipboardTextParser", (parse) => parse(text, $from, false, view))
  let slice = Slice.maxOpen(parsed.content, false)
  view.someProp("transformPasted", (transform) => {
    slice = transform(slice, view, false)
  })
  if (view.someProp("handlePaste", (handle) => handle(view, event, slice))) return
  const { tr } = view.state
  const isOneNode = slice.openStart + slice.openEnd === 0 && slice.content.childCount === 1
  view.dispatch(isOneNode ? tr.replaceSelectionWith(slice.content.firstChild, false) : tr.replaceSelection(slice))
}

function copy(view) {
  const selected = view.state.selection.content()
  const slice = view.someProp("transformCopied", (transform) => transform(selected, view)) ?? selected
  view.clipboard = view.someProp("clipboardTextSerializer", (write) => write(slice, view))
}

function move(view, name) {
  const { doc, selection, tr } = view.state
  const { $head, anchor, from, to, empty } = selection
  const step = (direction, next) =>
    !empty && !name.includes("Shift")
      ? Selection.near(doc.resolve(direction < 0 ? from : to), direction).head
      : next
        ? $head.pos + direction * [...(next.text ?? "a")].at(Math.min(direction, 0)).length
        : Selection.findFrom(doc.resolve(direction < 0 ? $head.before() : $head.after()), direction, true)?.head
  if (!$head.parent.inlineContent) return view.dispatch(tr.setSelection(Selection.near($head)))
  const target = {
    Left: () => step(-1, $head.nodeBefore),
    Right: () => step(1, $head.nodeAfter),
    Home: () => $head.start(),
    End: () => $head.end(),
  }[name.replace("Shift+", "")]?.()
  if (target !== undefined) view.select(name.includes("Shift") ? anchor : target, target)
}

function erase(view) {
  const { $head, head } = view.state.selection
  const size = [...($head.nodeBefore?.text ?? "a")].at(-1).length
  if ($head.parentOffset > 0) view.dispatch(view.state.tr.delete(head - size, head))
}

/** What the browser does with a key that no plugin takes. */
const DEFAULTS = {
  Backspace: erase,
  Blur: (view) => fire(view, "blur"),
  "Mod+C": copy,
  "Mod+V": paste,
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
  if (!view.someProp("handleKeyDown", (handle) => handle(view, event))) (DEFAULTS[name] ?? move)(view, name)
}

/** The blocks that these keys leave in an empty editor. */
export const typed = (keys, options) => blocks(createEditor(options).type(keys).state.doc)
