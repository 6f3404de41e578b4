import fc from "fast-check"
import { afterEach, beforeEach, expect, test, vi } from "vitest"
import { createDisk } from "../disk.ts"
import { runs } from "../generators.ts"
import { openSaving, sleep } from "../saving.ts"

beforeEach(() => void vi.useFakeTimers())
afterEach(() => void vi.useRealTimers())

const TEXT = `# Garden plan

The old oak stands by the gate. It needs pruning before the frost.

* dig the north bed
* sow early peas
* net the kale

We water on Monday and on Friday, unless it has rained.

> Ask the council about the fence.

That is all for this year.
`

const COMMON = "the old oak by gate and on for it is water peas".split(" ")

/** A word that nothing else has. */
const WORD = /\b[mnw]q[a-j]+\b/g

function createWorld(seed) {
  const draws = fc.sample(fc.noBias(fc.nat(2 ** 30)), { seed, numRuns: 4000 })
  let count = 0
  const below = (limit) => draws[count++ % draws.length] % limit
  const [written, deleted] = [[], new Set()]
  function word(writer) {
    written.push(`${writer}q${String(written.length).replace(/\d/g, (digit) => "abcdefghij"[digit])}`)
    return written.at(-1)
  }
  const pick = (list) => list[below(list.length)]
  const sentence = (writer) =>
    `${pick(["We", "Then", "The"])} ${pick(COMMON)} ${word(writer)} ${pick(COMMON)} ${pick(COMMON)}.`
  /** Adds a word, a sentence, an item or a paragraph, or deletes a word of the writer's own. */
  function edited(text, writer) {
    const insert = (pattern, write) => {
      const { index, 0: found } = pick([...text.matchAll(pattern)])
      return text.slice(0, index) + write(found) + text.slice(index + found.length)
    }
    const own = (text.match(WORD) ?? []).filter((one) => one[0] === writer && text.includes(` ${one} `))
    const kind = below(10)
    // A writer who only took a word back could give an earlier text, which is a revert.
    if (kind === 0 && own.length > 0) {
      const gone = pick(own)
      deleted.add(gone)
      const shorter = text.replace(` ${gone} `, " ")
      return writer === "w" ? edited(shorter, writer) : shorter
    }
    if (kind === 1) return insert(/^[*-] .*\n/gm, (line) => `${line}${line[0]} buy ${word(writer)} seeds\n`)
    if (kind === 2) return insert(/\n\n(?=[A-Z])/g, () => `\n\n${sentence(writer)}\n\n`)
    if (kind === 3) return insert(/\.$/gm, () => `. ${sentence(writer)}`)
    return insert(/\b[a-z]+(?= )/g, (old) => `${old} ${word(writer)}`)
  }
  return { below, edited, written, deleted }
}

/** People type for a minute while other writers work. Then the disk works, and all have time to settle. */
async function simulate(seed, { guarded, refuses, people, writers, isCareless = !guarded, formats, reopens }) {
  const { below, edited, written, deleted } = createWorld(seed)
  let [isOver, conflicts] = [false, 0]
  const overwritten = []
  async function hiccup() {
    await sleep(below(10) === 0 ? below(3000) : below(80))
    if (!isOver && below(15) === 0) throw new Error("The disk is busy")
  }
  const disk = createDisk(TEXT, { guarded, refuses, before: hiccup, after: hiccup })
  const stores = people.map(() => disk.store())
  const statuses = new Map()
  function open(store, opened) {
    const onOverwrite = ({ words }) => overwritten.push(...words.filter((word) => written.includes(word)))
    const onStatus = (now) => statuses.set(store, now)
    return openSaving(disk, { store, opened, onStatus, onOverwrite, onConflict: () => void conflicts++ })
  }
  const editors = stores.map((store) => open(store))

  async function repeat(pause, task) {
    for (await sleep(below(pause)); !isOver; await sleep(below(pause))) await task()
  }
  async function write() {
    const base = disk.text
    await sleep(below(2) * below(15_000))
    // A refused writer drops its work.
    if (isCareless || disk.text === base) disk.put(edited(base, "w"))
  }
  const format = () => disk.put(disk.text.replace(/^[*-] /gm, (bullet) => (bullet === "* " ? "- " : "* ")))
  async function reopen() {
    const opened = disk.text
    await sleep(below(2) * below(3000))
    editors[0].view.destroy()
    editors[0] = open(stores[0], opened)
  }
  for (const [index, person] of people.entries())
    repeat(4000, () => editors[index].edit(edited(editors[index].text(), person)))
  if (reopens) repeat(10_000, reopen)
  for (let count = 0; count < writers; count++) repeat(12_000, write)
  if (formats) repeat(20_000, () => disk.text.includes("* ") && format())

  await vi.advanceTimersByTimeAsync(60_000)
  isOver = true
  await vi.advanceTimersByTimeAsync(120_000)
  expect(vi.getTimerCount()).toBe(0)
  expect(disk.overlaps).toBe(0)
  for (const [index, { file, view }] of editors.entries())
    expect([file.save(view.state.doc), statuses.get(stores[index])]).toEqual([disk.text, "saved"])
  const words = disk.text.match(WORD) ?? []
  return {
    lost: written.filter((word) => !deleted.has(word) && !words.includes(word)),
    overwritten,
    // A conflict keeps both versions of a block.
    doubled: conflicts > 0 ? [] : words.filter((word, index) => words.indexOf(word) < index),
  }
}

