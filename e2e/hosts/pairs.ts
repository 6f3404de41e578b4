// Two editors on one document. Changes travel only when `sync` is called, so that tests can make them concurrent.

import { Editor } from "@tiptap/core"
import Collaboration from "@tiptap/extension-collaboration"
import StarterKit from "@tiptap/starter-kit"
import * as yTiptap from "@tiptap/y-tiptap"
import { collab, getVersion, receiveTransaction, sendableSteps } from "prosemirror-collab"
import { keymap } from "prosemirror-keymap"
import { EditorState } from "prosemirror-state"
import { EditorView } from "prosemirror-view"
import * as yProseMirror from "y-prosemirror"
import { undoCommand, ySyncPlugin, yUndoPlugin } from "y-prosemirror"
import * as Y from "yjs"
import { schema as dialectSchema, obsidian } from "../../src/dialects/index.ts"
import { shareMarks } from "../../src/host/yjs-marks.ts"
import { createMarkdown } from "../../src/index.ts"
import { editingPlugins, schema } from "../../src/schema/index.ts"
import { LiveMarkdownKit } from "../../src/tiptap/index.ts"
import { review } from "../../src/views/index.ts"
import { GFM } from "../../test/tiptap.ts"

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
      keymap({ "Mod-z": undoCommand, "Mod-Shift-z": yProseMirror.redoCommand }),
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

const PEERS = {
  "y-prosemirror"(doc, before) {
    const own = createMarkdown(dialectSchema, obsidian)
    before?.(own)
    const plugins = [
      ySyncPlugin(doc.getXmlFragment("default")),
      yUndoPlugin(),
      ...own.plugins,
      keymap({ "Mod-z": undoCommand, "Mod-Shift-z": yProseMirror.redoCommand }),
    ]
    return {
      markdown: own,
      view: new EditorView(document.body, { state: EditorState.create({ schema: dialectSchema, plugins }) }),
    }
  },
  "y-tiptap"(doc, before) {
    const { view, storage } = new Editor({
      element: document.body.appendChild(document.createElement("div")),
      extensions: [
        StarterKit.configure({ code: false, undoRedo: false }),
        ...GFM,
        Collaboration.configure({ document: doc }),
        LiveMarkdownKit.configure(obsidian),
      ],
      onBeforeCreate: ({ editor }) => before?.(editor.storage.liveMarkdown.markdown),
    })
    return { markdown: storage.liveMarkdown.markdown, view }
  },
}

/** Any number of editors with one binding, each with a `Y.Doc` and a codec of its own. */
export function yjsPeers(name) {
  const binding = name === "y-tiptap" ? yTiptap : yProseMirror
  const peers = []
  const send = (from, to) => Y.applyUpdate(to, Y.encodeStateAsUpdate(from, Y.encodeStateVector(to)))
  /** `before` runs before the editor is bound. */
  function join(before) {
    const doc = new Y.Doc()
    const shared = doc.getXmlFragment("default")
    if (peers[0]) send(peers[0].doc, doc)
    peers.push({ doc, shared, ...PEERS[name](doc, (markdown) => before?.({ markdown, shared })) })
    return peers.at(-1)
  }
  function sync() {
    for (const from of peers) for (const to of peers) send(from.doc, to.doc)
    return peers.map(({ markdown, view }) => markdown.serialize(view.state.doc))
  }
  return {
    peers,
    join,
    sync,
    binding,
    shareMarks,
    view: new EditorView(document.body, { state: EditorState.create({ schema }) }),
  }
}
