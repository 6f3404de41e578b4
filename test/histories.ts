// An editor with an open file and an undo history, without a browser.

import { closeHistory, history, redo, undo } from "prosemirror-history"
import { EditorState } from "prosemirror-state"
import { tableEditing } from "prosemirror-tables"
import * as yProseMirror from "y-prosemirror"
import * as Y from "yjs"
import { closeYjsHistory } from "../src/host/yjs.ts"
import { markdown } from "./documents.ts"

export const HISTORIES = {
  "prosemirror-history": () => ({ plugins: [history()], undo, redo }),
  Yjs(doc) {
    const shared = yProseMirror.prosemirrorToYXmlFragment(doc, new Y.Doc().getXmlFragment())
    const plugins = [yProseMirror.ySyncPlugin(shared), yProseMirror.yUndoPlugin()]
    return { plugins, undo: yProseMirror.undoCommand, redo: yProseMirror.redoCommand }
  },
}

function createView(state) {
  const views = []
  const view = {
    state,
    hasFocus: () => false,
    dispatch(tr) {
      const before = view.state
      view.state = before.apply(tr)
      for (const own of views) own?.update?.(view, before)
    },
  }
  for (const { spec } of state.plugins) if (!spec.props?.handleKeyDown) views.push(spec.view?.(view))
  // As a click would. y-prosemirror ignores a document that is emptied by the very first transaction.
  view.dispatch(view.state.tr)
  return view
}

export function openWithHistory(text, createHistory) {
  const file = markdown.open(text)
  const { plugins, undo, redo } = createHistory(file.doc)
  const view = createView(
    EditorState.create({ doc: file.doc, plugins: [...markdown.plugins, ...plugins, tableEditing()] }),
  )
  const run = (command) => command(view.state) && (command(view.state, view.dispatch) || true)
  let base = text
  return {
    view,
    file,
    /** Changes the document into a text, as one event. */
    edit(next) {
      closeYjsHistory(view.state)
      view.dispatch(closeHistory(markdown.update(view.state.tr, next)))
    },
    save() {
      base = file.save(view.state.doc)
      return base
    },
    /** The other writer starts from the last text that was saved or received. */
    receive(next, options) {
      view.dispatch(file.receive(view.state.tr, next, { base, ...options }).setMeta("addToHistory", false))
      base = next
    },
    undo: () => run(undo),
    redo: () => run(redo),
  }
}
