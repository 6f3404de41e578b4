// Backspace and Enter.

import { type Plugin, TextSelection } from "prosemirror-state"
import type { EditorView } from "prosemirror-view"
import { pluginsAfter } from "../../host/plugins.ts"
import type { Input } from "../find.ts"
import { takeBack } from "./memory.ts"
import { extentOf, mapIntact } from "./ranges.ts"
import { convert, flag, note, recall, type Typist } from "./state.ts"
import { leftBehind } from "./unfinished.ts"

/** Restores the markers of the conversion that has just been made. */
export function backspace(typist: Typist, { state, dispatch }: EditorView): boolean {
  const { last, declined } = recall(typist, state)
  const { tr } = state
  const literal = last?.fresh && takeBack(tr, last)
  if (!literal) return false
  const { lastChild, content } = tr.doc
  if (last.isTrailed && lastChild?.content.size === 0 && tr.selection.to < content.size - lastChild.nodeSize)
    tr.delete(content.size - lastChild.nodeSize, content.size)
  dispatch(note(typist, tr, { last: null, declined: [...mapIntact(declined, tr.mapping), literal] }))
  return true
}

/** Enter at the end of a pair's content finishes the pair, rather than parting it from its closer. */
function stepOverClosers(typist: Typist, view: EditorView): void {
  const { state } = view
  const { unfinished } = recall(typist, state)
  const pair = unfinished.pairs.find((markers) => markers.at(-1)?.from === state.selection.head)
  if (!pair) return
  const tr = state.tr.setSelection(TextSelection.create(state.doc, extentOf(pair).to))
  const inputs = leftBehind(unfinished, state.doc, state.selection, tr.selection)
  if (convert(typist, view, flag(typist, state, tr, inputs))) stepOverClosers(typist, view)
}

export function enter(typist: Typist, view: EditorView, event: KeyboardEvent): boolean {
  if (!view.state.selection.empty) return false
  stepOverClosers(typist, view)
  const { state } = view
  const { head } = state.selection
  const at = (trigger: Input["trigger"]): Input[] => [{ trigger, from: head, to: head }]
  if (!event.shiftKey && convert(typist, view, flag(typist, state, state.tr, at("before-enter")))) return true
  if (!flag(typist, state, state.tr, at("after-enter"))) return false

  // The host's Enter goes first, so that Backspace and undo then meet the conversion.
  const later = pluginsAfter(state, typist.key.get(state) as Plugin)
  // Left unhandled, the key would go to each of them again. ProseMirror swallows it in any case.
  if (!later.some((plugin) => plugin.props.handleKeyDown?.call(plugin, view, event))) return true
  const isIntact = (state.doc.content.findDiffStart(view.state.doc.content) ?? head) >= head
  if (isIntact) convert(typist, view, flag(typist, view.state, view.state.tr, at("after-enter")))
  return true
}
