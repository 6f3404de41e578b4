import { undo } from "prosemirror-history"
import { afterEach, beforeEach, describe, expect, onTestFinished, test, vi } from "vitest"
import { createDisk } from "../../test/disk.ts"
import { openSaving, sleep } from "../../test/saving.ts"
import { propose, rejectAll, review } from "../views/index.ts"

const pass = (time) => vi.advanceTimersByTimeAsync(time)

beforeEach(() => void vi.useFakeTimers())
afterEach(() => void vi.useRealTimers())

/** The person edits, and other writers follow when that is too old to be a candidate. */
async function overwriting(opened, mine, ...texts) {
  const [disk, heard] = [createDisk(opened), []]
  const store = disk.store()
  const saving = openSaving(disk, { store, onOverwrite: (overwrite) => heard.push(overwrite) })
  saving.edit(mine)
  for (const text of texts) {
    await pass(600_000)
    disk.put(text)
  }
  await pass(5000)
  return { ...saving, disk, store, heard }
}

describe("after a revert, restore gives the person's text back", () => {
  test.each([
    ["a word", "The oak is old.\n", "The oak is not old.\n", "not"],
    ["a first word", "* oaks\n* elms\n", "* tall oaks\n* elms\n", "tall"],
    ["a sentence", "The oak is old.\n", "The big oak fell. The oak is old.\n", "big fell The oak"],
    ["marked words", "An oak.\n", "An **old** [red](/a) oak.\n", "old red a"],
    ["a heading and code", "Oak\n", "# Trees\n\nOak\n\n```js\nlet a\n```\n", "Trees js let a"],
    ["a nested item", "- oak\n- elm\n", "- oak\n  - acorn\n- elm\n", "acorn"],
    ["a row", "| a |\n| - |\n| b |\n", "| a |\n| - |\n| b |\n| c |\n", "c"],
    ["a footnote", "An oak.\n", "An oak.[^1]\n\n[^1]: Old.\n", "1 1 Old"],
    ["letters with no spaces", "木です。\n", "古い木です。\n", "古 い"],
    ["a replaced word", "The oak is old.\n", "The oak is young.\n", "young"],
    ["words before a link", "Go [to it](/a).\n", "Go `to` [to it](/a).\n", "to"],
    ["an item with a number", "1. oak\n", "1. oak\n2. elm\n", "elm"],
    ["all of it", "", "An oak 🌲\n", "An oak 🌲"],
  ])("with %s", async (_name, opened, mine, words) => {
    const { disk, heard } = await overwriting(opened, mine, opened)
    expect([disk.text, heard.map((one) => one.words.join(" "))]).toEqual([opened, [words]])
    heard[0].restore()
    await pass(5000)
    expect(disk.text).toBe(mine)
  })
})

test.each([
  ["other words", "The ash is old.\n\nA gate. We dig here.\n"],
  ["a word that the person has also written", "oak is old.\n\nA gate. We dig here.\n"],
  ["the spelling", "The oak is old.\n\nA gate.\nwe *dig*\nhere.\n"],
  ["both neighbours of a word", "The oak is old.\n\nA gate. We now dig down here.\n"],
  ["the place of the person's words", "We dig here. The oak is old.\n\nA gate.\n"],
])("a writer that changes %s overwrites nothing", async (_name, theirs) => {
  const { disk, heard } = await overwriting(
    "The oak is old.\n\nA gate.\n",
    "The oak is old.\n\nA gate. We dig here.\n",
    theirs,
  )
  expect([disk.text, heard]).toEqual([theirs, []])
})

test("words stay the person's when a writer moves them, and a writer's do not become so", async () => {
  const texts = ["Elm.\n\nWe dig.\n\nOak.\n\nThey sow.\n", "Elm.\n\nOak.\n"]
  const { heard } = await overwriting("Oak.\n\nElm.\n", "Oak.\n\nElm.\n\nWe dig.\n", ...texts)
  expect(heard).toMatchObject([{ words: ["We", "dig"], lines: ["We dig."] }])
})

test("a word is overwritten although the writer uses it elsewhere", async () => {
  const { heard } = await overwriting("It is old.\n", "It is not old.\n", "It is old. We do not dig.\n")
  expect(heard).toMatchObject([{ words: ["not"] }])
})

test("a restore keeps what both have written since, works once, and is an undo step", async () => {
  const { disk, edit, text, view, heard } = await overwriting("Oak.\n", "Oak. We dig.\n", "An ash. Oak.\n\nElm.\n")
  edit("An old ash. Oak.\n\nElm.\n")
  await pass(5000)
  heard[0].restore()
  await pass(5000)
  expect(disk.text).toBe("An old ash. Oak. We dig.\n\nElm.\n")
  undo(view.state, view.dispatch)
  heard[0].restore()
  expect(text()).toBe("An old ash. Oak.\n\nElm.\n")
})

test("where the writer has put other words, a restore keeps both versions", async () => {
  const { text, heard } = await overwriting("An oak.\n", "An old oak.\n", "An ancient oak.\n")
  heard[0].restore()
  expect(text()).toBe("An old oak.\n\nAn ancient oak.\n")
})

