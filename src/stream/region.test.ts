import fc from "fast-check"
import { EditorState, Plugin, TextSelection } from "prosemirror-state"
import { describe, expect, test, vi } from "vitest"
import { blocks, markdown } from "../../test/documents.ts"
import { createEditor, openEditor } from "../../test/editor.ts"
import { positionOf } from "../../test/edits.ts"
import { runs, sourceWith } from "../../test/generators.ts"
import { flat } from "../../test/shapes.ts"
import { cut, streamed } from "../../test/streams.ts"
import { createMarkdown } from "../index.ts"

const pause = (time = 5) => new Promise((resolve) => setTimeout(resolve, time))

/** Starts a stream whose chunks the test hands over. */
function start(view, options) {
  let controller = null
  const cancel = vi.fn()
  const chunks = new ReadableStream({ start: (own) => (controller = own), cancel })
  const run = markdown.stream(view, chunks, options)
  async function send(chunk) {
    controller.enqueue(chunk)
    await pause(0).then(() => pause(0))
  }
  return { run, chunks, cancel, send, end: () => controller.close() ?? run }
}

test("with a promise of chunks, the selection is taken at the call", async () => {
  const view = openEditor("a ‸b‸ c")
  const run = markdown.stream(
    view,
    pause().then(() => ReadableStream.from(["new"])),
  )
  view.select(1).type("x ")
  await run
  expect(view.save()).toBe("x a new c")
})

test("prepare sees each transaction before it is dispatched", async () => {
  const view = openEditor()
  const dispatch = vi.spyOn(view, "dispatch")
  await streamed(markdown, view, ["a", "b"], undefined, { prepare: (tr) => tr.setMeta("agent", true) })
  expect(dispatch.mock.calls.map(([tr]) => tr.getMeta("agent"))).toEqual([true, true, true])
})

describe("revert", () => {
  test("ends a run, and keeps what was typed elsewhere", async () => {
    const view = openEditor("# top\n\na ‸*b*‸ c")
    const { run, send, cancel } = start(view)
    await send("x\n\n- y")
    view.select(1).type("my ")
    await send("\n- z")
    view.select(view.state.doc.content.size - 1).type(" too")
    run.revert()
    await run
    expect([view.save(), cancel.mock.calls.length]).toEqual(["# my top\n\na *b* c too", 1])
  })

  test("keeps what was typed after the answer's last word", async () => {
    const view = openEditor("‸a‸")
    const { run, send, end } = start(view)
    await send("x\n\n- y").then(end)
    view.select(positionOf(view.state.doc, "y") + 1).type(" mine")
    run.revert()
    run.revert()
    expect(view.save()).toBe("a\n\n- mine")
  })

  test("gives back any selection of any document, and no word outside it is ever touched", async () => {
    const property = fc.asyncProperty(
      sourceWith(),
      sourceWith(),
      fc.nat(),
      fc.nat(),
      fc.integer({ min: 3, max: 40 }),
      async (source, text, a, b, size) => {
        const doc = markdown.parse(`${source}\n\nlast`)
        const view = createEditor({ doc, plugins: [] })
        const [$a, $b] = [a, b].map((number) => doc.resolve(number % doc.content.size))
        view.dispatch(view.state.tr.setSelection(TextSelection.between($a, $b)))
        const { from, to } = view.state.selection
        let run = null
        const result = await streamed({ stream: (...args) => (run = markdown.stream(...args)) }, view, cut(text, size))
        result.check()
        const [head, tail] = [doc.textBetween(0, from), doc.textBetween(to, doc.content.size)]
        expect([result.textContent.slice(0, head.length), result.textContent.endsWith(tail)]).toEqual([head, true])
        run.revert()
        expect(blocks(view.state.doc), `${from} ${to} ${result}`).toBe(blocks(doc))
      },
    )
    await fc.assert(property, runs(300))
  })
})

test.each([
  ["", "Fact[^1] more", "[^1", "\n\n[^1]: n"],
  ["a ‸x‸ b", "1. one", "1.", "\n2. two"],
])("in %j, what is typed in %j stays when that becomes markup", async (source, first, place, rest) => {
  const view = openEditor(source)
  const type = (index) => index === 0 && view.select(positionOf(view.state.doc, place) + place.length).type("MINE")
  expect((await streamed(markdown, view, [first, rest], type)).textContent.match(/MINE/g)).toHaveLength(1)
})

test.each([
  ["a split with a new word", "‸", "a b", "a", "{Enter}mine", "\n\nc", "a\n\nmine b\n\nc"],
  ["a join with the text that it has cut off", "a ‸x‸ z", "b\n\nc", "c", "{Delete}", "", "a b\n\nc z"],
  ["a quote around its last paragraph", "‸", "a\n\nb", "b", "{Home}> ", " c\n\nd", "a\n\n> b c\n\nd"],
])("a stream goes on in its place after %s", async (_name, source, first, place, keys, rest, expected) => {
  const view = openEditor(source)
  const type = (index) => index === 0 && view.select(positionOf(view.state.doc, place) + 1).type(keys)
  await streamed(markdown, view, [first, rest], type)
  expect(view.save()).toBe(expected)
})

