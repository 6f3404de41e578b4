// Two editors on one document. Changes travel only when `sync` is called, so that tests can make them concurrent.

import { collab, getVersion, receiveTransaction, sendableSteps } from "prosemirror-collab"
import { keymap } from "prosemirror-keymap"
import { EditorState } from "prosemirror-state"
import { EditorView } from "prosemirror-view"
import { undoCommand, ySyncPlugin, yUndoPlugin } from "y-prosemirror"
import * as Y from "yjs"
import { createMarkdown } from "../../src/index.ts"
import { editingPlugins, schema } from "../../src/schema/index.ts"
import { review } from "../../src/views/index.ts"

const markdown = createMarkdown(schema)

const open = (plugins) =>
  new EditorView(document.body, {
    state: EditorState.create({ schema, plugins: [...markdown.plugins, ...plugins] }),
  })

export function yjsPair() {
  const docs = [new Y.Doc(), new Y.Doc()]
  const views = docs.map((doc) =>
    open([
      ySyncPlugin(doc.getXmlFragment("text")),
      yUndoPlugin(),
      review(),
      keymap({ "Mod-z": undoCommand }),
      ...editingPlugins(schema, { history: false }),
    ]),
  )
  function sync() {
    for (const [from, to] of [docs, [...docs].reverse()])
      Y.applyUpdate(to, Y.encodeStateAsUpdate(from, Y.encodeStateVector(to)))
  }
  return { view: views[0], views, sync, markdown }
}

export function collabPair() {
  const views = [0, 1].map((clientID) => open([collab({ clientID }), ...editingPlugins(schema)]))
  const log = []
  function receive(view) {
    const news = log.slice(getVersion(view.state))
    view.dispatch(
      receiveTransaction(
        view.state,
        news.map(({ step }) => step),
        news.map(({ clientID }) => clientID),
      ),
    )
  }
  function sync() {
    for (const view of views) {
      receive(view)
      const { steps = [], clientID } = sendableSteps(view.state) ?? {}
      log.push(...steps.map((step) => ({ step, clientID })))
    }
    views.forEach(receive)
  }
  return { view: views[0], views, sync, markdown }
}