const WHOLE = { lost: [], doubled: [], overwritten: [] }
const isPersons = (word) => word[0] !== "w"
const untold = ({ lost, overwritten }) => lost.filter((word) => isPersons(word) && !overwritten.includes(word))

function seeds(count) {
  const { seed, numRuns } = runs(count)
  return fc.sample(fc.noBias(fc.integer()), { seed, numRuns })
}

test.each([
  ["one editor and two writers", { people: ["m"], writers: 2 }],
  ["two editors, of which one opens the file again and again", { people: ["m", "n"], writers: 1, reopens: true }],
  ["two editors, a writer and a formatter", { people: ["m", "n"], writers: 1, formats: true }],
])("law 16: on a guarded store with %s, each word ends there once", async (_name, setup) => {
  const [all, noticed] = [seeds(25), []]
  for (const seed of all) {
    const { lost, doubled, overwritten } = await simulate(seed, { guarded: true, ...setup })
    expect([lost, doubled], String(seed)).toEqual([[], []])
    if (overwritten.length > 0) noticed.push(seed)
  }
  // A word that goes to another block by itself is reported, and so is one of a conflict's two copies.
  expect(noticed.length, String(noticed)).toBeLessThan(all.length / 200)
})

test("law 16: with two editors whose writes refuse, each word ends there once, although their bases are guessed", async () => {
  for (const seed of seeds(25))
    expect(await simulate(seed, { refuses: true, people: ["m", "n"], writers: 0 }), String(seed)).toEqual(WHOLE)
})

test("law 16: the person is told of each word that writers overwrite who ignore the guard", async () => {
  let total = 0
  for (const seed of seeds(25)) {
    const result = await simulate(seed, { guarded: true, isCareless: true, people: ["m"], writers: 2 })
    expect(untold(result), String(seed)).toEqual([])
    total += result.lost.filter(isPersons).length
  }
  expect(total).toBeGreaterThan(25)
})

test("law 16: two editors that guess beside a slow writer come to rest, and tell of each word that goes", async () => {
  const all = seeds(25)
  let count = 0
  for (const seed of all) {
    const result = await simulate(seed, { refuses: true, people: ["m", "n"], writers: 1 })
    expect(untold(result), String(seed)).toEqual([])
    if (result.lost.some(isPersons)) count++
  }
  if (process.env.RUNS)
    console.info(`With two editors and a writer, ${count} of ${all.length} runs removed a person's word`)
  // The rate is about one in a hundred, so a small sample needs room.
  expect(count).toBeLessThan(all.length / 20)
})

test.each([
  ["one editor", 120, (index) => ({ people: ["m"], writers: 1 + (index % 2), formats: index % 3 === 0 })],
  ["two editors", 25, () => ({ people: ["m", "n"], writers: 0 })],
])(
  "law 16: where bases are guessed by %s, under one run of a hundred removes a person's word, and none without telling",
  async (name, count, setupOf) => {
    const all = seeds(count)
    const wrong = []
    for (const [index, seed] of all.entries()) {
      const result = await simulate(seed, setupOf(index))
      expect([untold(result), result.doubled], String(seed)).toEqual([[], []])
      if (result.lost.some(isPersons)) wrong.push([seed, index % 6])
    }
    if (process.env.RUNS) console.info(`With ${name}, ${wrong.length} of ${all.length} runs removed a person's word`)
    expect(wrong.length, JSON.stringify(wrong)).toBeLessThan(all.length / 100)
  },
)

test.each([
  ["that a formatter's text explains equally well", -2030914453, true],
  ["that puts a word at the person's place", -1690081649, true],
  ["that adds a sentence at the person's place", 1069886663, false],
  ["that lacks words which another has deleted", 2135275222, false],
])("law 16: a text %s keeps the person's words", async (_name, seed, formats) => {
  const { lost, overwritten } = await simulate(seed, { people: ["m"], writers: 2, formats })
  expect([lost.filter(isPersons), overwritten.filter(isPersons)]).toEqual([[], []])
})

test("law 16: a second slow writer does not take the place of a first one's base", async () => {
  expect(await simulate(-1063976129, { people: ["m"], writers: 2 })).toMatchObject({ doubled: [], overwritten: [] })
})

test("law 16: two editors that put their edits back in turn come to rest", async () => {
  expect(untold(await simulate(-362189275, { refuses: true, people: ["m", "n"], writers: 1 }))).toEqual([])
})

test.each([
  ["equals an earlier text", 819160970],
  ["adds nearly the same sentence at the same place", 682151715],
])("law 16: the person is told of the words that go with a late write that %s", async (_name, seed) => {
  const result = await simulate(seed, { people: ["m", "n"], writers: 0 })
  expect([result.lost.length, untold(result), result.doubled]).toEqual([1, [], []])
})
