import fc from "fast-check"
import { history, undo } from "prosemirror-history"
import { describe, expect, test } from "vitest"
import { acceptAll, changesIn, propose, rejectAll, rejectChange, review } from "../../src/views/index.ts"
import { createEditor } from "../editor.ts"
import { applyEdits, edits } from "../edits.ts"
import { readmes } from "../readmes.ts"
import { SUBJECTS } from "./subjects.ts"

/** Types a character at a place outside every change, and gives whether there was one. */
function typeOutside(view, number) {
  const places = []
  view.state.doc.descendants((node, pos) => {
    if (node.isText && !node.text.includes("§")) places.push(pos + (node.nodeSize >> 1))
  })
  const free = places.filter((pos) => changesIn(view.state).every(({ from, to }) => pos < from || pos > to))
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
