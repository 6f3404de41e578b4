import { collab, receiveTransaction, sendableSteps } from "prosemirror-collab"
import { history, undo } from "prosemirror-history"
import { EditorState } from "prosemirror-state"
import { Step } from "prosemirror-transform"
import { beforeEach, describe, expect, test, vi } from "vitest"
import * as yProseMirror from "y-prosemirror"
import * as Y from "yjs"
import { markdown } from "../../test/documents.ts"
import { positionOf } from "../../test/edits.ts"
import { HISTORIES } from "../../test/histories.ts"
import { createView } from "../../test/saving.ts"
import { streamsIn } from "../host/streams.ts"
import {
  acceptAll,
  acceptChange,
  changesIn,
  originalOf,
  propose,
  rejectAll,
  rejectChange,
  review,
} from "../views/index.ts"

// The plugin's view makes an element for screen readers.
beforeEach(() => {
  vi.stubGlobal("document", { createElement: () => ({ style: {}, isConnected: true, append() {}, remove() {} }) })
  return vi.unstubAllGlobals
})

const OLD = "An oak stands here.\n\nPay 100 now.\n\nThe end.\n"
const NEW = "An elm stands here.\n\nPay 900 now.\n\nThe end.\n"

function editor(doc, plugins, options) {
  const own = review(options)
  // Without its keys, the view of the tests makes the plugin's view.
  own.spec.props = {}
  const view = createView(EditorState.create({ doc, plugins: [...markdown.plugins, own, ...plugins] }))
  view.dispatch(view.state.tr)
  return Object.assign(view, {
    run: (command) => command(view.state, view.dispatch),
    save: () => markdown.serialize(view.state.doc),
    said: () => changesIn(view.state).map(({ description }) => description),
    propose: (text) => view.dispatch(propose(markdown.update(view.state.tr, text))),
    decide: (command, index) => view.run(command(changesIn(view.state)[index])),
    typeAfter: (word, text) =>
      view.dispatch(view.state.tr.insertText(text, positionOf(view.state.doc, word) + word.length)),
  })
}

const tick = () => new Promise((resolve) => setTimeout(resolve))

describe.each(Object.entries(HISTORIES))("under %s", (_name, createHistory) => {
  function open(text = OLD) {
    const doc = markdown.parse(text)
    const { plugins, undo, redo } = createHistory(doc)
    const view = editor(doc, plugins)
    return Object.assign(view, { undo: () => view.run(undo), redo: () => view.run(redo) })
  }

  test("a proposal and each decision are one undo step", async () => {
    const view = open()
    const states = []
    const steps = [() => view.propose(NEW), () => view.decide(acceptChange, 0), () => view.run(rejectAll)]
    for (const step of [...steps, () => view.typeAfter("100", "0")]) {
      states.push([view.save(), view.said()])
      step()
      await tick()
    }
    for (const state of [...states].reverse()) expect(view.undo() && [view.save(), view.said()]).toEqual(state)
    for (const state of states.slice(1)) expect(view.redo() && [view.save(), view.said()]).toEqual(state)
  })

  test("an undo of a proposal beneath a later one leaves the original as it is", () => {
    const view = open("> Prune the oak.\n")
    view.propose("1. Net all the kale now.\n2. Pick beans.\n")
    const later = "Some new words.\n\n1. Net all **the** kale now.\n2. Pick beans.\n"
    view.dispatch(propose(markdown.update(view.state.tr, later)).setMeta("addToHistory", false))
    view.undo()
    view.run(rejectAll)
    expect(view.save()).toBe("> Prune the oak.\n")
  })

  test("an undo of an accept keeps a later proposal that is not in the history", async () => {
    const view = open()
    view.propose(NEW)
    view.run(acceptAll)
    await tick()
    view.dispatch(propose(markdown.update(view.state.tr, NEW.replace("end", "close"))).setMeta("addToHistory", false))
    view.undo()
    expect(view.said()).toHaveLength(3)
    expect(markdown.serialize(originalOf(view.state))).toBe(OLD)
  })

  /** Streams over "100", and calls `meanwhile` once each chunk shows. */
  function streaming(view, chunks, meanwhile, options) {
    const from = positionOf(view.state.doc, "100")
    view.dispatch(view.state.tr.setSelection(view.state.selection.constructor.create(view.state.doc, from, from + 3)))
    async function* source() {
      for (const [index, chunk] of chunks.entries()) {
        yield chunk
        await vi.waitUntil(() => view.save().includes(chunk.trim()) || streamsIn(view).size === 0, { interval: 1 })
        meanwhile(index)
      }
    }
    return markdown.stream(view, source(), options)
  }

  describe.each([{}, { prepare: propose }])("with the options %o", (options) => {
    test("an undo takes back the typing beside a stream in one step, and then all of the stream", async () => {
      const view = open()
      const type = (index) => view.typeAfter(`The end.${"xyz".slice(0, index)}`, "xyz"[index])
      // The typing is one step only if its keys come within half a second.
      vi.useFakeTimers({ toFake: ["Date"] })
      await streaming(view, ["one ", "two ", "three"], type, options).finally(vi.useRealTimers)
      const streamed = OLD.replace("100", "one two three")
      expect(view.undo() && view.save()).toBe(streamed)
      expect(view.undo() && [view.save(), view.said()]).toEqual([OLD, []])
      expect(view.redo() && view.save()).toBe(streamed)
      expect(markdown.serialize(originalOf(view.state))).toBe(options.prepare ? OLD : streamed)
    })

    test("an undo of a running stream stops it", async () => {
      const view = open()
      await streaming(view, ["one ", "two ", "three"], (index) => index === 1 && view.undo(), options)
      expect([view.save(), view.said()]).toEqual([OLD, []])
    })
  })
})

