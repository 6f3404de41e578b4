import { undo } from "prosemirror-history"
import { afterEach, beforeEach, describe, expect, onTestFinished, test, vi } from "vitest"
import { createDisk } from "../../test/disk.ts"
import { markdown } from "../../test/documents.ts"
import { HISTORIES } from "../../test/histories.ts"
import { openSaving, sleep } from "../../test/saving.ts"
import { propose } from "../views/index.ts"

const pass = (time) => vi.advanceTimersByTimeAsync(time)

beforeEach(() => void vi.useFakeTimers())
afterEach(() => void vi.useRealTimers())

/** The person edits, and other writers follow when that is too old to be a candidate. */
async function overwriting(opened, mine, ...texts) {
  const [disk, heard] = [createDisk(opened), []]
  const store = disk.store()
  function onOverwrite(overwrite) {
    heard.push(overwrite)
    overwrite.tr.setMeta("addToHistory", true)
  }
  const saving = openSaving(disk, { store, onOverwrite })
  saving.edit(mine)
  for (const text of texts) {
    await pass(600_000)
    disk.put(text)
  }
  await pass(5000)
  return { ...saving, disk, store, heard }
}

describe("a revert is reported, and an undo gives the person's text back", () => {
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
    ["a capital", "Go to paris.\n", "Go to Paris.\n", "Paris"],
    ["a word that was deleted elsewhere", "It is safe.\n\nHe is not in.\n", "It is not safe.\n\nHe is in.\n", "not"],
    ["exchanged numbers", "Ann pays 10.\n\nBob pays 20.\n", "Ann pays 20.\n\nBob pays 10.\n", "20 10"],
    ["a comma", "Dig and sow.\n", "Dig, and sow.\n", ""],
    ["a mark", "An old oak.\n", "An **old** oak.\n", ""],
    ["a heading's marker", "Oak\n", "## Oak\n", ""],
    ["a ticked task", "- [ ] dig\n", "- [x] dig\n", "x"],
  ])("with %s", async (_name, opened, mine, words) => {
    const { disk, view, heard } = await overwriting(opened, mine, opened)
    expect([disk.text, heard.map((one) => one.words.join(" "))]).toEqual([opened, [words]])
    undo(view.state, view.dispatch)
    await pass(5000)
    expect(disk.text).toBe(mine)
  })
})

test.each([
  ["other words", "The ash is old.\n\nA gate. We dig here.\n"],
  ["a word that the person has also written", "oak is old.\n\nA gate. We dig here.\n"],
  ["the spelling", "The oak is old.\n\nA gate.\nWe *dig*\nhere.\n"],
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

test.each([
  ["bullets and emphasis", "- *dig* and **sow**\n", "* _dig_ and __sow__\n"],
  ["a fence and a rule", "```\ndig\n```\n\n---\n", "~~~~\ndig\n~~~~\n\n*****\n"],
  ["numbers", "1. dig\n2. sow\n", "1) dig\n1) sow\n"],
  ["escapes", "dig \\*deep\\*\n", "dig \\*deep*\n"],
  ["a table", "| a | b |\n| - | :-: |\n", "a | b\n-----|:------:\n"],
  ["a wrapped line", "We dig here.\n", "We dig\nhere.\n"],
])("a writer that respells %s while it changes other words overwrites nothing", async (_name, mine, theirs) => {
  const { disk, heard } = await overwriting("Oak.\n", `Oak.\n\n${mine}`, `Elm.\n\n${theirs}`)
  expect([disk.text, heard.map(({ lines }) => lines)]).toEqual([`Elm.\n\n${theirs}`, []])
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

test.each(Object.entries(HISTORIES))("in %s, such an undo takes no typing along", async (_name, createHistory) => {
  const [disk, own] = [createDisk("Oak.\n"), createHistory(markdown.parse("Oak.\n"))]
  const onOverwrite = ({ tr }) => tr.setMeta("addToHistory", true)
  const { edit, text, view } = openSaving(disk, { onOverwrite, plugins: () => own.plugins })
  edit("Oak. We dig.\n")
  await pass(5000)
  edit("Oak. We dig. They sow.\n")
  disk.put("Oak.\n")
  await pass(100)
  view.dispatch(view.state.tr.insertText("Ash. ", 6))
  const texts = [text()]
  for (let count = 0; count < 2; count++) texts.push(own.undo(view.state, view.dispatch) && text())
  expect(texts).toEqual(["Oak. Ash. They sow.\n", "Oak. They sow.\n", "Oak. We dig. They sow.\n"])
})

test("a view's last save tells of the lines, with no transaction", async () => {
  const [disk, onOverwrite] = [createDisk("Oak.\n\nElm.\n"), vi.fn()]
  const { edit, view } = openSaving(disk, { onOverwrite })
  edit("Oak. We dig.\n\nElm.\n")
  await pass(5000)
  edit("Oak. We dig.\n\nAn elm.\n")
  view.destroy()
  disk.put("Oak.\n\nElm.\n")
  await pass(5000)
  expect(onOverwrite.mock.calls).toEqual([[{ words: ["We", "dig"], lines: ["Oak. We dig."], tr: undefined }]])
})

test("a file that is opened again knows the person's words", async () => {
  const { disk, store, view } = await overwriting("Oak.\n", "Oak. We dig.\n")
  const onOverwrite = vi.fn()
  view.destroy()
  openSaving(disk, { store, onOverwrite })
  disk.put("Oak.\n")
  await pass(5000)
  expect(onOverwrite.mock.calls).toMatchObject([[{ words: ["We", "dig"] }]])
})

test("words that a writer has brought back are the person's again", async () => {
  const [opened, mine] = ["Oak.\n", "Oak. We dig.\n"]
  const { heard } = await overwriting(opened, mine, opened, mine, opened)
  expect(heard).toMatchObject([{ words: ["We", "dig"] }, { words: ["We", "dig"] }])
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

test.each([
  ["a guess", {}, {}, [[expect.stringMatching(/onOverwrite.*\nOak\. We dig\.$/)]]],
  ["a guard", { guarded: true }, {}, []],
  ["a review", {}, { prepare: propose }, []],
])("with no listener, the console gets only the lines that would be lost: %s", async (_name, kind, options, calls) => {
  const [disk, warn] = [createDisk("Oak.\n", kind), vi.spyOn(console, "warn").mockImplementation(() => {})]
  onTestFinished(() => warn.mockRestore())
  openSaving(disk, options).edit("Oak. We dig.\n")
  await pass(5000)
  disk.put("Oak.\n")
  await pass(5000)
  expect(warn.mock.calls).toEqual(calls)
})
