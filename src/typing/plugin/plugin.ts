import { InputRule, inputRules } from "prosemirror-inputrules"
import { type EditorState, Plugin } from "prosemirror-state"
import type { EditorView } from "prosemirror-view"
import { startUndoStep } from "../../host/undo-step.ts"
import { mayConvert } from "../find.ts"
import { backspace, enter } from "./keys.ts"
import type { Memory } from "./memory.ts"
import { wrapSelection } from "./selection.ts"
import { concludeForYjs, convert, flag, note, recall, stateSpec, type Typist, transactionOf } from "./state.ts"
import { leftBehind } from "./unfinished.ts"

const COMPOSITION_EVENTS = ["compositionstart", "compositionend"] as const

function wrap(typist: Typist, view: EditorView, text: string): boolean {
  const { state } = view
  const wrapping = wrapSelection(typist.setup, state, recall(typist, state), text)
  if (!wrapping) return false
  const tr = startUndoStep(state, transactionOf(view, wrapping.tr))
  view.dispatch(note(typist, tr, { wrapped: wrapping.wrapped }))
  return true
}

/** A dead key has replaced the selection by the time that it is known to be a marker, so the selection is put back. */
function wrapComposed(typist: Typist, view: EditorView, before: EditorState, text: string): boolean {
  const memory = recall(typist, before)
  if (!wrapSelection(typist.setup, before, memory, text)) return false
  const { from, to } = before.selection
  const { tr } = view.state
  if (from + text.length > tr.doc.content.size) return false
  if (!tr.replace(from, from + text.length, before.doc.slice(from, to)).doc.eq(before.doc)) return false
  tr.setSelection(before.selection.getBookmark().resolve(tr.doc))
  view.dispatch(note(typist, tr, { wrapped: memory.wrapped }))
  return wrap(typist, view, text)
}

/** Listens to the view, and tells the typist what the person does. */
export function typingPlugin(typist: Typist): Plugin<Memory> {
  // In older versions, a rule's handler is not told what was typed.
  let entered = ""
  // The expression only has to span the typed text. The matcher reads the block itself, and further back.
  const rule = new InputRule(
    /^.*$/s,
    (state, match, start, to) => {
      const from = start + match[0].length - entered.length
      const tr = state.tr.insertText(entered, from, to).scrollIntoView()
      return flag(typist, state, tr, [{ trigger: "text", from, to: tr.mapping.map(to) }])
    },
    { undoable: false },
  )
  const rules = inputRules({ rules: [rule] })

  function handleTextInput(view: EditorView, from: number, to: number, text: string): boolean {
    const { state } = view
    if (from < to && !view.composing && wrap(typist, view, text)) return true
    typist.typed.set(state, { from, text })
    // How several lines make room for the text is up to the host.
    if (to > state.doc.resolve(from).end()) return false
    if (!recall(typist, state).last && !mayConvert(typist.setup, state.doc, from, text)) return false
    entered = text
    if (!rules.props.handleTextInput?.call(rules, view, from, to, text, () => state.tr)) return false
    concludeForYjs(typist, view)
    return true
  }

  function handleKeyDown(view: EditorView, event: KeyboardEvent): boolean {
    if (event.ctrlKey || event.metaKey || event.altKey) return false
    return event.key === "Backspace" ? backspace(typist, view) : event.key === "Enter" && enter(typist, view, event)
  }

  function beforeinput(view: EditorView, event: InputEvent): boolean {
    if (!event.cancelable || !view.editable) return false
    // Android's keyboards send no key for Backspace. And a selection that spans marks is replaced with no text input.
    const isHandled =
      event.inputType === "deleteContentBackward"
        ? backspace(typist, view)
        : event.inputType === "insertText" && wrap(typist, view, event.data ?? "")
    if (isHandled) event.preventDefault()
    return isHandled
  }

  const composedOver = new WeakMap<EditorView, EditorState>()

  function afterComposition(view: EditorView, before: EditorState | undefined, text: string): void {
    if (!text || view.isDestroyed || view.composing || (before && wrapComposed(typist, view, before, text))) return
    const { state } = view
    const { empty, head } = state.selection
    if (!empty || recall(typist, state).last?.fresh) return
    const from = Math.max(0, head - text.length)
    convert(typist, view, flag(typist, state, state.tr, [{ trigger: "text", from, to: head }]))
  }

  // An earlier plugin may keep these events from our handlers, as react-prosemirror's does, so the element is listened to as well.
  const heard = new WeakSet<Event>()
  function onComposition(view: EditorView, event: CompositionEvent): void {
    if (heard.has(event)) return
    heard.add(event)
    // The committed text reaches the document only after its event.
    if (event.type === "compositionend") setTimeout(afterComposition, 0, view, composedOver.get(view), event.data)
    else composedOver.set(view, view.state)
  }

  const spec = stateSpec(typist)
  return new Plugin<Memory>({
    ...spec,
    view(view) {
      const [own, { dom }] = [spec.view?.(view), view]
      const listener = (event: CompositionEvent): void => onComposition(view, event)
      for (const type of COMPOSITION_EVENTS) dom.addEventListener(type, listener, true)
      function destroy(): void {
        for (const type of COMPOSITION_EVENTS) dom.removeEventListener(type, listener, true)
        own?.destroy?.()
      }
      return { ...own, destroy }
    },
    props: {
      handleTextInput,
      handleKeyDown,
      handleDOMEvents: {
        beforeinput,
        compositionstart: onComposition,
        compositionend: onComposition,
        blur(view) {
          const { state } = view
          const inputs = view.editable
            ? leftBehind(recall(typist, state).unfinished, state.doc, state.selection, null)
            : []
          convert(typist, view, flag(typist, state, state.tr, inputs))
        },
      },
    },
  })
}