test("a restore goes to its own store after the view has gone", async () => {
  const { disk, view, heard } = await overwriting("Oak.\n", "Oak. We dig.\n", "Oak.\n")
  view.destroy()
  await pass(5000)
  disk.put("Elm.\n\nOak.\n")
  heard[0].restore()
  await pass(0)
  expect(disk.text).toBe("Elm.\n\nOak. We dig.\n")
})

test("a file that is opened again knows the person's words, and may restore them at once", async () => {
  const { disk, store, view } = await overwriting("Oak.\n", "Oak. We dig.\n")
  view.destroy()
  const { text } = openSaving(disk, { store, onOverwrite: ({ restore }) => restore() })
  disk.put("Oak.\n")
  await pass(5000)
  expect([text(), disk.text]).toEqual(["Oak. We dig.\n", "Oak. We dig.\n"])
})

test.each([
  ["changed the next word", "- dig\n\nFinal line.\n", "- dig\n- water daily\n\nFinal line.\n"],
  ["moved the next block", "Last line.\n\n- dig\n", "Last line.\n\n- dig\n- water daily\n"],
])("a restore keeps the work of a writer that has %s", async (_name, theirs, both) => {
  const { disk, heard } = await overwriting("- dig\n\nLast line.\n", "- dig\n- water daily\n\nLast line.\n", theirs)
  heard[0].restore()
  await pass(5000)
  expect(disk.text).toBe(both)
})

test("words that a writer has brought back are the person's again", async () => {
  const [opened, mine] = ["Oak.\n", "Oak. We dig.\n"]
  const { heard } = await overwriting(opened, mine, opened, mine, opened)
  expect(heard).toMatchObject([{ words: ["We", "dig"] }, { words: ["We", "dig"] }])
})

test("a restore goes back to a word's first letters, and doubles nothing that was written after it", async () => {
  const { disk, edit, heard } = await overwriting("Oak.\n", "Oak. Hel\n")
  for (const text of ["Oak. Hello\n", "Oak. Hello\n\nWe dig here.\n"]) {
    edit(text)
    await pass(600_000)
  }
  disk.put("Oak.\n\nWe dig here.\n")
  await pass(5000)
  edit("Oak.\n\nThey sow there.\n")
  heard[0].restore()
  await pass(5000)
  expect(disk.text).toBe("Oak. Hello\n\nThey sow there.\n")
})

test("words are restored although the text before them is no longer kept", async () => {
  const { disk, edit, heard } = await overwriting("Oak.\n", "Oak. We dig.\n")
  for (const letter of "abcdef") {
    edit(`Oak. We dig.\n\n~~~\n${letter.repeat(900_000)}\n~~~\n`)
    await pass(5000)
  }
  edit("Oak. We dig.\n")
  await pass(600_000)
  disk.put("Elm.\n\nOak.\n")
  await pass(5000)
  heard[0].restore()
  await pass(5000)
  expect(disk.text).toBe("Elm.\n\nOak. We dig.\n")
})

test("words that are typed before a reopened file's first read are the person's", async () => {
  const [disk, heard] = [createDisk("Oak.\n", { before: () => sleep(600) }), []]
  const store = disk.store()
  openSaving(disk, { store }).view.destroy()
  await pass(5000)
  disk.put("Elm.\n\nOak.\n")
  const { edit } = openSaving(disk, { store, onOverwrite: ({ words }) => heard.push(words) })
  await pass(200)
  edit("Elm.\n\nOak. We dig.\n")
  await pass(5000)
  disk.put("Elm.\n\nOak.\n")
  await pass(5000)
  expect(heard).toEqual([["We", "dig"]])
})

test("a line of one word is followed when it moves", async () => {
  const { heard } = await overwriting("A\n\nB\n\nC\n", "A\n\n# Oak\n\nB\n\nC\n", "A a\n\nB\n\nC c\n\n# Oak\n\nD\n")
  expect(heard).toEqual([])
})

test("a proposed change is left to the review", async () => {
  const [disk, onOverwrite] = [createDisk("Oak.\n"), vi.fn()]
  const { edit, text, view } = openSaving(disk, { plugins: () => [review()], prepare: propose, onOverwrite })
  edit("Oak. We dig.\n")
  await pass(5000)
  disk.put("Oak.\n")
  await pass(5000)
  expect([text(), onOverwrite.mock.calls]).toEqual(["Oak.\n", []])
  rejectAll(view.state, view.dispatch)
  expect(text()).toBe("Oak. We dig.\n")
})

test.each([
  [false, [[expect.stringMatching(/onOverwrite.*\nOak\. We dig\.$/)]]],
  [true, []],
])("with guarded %s and no listener, the console gets what only a guess has removed", async (guarded, calls) => {
  const [disk, warn] = [createDisk("Oak.\n", { guarded }), vi.spyOn(console, "warn").mockImplementation(() => {})]
  onTestFinished(() => warn.mockRestore())
  openSaving(disk).edit("Oak. We dig.\n")
  await pass(5000)
  disk.put("Oak.\n")
  await pass(5000)
  expect(warn.mock.calls).toEqual(calls)
})
