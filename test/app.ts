// A full Tiptap app's schema, and random documents in it.

import { getSchema, mergeAttributes, Node } from "@tiptap/core"
import Highlight from "@tiptap/extension-highlight"
import Image from "@tiptap/extension-image"
import { TaskItem, TaskList } from "@tiptap/extension-list"
import Mention from "@tiptap/extension-mention"
import { TableKit } from "@tiptap/extension-table"
import TextAlign from "@tiptap/extension-text-align"
import { TextStyleKit } from "@tiptap/extension-text-style"
import StarterKit from "@tiptap/starter-kit"
import fc from "fast-check"
import { parseHTML } from "linkedom"
import { joined, pieces } from "./generators.ts"

export const { document } = parseHTML("<html><body></body></html>")

const own = (name, tag, fields, ...content) =>
  Node.create({
    name,
    ...fields,
    addAttributes: () => ({ tone: { default: "calm" } }),
    parseHTML: () => [{ tag }],
    renderHTML: ({ HTMLAttributes }) => [tag, mergeAttributes(HTMLAttributes), ...content],
  })

export const appExtensions = (inline = true) => [
  StarterKit,
  TaskList,
  TaskItem.configure({ nested: true }),
  TableKit,
  Image.configure({ inline }),
  TextStyleKit,
  TextAlign.configure({ types: ["paragraph", "heading"] }),
  Highlight.configure({ multicolor: true }),
  Mention,
  own("panel", "aside", { group: "block", content: "block+" }, 0),
  own("chart", "my-chart", { group: "block", atom: true }),
  own("badge", "my-badge", { group: "inline", inline: true, content: "text*", marks: "" }, 0),
]

export const appSchema = getSchema(appExtensions())

const HARD = [
  "*",
  "_",
  "`",
  "|",
  "<b>",
  "&amp;",
  "[",
  "](",
  "\\",
  "#",
  "1.",
  '"',
  "{{",
  "~~",
  "http://a.b",
  "-",
  "日本",
]

/** `plain` documents have only words as their text, and none of the app's own nodes. */
export function appDocuments(schema, plain = false) {
  const words = ["a", "oak", "b c"]
  const text = plain ? pieces(words) : joined(pieces(words, HARD, words), 3)
  const list = (item, maxLength, minLength = 1) => fc.array(item, { minLength, maxLength })
  const rarely = (usual, ...others) => fc.oneof({ arbitrary: fc.constant(usual), weight: 3 }, pieces(others))
  const node = (name, attrs = {}, content = fc.constant(null)) =>
    fc.tuple(fc.record(attrs), content).map(([values, children]) => schema.nodes[name].create(values, children))
  const mark = (name, attrs = {}) => fc.record(attrs).map((values) => schema.marks[name].create(values))
  const unless = (...all) => (plain ? [] : all)
  const tone = { tone: rarely("calm", "a\n\nb", '"<x>|') }

  const marks = fc.oneof(
    ...["bold", "italic", "strike", "underline", "code"].map((name) => mark(name)),
    mark("link", { href: pieces(["/a", "/b c|d"]), target: rarely("_blank", "_self") }),
    mark("highlight", { color: rarely(null, "red") }),
    mark("textStyle", { color: pieces(["red", "#0af"]), fontSize: rarely(null, "20px") }),
  )
  const image = node("image", { src: fc.constant("/i.png"), alt: fc.option(text), width: rarely(null, 120) })
  const leaf = fc.oneof(
    { arbitrary: text.map((own) => schema.text(own)), weight: 8 },
    node("hardBreak"),
    ...(schema.nodes.image.isInline ? [image] : []),
    ...unless(
      node("mention", { id: pieces(["ann", 'a"b']), label: pieces(["Ann_*"]) }),
      node(
        "badge",
        tone,
        text.map((own) => schema.text(own)),
      ),
    ),
  )
  const marked = fc
    .tuple(leaf, list(marks, 2, 0))
    .map(([own, set]) => own.mark(set.reduce((all, one) => one.addToSet(all), [])))
  const inline = list(marked, 4)
  const textAlign = rarely(null, "center")
  const paragraph = node("paragraph", { textAlign }, inline)
  const code = joined(pieces(words, ["\n", "\n\n", "  ", "</pre>", "|"]), 4).map((own) => schema.text(own))

  const block = fc.memo((depth) => {
    const leaves = [
      { arbitrary: paragraph, weight: 5 },
      node("heading", { level: pieces([1, 3]), textAlign }, inline),
      node("codeBlock", { language: rarely(null, "js") }, code),
      node("horizontalRule"),
      ...(schema.nodes.image.isBlock ? [image] : []),
      ...unless(node("chart", tone)),
      ...(plain ? [node("paragraph")] : []),
    ]
    if (depth <= 1) return fc.oneof(...leaves)
    const blocks = list(block(), 2)
    const led = fc.tuple(paragraph, list(block(), 1, 0)).map((parts) => parts.flat())
    const cell = (name) =>
      node(
        name,
        { colspan: rarely(1, 1, 1, 2), colwidth: rarely(null, null, null, [80]) },
        fc.oneof({ arbitrary: paragraph, weight: 5 }, blocks),
      )
    const row = (name) => node("tableRow", {}, list(cell(name), 2, 2))
    return fc.oneof(
      ...leaves,
      node("blockquote", {}, blocks),
      node("bulletList", {}, list(node("listItem", {}, led), 2)),
      node("orderedList", { start: rarely(1, 3), type: rarely(null, "a") }, list(node("listItem", {}, led), 2)),
      node("taskList", {}, list(node("taskItem", { checked: fc.boolean() }, led), 2)),
      node("table", {}, fc.tuple(rarely("tableHeader", "tableCell").chain(row), row("tableCell"))),
      ...unless(node("panel", tone, blocks)),
    )
  })
  return node("doc", {}, list(block(3), 3)).map((doc) =>
    Object.assign(doc, { [fc.toStringMethod]: () => JSON.stringify(doc) }),
  )
}
