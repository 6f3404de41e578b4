import { undo } from "prosemirror-history"
import { NodeSelection } from "prosemirror-state"
import { CellSelection, mergeCells } from "prosemirror-tables"
import { describe, expect, test } from "vitest"
import { PRESETS } from "../../../test/dialects.ts"
import { markdown } from "../../../test/documents.ts"
import { createEditor, openEditor } from "../../../test/editor.ts"
import { positionOf } from "../../../test/edits.ts"
import { flat, wrapped } from "../../../test/shapes.ts"
import { schema } from "../../dialects/index.ts"

const HEADER = "| h |\n| --- |\n"
const code = (lines) => `\`\`\`\n${lines}\n\`\`\``
const OBSIDIAN = { schema, ...PRESETS.obsidian }

const press = (view, side) =>
  view.someProp("handleKeyDown", (handle) => handle(view, { key: `Arrow${side}`, altKey: true }))

/** The Markdown, with the selection marked as in the source. */
function marked(view) {
  const { from, to } = view.state.selection
  for (const pos of new Set([to, from])) view.dispatch(view.state.tr.insertText("‸", pos))
  return view.save()
}

test.each([
  ["several blocks", "a‸\n\nb‸\n\nc", "Down", "c\n\na‸\n\nb‸"],
  ["no block that the selection only touches", "a\n\n‸b\n\n‸c", "Up", "‸b‸\n\na\n\nc"],
  ["a block past a whole list", "a‸\n\n- b\n- c", "Down", "- b\n- c\n\na‸"],
  ["a task with its tick", "- [ ] a\n- [x] b‸", "Up", "- [x] b‸\n- [ ] a"],
  ["an item, and not the first number", "3. a‸\n4. b", "Down", "3. b\n4. a‸"],
  ["a nested item", "- a\n  - b‸\n  - c", "Down", "- a\n  - c\n  - b‸"],
  ["an item from its line, past no child", "- a‸\n  - b\n- c", "Down", "- c\n- a‸\n  - b"],
  ["a later block in its item", "- a\n\n  b‸\n\n  c", "Down", "- a\n\n  c\n\n  b‸"],
  ["an item from its second block", "- a\n\n- b\n\n  c‸", "Up", "- b\n\n  c‸\n\n- a"],
  ["a list whose items are all selected", "a\n\n- b‸\n- c‸", "Up", "- b‸\n- c‸\n\na"],
  ["a block in its quote", "> a‸\n>\n> b", "Down", "> b\n>\n> a‸"],
  ["a quote from its first block", "a\n\n> b‸\n>\n> c", "Up", "> b‸\n>\n> c\n\na"],
  ["a line of code", code("a\nb‸b\nc"), "Down", code("a\nc\nb‸b")],
  ["the last line of code", code("a\nb‸"), "Up", code("b‸\na")],
  ["an empty line of code", code("‸\na"), "Down", code("a\n‸")],
  ["no line that the selection only touches", code("‸a\n‸b\nc"), "Down", code("b\n‸a‸\nc")],
  ["code of one line", `a\n\n${code("b‸")}`, "Up", `${code("b‸")}\n\na`],
  ["HTML as a whole", "a\n\n<div>\nb‸\n</div>", "Up", "<div>\nb‸\n</div>\n\na"],
  ["a block past a whole pair of tags", "<div>\n\na\n\n</div>\n\nb‸", "Up", "b‸\n\n<div>\n\na\n\n</div>"],
  ["a pair from its tag", "<div>‸\n\na\n\n</div>\n\nb", "Down", "b\n\n<div>‸\n\na\n\n</div>"],
  ["a pair from its first block", "a\n\n<div>\n\nb‸\n\nc\n\n</div>", "Up", "<div>\n\nb‸\n\nc\n\n</div>\n\na"],
  ["a block in its pair", "<div>\n\na‸\n\nb\n\n</div>", "Down", "<div>\n\nb\n\na‸\n\n</div>"],
  ["a line of front matter", "---\na: 1‸\nb: 2\n---", "Down", "---\nb: 2\na: 1‸\n---"],
  ["a callout from its title", "> [!tip] a‸\n> b\n\nc", "Down", "c\n\n> [!tip] a‸\n> b", OBSIDIAN],
  ["a callout from below its title", "a\n\n> [!tip] b\n> c‸", "Up", "> [!tip] b\n> c‸\n\na", OBSIDIAN],
  ["a block from inside a formula", "a\n\nb $x‸y$", "Up", "b $x‸y$\n\na", OBSIDIAN],
  ["a flat item with its children", "- a\n- b‸\n  - c", "Up", "- b‸\n  - c\n- a", { schema: flat }],
  ["a flat item down, and not the first number", "3. a‸\n4. b", "Down", "3. b\n4. a‸", { schema: flat }],
  ["a flat item up, and not the first number", "3. a\n4. bb‸", "Up", "3. bb‸\n4. a", { schema: flat }],
  ["a block with its wrapper", "a\n\nb‸", "Up", "b‸\n\na", { schema: wrapped }],
])("moves %s", (_name, source, side, expected, options = {}) => {
  const view = openEditor(source, options)
  press(view, side)
  expect(marked(view)).toBe(expected)
})