test("changes survive a rebase under prosemirror-collab, and the server gets only steps that it knows", () => {
  const doc = markdown.parse(OLD)
  const [view, other] = [0, 1].map((clientID) => editor(doc, [history(), collab({ clientID })]))
  view.propose(NEW)
  view.decide(acceptChange, 0)
  other.typeAfter("Pay", " me")
  view.dispatch(receiveTransaction(view.state, sendableSteps(other.state).steps, [1]))
  expect(view.said()).toEqual(["removed “100”, added “900”"])
  view.run(undo)
  view.run(rejectAll)
  expect(view.save()).toBe(OLD.replace("Pay", "Pay me"))
  const steps = sendableSteps(view.state).steps.map((step) => Step.fromJSON(doc.type.schema, step.toJSON()))
  expect(steps.reduce((own, step) => step.apply(own).doc, other.state.doc).eq(view.state.doc)).toBe(true)
})

test("a rejection brings back what a peer has typed in words that an unconfirmed proposal removes", () => {
  const doc = markdown.parse("Prune the very old oak.")
  const [view, other] = [0, 1].map((clientID) => editor(doc, [collab({ clientID })]))
  view.propose("Prune the oak.")
  other.typeAfter("very", " green")
  view.dispatch(receiveTransaction(view.state, sendableSteps(other.state).steps, [1]))
  view.run(rejectAll)
  expect(view.save()).toBe("Prune the very green old oak.\n")
})

test("what a peer has typed in a block that an unconfirmed rejection removes is pending as a removal", () => {
  const view = editor(markdown.parse("Top."), [collab({ clientID: 0 })])
  view.propose("Top.\n\nNet the kale soon.")
  const { steps } = sendableSteps(view.state)
  view.dispatch(
    receiveTransaction(
      view.state,
      steps,
      steps.map(() => 0),
    ),
  )
  const other = editor(view.state.doc, [collab({ clientID: 1 })])
  other.typeAfter("the", " green")
  view.run(rejectAll)
  view.dispatch(receiveTransaction(view.state, sendableSteps(other.state).steps, [1]))
  expect(view.said()).toEqual(["removed “green”"])
})

