import { expect, test } from "vitest"
import { blocks } from "../../test/documents.ts"
import { openEditor, typed } from "../../test/editor.ts"
import { replaceText } from "../../test/edits.ts"
import { flat, wrapped } from "../../test/shapes.ts"
import { createMarkdown } from "../index.ts"

const { parse, serialize } = createMarkdown(flat, { strict: true })

test("flat lists are read", () => {
  expect(blocks(parse("- a\n- [x] b\n\n  3. c\n  4. d"))).toBe(
    'list(paragraph("a")), list{"kind":"task","checked":true}(paragraph("b"), ' +
      'list{"kind":"ordered","order":3}(paragraph("c")), list{"kind":"ordered"}(paragraph("d")))',
  )
})

test.each(["- a\n- [ ] b\n  - c\n\n1. d\n2. e\n", "> 7. a\n> 8. b\n", "1. a\n\n1) b\n"])(
  "flat lists write %j",
  (text) => {
    expect(serialize(flat.nodeFromJSON(parse(text).toJSON()))).toBe(text)
  },
)

test("a save keeps the markers of flat lists", () => {
  const source = "* a\n\n+ b\n\noak\n\n1)  c\n1)  elm\n"
  const doc = replaceText(replaceText(flat.nodeFromJSON(parse(source).toJSON()), "oak", "x"), "elm", "y")
  expect(serialize(doc, { source })).toBe(source.replace("oak", "x").replace("elm", "y"))
})

test.each([
  ["+ a", 'list(paragraph("a"))'],
  ["3) a", 'list{"kind":"ordered","order":3}(paragraph("a"))'],
  ["- [x] a", 'list{"kind":"task","checked":true}(paragraph("a"))'],
  ["- a{Shift+Enter}- b", 'list(paragraph("a")), list(paragraph("b"))'],
  ["- - a", 'list(paragraph("a"))'],
])("typing %j makes a flat list", (keys, expected) => {
  expect(typed(keys, { schema: flat })).toBe(expected)
})

test("a list that is pasted into a flat one gives siblings", () => {
  expect(openEditor("- a‸\n- d", { schema: flat, clipboard: "- b\n- c" }).type("{Mod+V}").save()).toBe(
    "- a\n- b\n- c\n- d",
  )
})

function lossesOf(doc) {
  const losses = []
  const text = createMarkdown(doc.type.schema).serialize(doc, { onLoss: ({ kind, pos }) => losses.push([kind, pos]) })
  return [text, losses]
}

test("a toggle is written as a bullet, and reported", () => {
  const toggle = flat.node("list", { kind: "toggle" }, parse("a").content)
  expect(lossesOf(flat.node("doc", null, toggle))).toEqual(["- a\n", [["toggle", 1]]])
})

test("blocks get the wrappers that the schema demands, which are no loss", () => {
  const doc = createMarkdown(wrapped).parse("# a\n\nb")
  expect(blocks(doc)).toBe('blockGroup(blockContainer(heading("a")), blockContainer(paragraph("b")))')
  expect(lossesOf(doc)).toEqual(["# a\n\nb\n", []])
})

test("nesting and items that only such a schema has are reported", () => {
  const group = (...content) => wrapped.node("blockGroup", null, wrapped.node("blockContainer", null, content))
  const block = (name, text) => wrapped.node(name, null, wrapped.text(text))
  const doc = wrapped.node("doc", null, group(block("paragraph", "a"), group(block("checkListItem", "b"))))
  expect(lossesOf(doc)).toEqual([
    "a\n\nb\n",
    [
      ["blockGroup", 7],
      ["checkListItem", 7],
    ],
  ])
})
