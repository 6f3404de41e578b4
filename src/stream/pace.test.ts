import { afterEach, beforeEach, expect, test, vi } from "vitest"
import { markdown } from "../../test/documents.ts"
import { openEditor } from "../../test/editor.ts"

beforeEach(() => vi.useFakeTimers())
afterEach(() => vi.useRealTimers())

const LINE = `${"a".repeat(199)}\n`

/** Streams `head` and then `count` pieces, one for each frame of a screen. The source stays open. */
async function start(source, head, piece, count, options) {
  const view = openEditor(source)
  let controller = null
  /** The size of the document after each frame. */
  const sizes = []
  const chunks = new ReadableStream({ start: (own) => (controller = own) })
  const run = markdown.stream(view, chunks, { ...options, prepare: ({ doc }) => sizes.push(doc.content.size) })
  for (let index = 0; index < count; index++) {
    controller.enqueue(index === 0 ? head + piece : piece)
    await vi.advanceTimersByTimeAsync(16)
  }
  return { view, run, sizes, controller }
}

test.each([
  ["a short block", "", "```\n", "a line\n", 200],
  ["many short blocks", "", "", `${LINE}\n`, 200],
  ["a short text in a long block of the host's", `\`\`\`\n${LINE.repeat(100)}‸\n\`\`\``, "", "a", 50],
  ["a short text in place of a long one", `‸${"a".repeat(20_000)}‸`, "", "b", 50],
])("each chunk gets a frame in %s", async (_name, source, head, piece, count) => {
  expect((await start(source, head, piece, count)).sizes).toHaveLength(count)
})

test.each([
  ["code block", "```\n", LINE],
  ["list", "", `- ${LINE}`],
  ["paragraph", "", LINE],
])("in one %s, ten times the text has under twenty times as much to draw", async (_name, head, piece) => {
  const drawn = async (count) => (await start("", head, piece, count)).sizes.reduce((sum, size) => sum + size)
  expect((await drawn(500)) / (await drawn(50))).toBeLessThan(20)
})

test("the block after a long one gets each frame again", async () => {
  const { view, controller } = await start("", "```\n", LINE, 100)
  controller.enqueue("```\n\nb")
  await vi.advanceTimersByTimeAsync(1500)
  controller.enqueue("c")
  await vi.advanceTimersByTimeAsync(16)
  controller.enqueue("d")
  await vi.advanceTimersByTimeAsync(16)
  expect(view.state.doc.lastChild.textContent).toBe("bcd")
})

test.each([
  ["a pause", 1520, () => {}],
  ["the end", 0, ({ controller }) => controller.close()],
  ["an abort", 0, ({ stop }) => stop.abort()],
])("%s shows the text that a long block has held back", async (_name, time, act) => {
  const stop = new AbortController()
  const { view, run, controller } = await start("", `\`\`\`\n${LINE.repeat(2000)}`, "b", 3, { signal: stop.signal })
  run.catch(() => {})
  expect(view.state.doc.textContent.slice(-3)).toBe("a\nb")
  act({ controller, stop })
  await vi.advanceTimersByTimeAsync(time)
  expect(view.state.doc.textContent.slice(-3)).toBe("bbb")
})
