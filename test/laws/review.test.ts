import fc from "fast-check"
import { closeHistory, history, redo, undo } from "prosemirror-history"
import { describe, expect, test } from "vitest"
import { areAmong } from "../../src/align/counts.ts"
import {
  acceptAll,
  acceptChange,
  changesIn,
  originalOf,
  propose,
  rejectAll,
  rejectChange,
  review,
} from "../../src/views/index.ts"
import { markdown } from "../documents.ts"
import { createEditor } from "../editor.ts"
import { applyEdits, edits } from "../edits.ts"
import { runs } from "../generators.ts"
import { readmes } from "../readmes.ts"
import { createWriter, wordsOf, writerOf } from "../writers.ts"
import { SUBJECTS } from "./subjects.ts"

/** Types a character after a space outside every change, and gives whether there was one. */
function typeOutside(view, number) {
  const places = []
  view.state.doc.descendants(({ text = "" }, pos) => {
    for (const { index } of text.matchAll(/\S \S/g)) places.push(pos + index + 2)
  })
  const free = places.filter((pos) => changesIn(view.state).every(({ from, to }) => pos < from - 1 || pos > to + 1))
  if (free.length > 0) view.dispatch(view.state.tr.insertText("§", free[number % free.length]))
  return free.length > 0
}

function withoutTyped({ doc, tr }) {
  const places = []
  doc.descendants(({ text = "" }, pos) => {
    for (const { index } of text.matchAll(/§/g)) places.unshift(pos + index)
  })
  return [places.length, places.reduce((all, pos) => all.delete(pos, pos + 1), tr).doc.toJSON()]
}

function checkLaw({ parse, serialize, update }, source, lists, numbers) {
  const original = parse(source.replaceAll("§", ""))
  const view = createEditor({ doc: original, plugins: [history(), review()] })
  for (const list of lists) view.dispatch(propose(update(view.state.tr, serialize(applyEdits(view.state.doc, list)))))
  const typed = Number(typeOutside(view, numbers[0]))
  const proposed = view.state
  const changes = changesIn(proposed)

  acceptAll(view.state, view.dispatch)
  expect([view.state.doc === proposed.doc, changesIn(view.state)]).toEqual([true, []])

  view.state = proposed
  if (rejectAll(view.state, view.dispatch)) {
    expect(withoutTyped(view.state)).toEqual([typed, original.toJSON()])
    undo(view.state, view.dispatch)
    expect(view.state.doc.eq(proposed.doc)).toBe(true)
    rejectAll(view.state, view.dispatch)
    expect(withoutTyped(view.state), "after an undo").toEqual([typed, original.toJSON()])
  }

  view.state = proposed
  for (let turn = 1; changes.length > 0; turn++) {
    const [change] = changes.splice(numbers[turn % numbers.length] % changes.length, 1)
    expect(rejectChange(change)(view.state, view.dispatch)).toBe(true)
    view.state.doc.check()
  }
  expect(withoutTyped(view.state), "one by one").toEqual([typed, original.toJSON()])
}

const proposals = fc.array(edits, { minLength: 1, maxLength: 2 })
const numbers = fc.array(fc.nat(999), { minLength: 4, maxLength: 4 })
const NAME = "law 12: accepting changes nothing, and rejecting in any order gives the original with the person's edits"

describe.each(SUBJECTS)("$name", (subject) => {
  test(NAME, () => subject.holds(450, subject.sources, proposals, numbers, (...given) => checkLaw(subject, ...given)))
})

test(`${NAME}, in real files`, () => {
  const [subject] = SUBJECTS
  const texts = readmes()
    .map(({ text }) => text)
    .filter(({ length }) => length < 8000)
  subject.holds(120, fc.nat(texts.length - 1), proposals, numbers, (index, ...given) =>
    checkLaw(subject, texts[index], ...given),
  )
})

const play = (view, command) => command(view.state, view.dispatch)
const saidIn = ({ state }) => changesIn(state).map(({ description }) => description)

/** The words that a state underlines as the proposal's. */
function paintedIn({ state }) {
  const set = state.plugins.map((plugin) => plugin.props.decorations?.(state)).find(Boolean)
  const ranges = set.find(undefined, undefined, ({ paint }) => paint?.nodeName === "ins")
  return ranges.flatMap(({ from, to }) => wordsOf(state.doc.cut(from, to)))
}

/** Proposes some random edits, and makes some more as the person, with undo and redo among them. */
function session(writer) {
  const view = createEditor({ doc: markdown.parse(writer.source()), plugins: [history(), review()] })
  const edited = (who, most) => {
    const tr = closeHistory(view.state.tr)
    writer.some(1, most, () => writer.edit(tr, who))
    return tr
  }
  view.dispatch(propose(edited(1, 4)).setMeta("addToHistory", false))
  writer.some(1, 5, () => (writer.below(5) ? view.dispatch(edited(2, 1)) : play(view, writer.pick([undo, undo, redo]))))
  return view
}

/** Counts the runs in which each fault shows. */
function faultsIn(count, run) {
  const { numRuns, seed } = runs(count)
  const faults = new Map()
  for (let index = 0; index < numRuns; index++)
    for (const fault of new Set(run(createWriter(seed * 1_000_003 + index * 7919))))
      faults.set(fault, [...(faults.get(fault) ?? []), index])
  return Object.fromEntries(faults)
}

test("law 17: whatever the person does, a rejection keeps their words and the original's, and none of the proposal's", () => {
  const faults = faultsIn(600, (writer) => {
    const view = session(writer)
    const found = paintedIn(view).some((word) => writerOf(word) === 2) ? ["painted"] : []
    const kept = wordsOf(view.state.doc).filter((word) => writerOf(word) !== 1)
    const original = originalOf(view.state)
    for (let left = 50; changesIn(view.state).length > 0 && left > 0; left--) {
      play(view, rejectChange(writer.pick(changesIn(view.state))))
      view.state.doc.check()
      const own = kept.filter((word) => writerOf(word) === 2)
      if (!areAmong(own, wordsOf(view.state.doc))) found.push("the person's words are gone for a while")
    }
    const words = wordsOf(view.state.doc)
    if (!view.state.doc.eq(original)) found.push("not originalOf")
    if (!areAmong(kept, words)) found.push("lost")
    if (new Set(words).size < words.length) found.push("doubled")
    if (words.some((word) => writerOf(word) === 1)) found.push("stayed")
    return found
  })
  expect(faults).toEqual({})
})

test("law 18: an undo gives the document and the changes from before a decision, and two texts give the review", () => {
  const faults = faultsIn(300, (writer) => {
    const view = session(writer)
    const found = []
    const reopened = createEditor({ doc: originalOf(view.state), plugins: [review()] })
    const { tr } = reopened.state
    reopened.dispatch(propose(tr.replaceWith(0, tr.doc.content.size, view.state.doc.content)))
    if (!originalOf(reopened.state).eq(originalOf(view.state))) found.push("another original")
    if (String(saidIn(reopened)) !== String(saidIn(view))) found.push("other changes")

    const stateOf = () => JSON.stringify([view.state.doc, originalOf(view.state), saidIn(view)])
    const states = [stateOf()]
    while (changesIn(view.state).length > 0 && states.length < 50) {
      play(view, writer.pick([acceptChange, rejectChange])(writer.pick(changesIn(view.state))))
      states.push(stateOf())
    }
    for (const state of states.slice(0, -1).reverse()) if (!play(view, undo) || stateOf() !== state) found.push("undo")
    for (const state of states.slice(1)) if (!play(view, redo) || stateOf() !== state) found.push("redo")
    return found
  })
  expect(faults).toEqual({})
})