describe("a stored shared review", () => {
  const paragraph = (text) => ({ type: "paragraph", content: [{ type: "text", text }] })
  const proposal = [{ from: 0, to: 1, start: 0, end: 1, lines: [paragraph("An elm.")] }]
  function open(version) {
    const shared = new Y.Doc().getMap("review")
    shared.set("snapshots", { version, counts: { 7: 1 }, original: [paragraph("An oak.")], proposal })
    const view = editor(markdown.parse("An elm."), [])
    const own = review({ shared })
    own.spec.props = {}
    view.updateState(EditorState.create({ doc: view.state.doc, plugins: [own] }))
    return { view, shared }
  }

  test("opens in its first format", () => {
    expect(open(1).view.said()).toEqual(["removed “oak”, added “elm”"])
  })

  test("of an unknown version is reported, and not overwritten", () => {
    const error = vi.spyOn(console, "error").mockImplementation(() => {})
    const { view, shared } = open(2)
    view.propose("An ash.")
    expect([shared.get("snapshots").version, error.mock.calls.length]).toEqual([2, 1])
    error.mockRestore()
  })
})

// Of two values that are set at once, Yjs keeps that of the higher client.
describe.each([[[1, 2]], [[2, 1]]])("a shared review of the clients %j", (ids) => {
  function peers() {
    const doc = markdown.parse(OLD)
    const docs = ids.map((clientID) => Object.assign(new Y.Doc(), { clientID }))
    yProseMirror.prosemirrorToYXmlFragment(doc, docs[0].getXmlFragment())
    const exchange = () => {
      for (const [from, to] of [docs, [...docs].reverse()]) Y.applyUpdate(to, Y.encodeStateAsUpdate(from))
    }
    exchange()
    const join = (own) =>
      editor(markdown.parse(""), [yProseMirror.ySyncPlugin(own.getXmlFragment()), yProseMirror.yUndoPlugin()], {
        shared: own.getMap("review"),
      })
    async function sync() {
      for (let round = 0; round < 3; round++) await tick().then(exchange)
    }
    return { views: docs.map(join), docs, sync, join }
  }

  test("is seen and decided by every peer, also one that comes later", async () => {
    const { views, docs, sync, join } = peers()
    views[0].propose(NEW)
    await sync()
    views[1].typeAfter("elm", " tree")
    views[1].decide(rejectChange, 0)
    await sync()
    const late = new Y.Doc()
    Y.applyUpdate(late, Y.encodeStateAsUpdate(docs[0]))
    const all = [...views, join(late)]
    await tick()
    for (const view of all)
      expect([view.save(), view.said()]).toEqual([NEW.replace("elm", "oak tree"), ["removed “100”, added “900”"]])
    views[1].run(yProseMirror.undoCommand)
    await sync()
    expect(views[0].said()).toHaveLength(2)
  })

  test.each([
    ["two accepts", [acceptChange, 0], [acceptChange, 1], NEW],
    ["an accept and a rejection", [acceptChange, 0], [rejectChange, 1], NEW.replace("900", "100")],
    ["two rejections", [rejectChange, 0], [rejectChange, 1], OLD],
  ])("%s at one moment both count", async (_name, first, second, expected) => {
    const { views, sync } = peers()
    views[0].propose(NEW)
    await sync()
    views[0].decide(...first)
    views[1].decide(...second)
    await sync()
    for (const view of views) expect([view.save(), view.said()]).toEqual([expected, []])
  })

  test("a rejection wins over an accept of the same change", async () => {
    const { views, sync } = peers()
    views[0].propose(NEW)
    await sync()
    views[0].run(acceptAll)
    views[1].run(rejectAll)
    await sync()
    for (const view of views) expect([view.save(), view.said()]).toEqual([OLD, []])
  })

  test("two proposals at one moment are both pending", async () => {
    const { views, sync } = peers()
    views[0].propose(OLD.replace("oak", "elm"))
    views[1].propose(OLD.replace("100", "900"))
    await sync()
    for (const view of views) expect([view.save(), markdown.serialize(originalOf(view.state))]).toEqual([NEW, OLD])
  })
})