test("no text is lost when the person joins a stream's item with the line above", async () => {
  const view = openEditor("- a\n- ‸")
  const join = (index) => index === 0 && view.select(positionOf(view.state.doc, "a") + 1).type("{Delete}{Delete}")
  expect((await streamed(markdown, view, ["- b", "\n\n# c"], join)).textContent).toBe("abc")
})

test("a stream goes on before the next space when its last word is deleted", async () => {
  const view = openEditor("one‸ two")
  const { send, end } = start(view)
  await send(" aa bb")
  view.dispatch(view.state.tr.delete(7, 10))
  await send(" cc")
  await end()
  expect(view.save()).toBe("one aa cc two")
})

test("a stream follows its block when that moves", async () => {
  const view = openEditor("a‸\n\nb\n\nc")
  await streamed(
    markdown,
    view,
    [" one", " two"],
    (index) => index === 0 && view.dispatch(markdown.update(view.state.tr, "b\n\nc\n\na one")),
  )
  expect(view.save()).toBe("b\n\nc\n\na one two")
})

test("a stream's footnote gets another label than one that the document has got meanwhile", async () => {
  const view = openEditor("a\n\nb‸")
  const cite = (index) => index === 0 && view.dispatch(markdown.update(view.state.tr, "a[^1]\n\n[^1]: old\n\nb c"))
  await streamed(markdown, view, [" c", "[^1]\n\n[^1]: new"], cite)
  expect(view.save()).toBe("a[^1]\n\n[^1]: old\n\nb c[^2]\n\n[^2]: new")
})

test("after an undo there is nothing to revert", async () => {
  const view = openEditor("a ‸x\n\ny‸ b")
  const { run, send, end } = start(view)
  await send("- one\n- two\n").then(end)
  view.type("{Mod+Z}")
  run.revert()
  expect(view.save()).toBe("a x\n\ny b")
})

test("an end that the app keeps refusing is a loss", async () => {
  const view = openEditor("", { more: [new Plugin({ filterTransaction: ({ doc }) => doc.content.size < 6 })] })
  await expect(markdown.stream(view, ReadableStream.from(["too long"]), { strict: true })).rejects.toThrow("refused")
})

test("flat items become siblings", async () => {
  const own = createMarkdown(flat)
  const doc = own.parse("- a\n- b\n")
  const view = createEditor({ doc, plugins: [] })
  await streamed(own, view.select(2, 3), cut("- c\n- d", 2))
  expect(own.serialize(view.state.doc)).toBe("- c\n- d\n- b\n")
})

test("a refused transaction leaves no hole", async () => {
  let count = 0
  const view = openEditor("", { more: [new Plugin({ filterTransaction: () => ++count !== 2 })] })
  await streamed(markdown, view, ["one ", "two ", "three"])
  expect(view.save()).toBe("one two three")
})

test.each([
  ["in a microtask", queueMicrotask],
  ["through a store", (task) => setTimeout(task, 30)],
])("a view that is updated %s gets all of the text", async (_name, later) => {
  for (const chunks of [["Yes."], cut("One **two**\n\n- three", 4)]) {
    const view = openEditor()
    let { state } = view
    view.dispatch = (tr) => {
      state = state.apply(tr)
      const next = state
      later(() => (view.state = next))
    }
    await streamed(markdown, view, chunks)
    expect(view.save()).toBe(chunks.join(""))
  }
})

test.each([
  [
    "a new state",
    (view, doc) => (view.state = EditorState.create({ doc, plugins: view.state.plugins })),
    "The text is new",
  ],
  [
    "new content",
    (view, doc) => view.dispatch(view.state.tr.replaceWith(0, view.state.doc.content.size, doc.content)),
    "Other",
  ],
])("a view that gets another document by %s ends the stream", async (_name, load, text) => {
  const view = openEditor("The text is ")
  const { run, send, cancel } = start(view)
  await send(" old")
  load(view, markdown.parse(text))
  await send(" and more").then(() => run)
  run.revert()
  expect([view.save(), cancel.mock.calls.length]).toEqual([text, 1])
})

test("frames wait for an input method in their text block, and for none elsewhere", async () => {
  const view = openEditor("top\n\nend‸")
  const { send, end } = start(view)
  view.composing = true
  await send(" a")
  expect(blocks(view.state.doc)).toBe('paragraph("top"), paragraph("end")')
  view.select(1)
  await vi.waitFor(() => expect(view.save()).toBe("top\n\nend a"))
  await end()
})

describe("the source is closed", () => {
  test("and a reader's lock is released", async () => {
    const [ended, reverted] = [start(openEditor()), start(openEditor())]
    reverted.run.revert()
    await Promise.all([ended.end(), reverted.run])
    expect([ended.chunks.locked, reverted.chunks.locked]).toEqual([false, false])
  })

  test("by a return that gives no promise, unless it has failed itself", async () => {
    const close = vi.fn(() => ({ done: true }))
    const source = (next) => ({ [Symbol.asyncIterator]: () => ({ next, return: close }) })
    await expect(
      markdown.stream(
        openEditor(),
        source(() => Promise.reject("offline")),
      ),
    ).rejects.toBe("offline")
    await expect(
      markdown.stream(
        openEditor(),
        source(async () => ({ value: 1 })),
      ),
    ).rejects.toThrow("number")
    expect(close).toHaveBeenCalledOnce()
  })
})
