import { Editor } from "@tiptap/core"
import StarterKit from "@tiptap/starter-kit"
import { Transform } from "prosemirror-transform"
import { expect, test } from "vitest"
import { markdown } from "../../test/documents.ts"
import { flat } from "../../test/shapes.ts"
import { MORE } from "../../test/tiptap.ts"
import { obsidian, schema } from "../dialects/index.ts"
import { createMarkdown } from "../index.ts"
import { LiveMarkdown } from "../tiptap/index.ts"

const vault = createMarkdown(schema, obsidian)
const tiptap = new Editor({ element: null, extensions: [StarterKit, ...MORE, LiveMarkdown] }).storage.liveMarkdown
  .markdown

function positionOf(doc, word) {
  const found = []
  doc.descendants(({ text }, pos) => !text?.includes(word) || found.push(pos + text.indexOf(word)))
  return found[0]
}

function expectExact(own, doc, text, word = "oak") {
  const { offsetOf, posOf } = own.sourceMap(doc, text)
  const [pos, offset] = [positionOf(doc, word), text.indexOf(word)]
  expect([offsetOf(pos), offsetOf(pos + 2), posOf(offset), posOf(offset + 2)]).toEqual([
    offset,
    offset + 2,
    pos,
    pos + 2,
  ])
}

test.each([
  [markdown, "\ufeffa\r\nb\r\n\r\n> - c\r\n>   &amp; \\* **oak**"],
  [markdown, "a | b\n-|-\n\\| | `oak`"],
  [markdown, "- ```\n  a\n\n  oak\n  ```"],
  [markdown, "[a]: /b\n\n![c](/d) [oak][a]"],
  [vault, "> [!tip] An oak\n> b"],
  [vault, "a $x + oak$"],
  [vault, "$$\noak\n$$"],
  [createMarkdown(flat), "- a\n  1. oak"],
  [tiptap, ":::details :::detailsSummary a ::: :::detailsContent **oak** ::: :::".replaceAll(" ", "\n\n")],
])("the map is exact: %#", (own, text) => {
  expectExact(own, own.parse(text), text)
})

test("an escape or an entity is one character", () => {
  const text = "a\\*&amp;b"
  const { offsetOf, posOf } = markdown.sourceMap(markdown.parse(text), text)
  expect([1, 2, 3, 4, 5].map(offsetOf)).toEqual([0, 1, 3, 8, 9])
  expect([1, 2, 3, 7, 8, 9].map(posOf)).toEqual([2, 2, 3, 3, 4, 5])
})

test("markers and blank lines have the nearest place", () => {
  const text = "# a\n\n\n\n> - **b**\n"
  const doc = markdown.parse(text)
  const { offsetOf, posOf } = markdown.sourceMap(doc, text)
  const b = positionOf(doc, "b")
  expect([-5, 0, 3, 4, 7, 11, 15, 99].map(posOf)).toEqual([1, 1, 2, 2, b, b, b + 1, b + 1])
  expect([0, b - 1, doc.content.size].map(offsetOf)).toEqual([2, 13, 14])
})

test("a save has the places of a document with more than Markdown says", () => {
  const source = "_a_\n\nb oak\n"
  const doc = new Transform(markdown.parse(source))
    .split(2)
    .split(2)
    .insert(2, markdown.parse("c").firstChild.content).doc
  expectExact(markdown, doc, markdown.serialize(doc, { source }))
  const rocket = tiptap.parse("a").type.schema.node("emoji", { name: "rocket" })
  const other = new Transform(tiptap.parse("a oak")).insert(2, rocket).doc
  expectExact(tiptap, other, tiptap.serialize(other))
})

test.each([
  ["a **old** b", "old"],
  ["> a [old](/x)\r\n> b", "old"],
  ["a `old` b", "old"],
  ["# a *o\\*&amp;*", "o\\*&amp;"],
])("in %j a selection maps to %j, without its markers", (text, expected) => {
  const doc = markdown.parse(text)
  const from = positionOf(doc, "o")
  const { offsetOf } = markdown.sourceMap(doc, text)
  expect(text.slice(offsetOf(from), offsetOf(from + 3, -1))).toBe(expected)
})
