import { redo, undo } from "prosemirror-history"
import { expect, test } from "vitest"
import { markdown } from "../../test/documents.ts"
import { openEditor } from "../../test/editor.ts"
import { obsidian, schema } from "../dialects/index.ts"

const SOURCE = "x[^a] y[^b] **z[^A]**\n\n[^a]: one\n\n[^b]: two"
const renamed = (label) => `x[^${label}] y[^b] **z[^${label}]**\n\n[^${label}]: one\n\n[^b]: two`

function positionsOf({ doc }, name) {
  const found = []
  doc.descendants(({ type }, pos) => void (type.name === `footnote_${name}` && found.push(pos)))
  return found
}

/** A transaction that gives the first definitions or references these labels. */
const labelling = ({ state }, name, ...labels) =>
  labels.reduce((tr, label, index) => tr.setNodeMarkup(positionsOf(state, name)[index], null, { label }), state.tr)

test.each([
  ["a definition takes its references along", "definition", ["c"], renamed("c")],
  ["a definition does not take another's label", "definition", ["B"], renamed("B-2")],
  ["two definitions swap labels", "definition", ["b", "a"], "x[^b] y[^a] **z[^b]**\n\n[^b]: one\n\n[^a]: two"],
  ["a reference with a new label renames its footnote", "reference", ["c"], renamed("c")],
  ["a reference with another's label refers to that", "reference", ["b"], SOURCE.replace("x[^a]", "x[^b]")],
])("%s, in one undo", (_name, type, labels, expected) => {
  const view = openEditor(SOURCE)
  view.dispatch(labelling(view, type, ...labels))
  expect(view.save()).toBe(expected)
  undo(view.state, view.dispatch)
  expect(view.save()).toBe(SOURCE)
  redo(view.state, view.dispatch)
  expect(view.save()).toBe(expected)
})

test("references in a title are renamed too", () => {
  const view = openEditor("> [!tip] T[^a] U[^b]\n> x\n\n[^a]: one\n\n[^b]: two", { schema, ...obsidian })
  view.dispatch(labelling(view, "definition", "b", "long"))
  expect(view.save()).toBe("> [!tip] T[^b] U[^long]\n> x\n\n[^b]: one\n\n[^long]: two")
})

test("setNodeAttribute renames too", () => {
  const view = openEditor(SOURCE)
  view.dispatch(view.state.tr.setNodeAttribute(positionsOf(view.state, "definition")[0], "label", "c"))
  expect(view.save()).toBe(renamed("c"))
})

test("a second definition of a label leaves the references to the first", () => {
  const view = openEditor("x[^a]\n\n[^a]: one\n\n[^a]: two")
  view.dispatch(labelling(view, "definition", "a", "b"))
  expect(view.save()).toBe("x[^a]\n\n[^a]: one\n\n[^b]: two")
})

test.each([
  ["a peer's change", (view) => labelling(view, "definition", "c").setMeta("addToHistory", false)],
  ["an update", ({ state }) => markdown.update(state.tr, SOURCE.replace("[^a]:", "[^c]:"))],
  ["a received text", ({ state }) => markdown.open(SOURCE).receive(state.tr, SOURCE.replace("[^a]:", "[^c]:"))],
])("%s stays as it is", (_name, change) => {
  const view = openEditor(SOURCE)
  const tr = change(view)
  view.dispatch(tr)
  expect(view.state.doc.child(1).attrs.label).toBe("c")
  expect(view.state.doc).toBe(tr.doc)
})