test.each([
  ["the first block", "a‸\n\nb", "Up"],
  ["a block under front matter", "---\na: 1\n---\n\nb‸", "Up"],
  ["front matter", "---\na: 1‸\n---\n\nb", "Down"],
  ["the first item", "a\n\n- b‸\n- c", "Up"],
  ["an only child", "- a\n  - b‸\n- c", "Down"],
  ["an only flat child", "- a\n  - b‸\n- c", "Down", { schema: flat }],
  ["the last line of code", `${code("a\nb‸")}\n\nc`, "Down"],
  ["the header", "| h‸ |\n| --- |\n| a |\n\nb", "Down"],
  ["the last row", `${HEADER}| a‸ |\n\nb`, "Down"],
])("takes the key, and does not move %s", (_name, source, side, options = {}) => {
  const view = openEditor(source, options)
  const { state } = view
  expect(press(view, side)).toBe(true)
  expect(view.state).toBe(state)
})

describe("selected cells", () => {
  function selecting(anchor, head) {
    const view = openEditor(`${HEADER}| a |\n| b |\n| c |\n\nz`)
    const [from, to] = [anchor, head].map((text) => positionOf(view.state.doc, text) - 2)
    view.dispatch(view.state.tr.setSelection(CellSelection.create(view.state.doc, from, to)))
    return view
  }

  test("move their rows, and stay selected", () => {
    const view = selecting("c", "b")
    press(view, "Up")
    expect(view.save()).toBe(`${HEADER}| b |\n| c |\n| a |\n\nz`)
    expect(view.state.selection.ranges.map(({ $from }) => $from.parent.textContent)).toEqual(["b", "c"])
  })

  test("of all rows move the table", () => {
    const view = selecting("h", "c")
    press(view, "Down")
    expect(view.save()).toBe(`z\n\n${HEADER}| a |\n| b |\n| c |`)
  })

  test("that are merged are not passed", () => {
    const view = selecting("a", "b")
    mergeCells(view.state, view.dispatch)
    const { doc } = view.state
    press(view.select(positionOf(doc, "c")), "Up")
    expect(view.state.doc).toBe(doc)
  })
})

test("a selected rule moves, and stays selected", () => {
  const view = openEditor("a\n\n---\n\nb")
  view.dispatch(view.state.tr.setSelection(NodeSelection.create(view.state.doc, 3)))
  press(view, "Up")
  expect(view.state.selection.toJSON()).toEqual({ type: "node", anchor: 0 })
  expect(view.state.doc.firstChild.type.name).toBe("horizontal_rule")
})

test("lists that become neighbours stay two, in the file's spelling, and moving back restores the file", () => {
  const source = "* __a__\n\nSome _text_\n\n* b\n"
  const view = createEditor({ doc: markdown.parse(source) })
  press(view.select(positionOf(view.state.doc, "Some")), "Down")
  const saved = markdown.serialize(view.state.doc, { source })
  expect(markdown.parse(saved).toJSON()).toEqual(view.state.doc.toJSON())
  expect(saved).toMatch(/__a__.*Some _text_/s)
  press(view, "Up")
  expect(markdown.serialize(view.state.doc, { source })).toBe(source)
})

test("a move is an undo step between the typing before and after it", () => {
  const view = openEditor("a‸\n\nb").type("1")
  press(view, "Down")
  view.type("2")
  const undone = () => undo(view.state, view.dispatch) && view.save()
  expect([undone(), undone()]).toEqual(["b\n\na1", "a1\n\nb"])
})
