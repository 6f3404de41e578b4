import { Schema } from "prosemirror-model"
import { Transform } from "prosemirror-transform"
import { describe, expect, test } from "vitest"
import { blocks, markdown } from "../../test/documents.ts"
import { openEditor } from "../../test/editor.ts"
import { positionOf } from "../../test/edits.ts"
import { flat, wrapped } from "../../test/shapes.ts"
import * as dialects from "../dialects/index.ts"
import { createMarkdown } from "../index.ts"
import { marks, nodes } from "../schema/index.ts"

const withId = (spec) => ({ ...spec, attrs: { ...spec.attrs, id: { default: null } } })
const schema = new Schema({
  nodes: {
    ...nodes,
    paragraph: withId(nodes.paragraph),
    heading: withId(nodes.heading),
    panel: { content: "block+", group: "block" },
    video: { group: "block" },
    person: { inline: true, group: "inline", leafText: () => "@Ann Lee" },
  },
  marks: { ...marks, note: {} },
})
const { parse, serialize, update } = createMarkdown(schema, { onLoss() {} })
const updated = (doc, text) => update(new Transform(doc), text)

/** Each step's kind, and the text that it is about. */
const stepsOf = ({ steps, docs }) =>
  steps.map((step, index) => {
    const kind = step.toJSON().stepType
    const [was, next] = [docs[index].nodeAt(step.from), step.slice?.content.firstChild]
    if (kind === "replaceAround" && was.type === next?.type && step.gapFrom === step.from + 1)
      return Object.entries(next.attrs)
        .flatMap(([name, value]) => (value === was.attrs[name] ? [] : `${name}=${value}`))
        .join()
    const old = docs[index].textBetween(step.from, step.to)
    return kind === "replace"
      ? `${old}→${step.slice.content.textBetween(0, step.slice.content.size)}`
      : `${kind} ${old}`
  })

test.each([
  ["a __b__\n===", "# a **b**", []],
  ["an old oak tree", "an old elm tree", ["oak→elm"]],
  ["one two three four", "1 two three 4", ["four→4", "one→1"]],
  ["an oak", "an oaks!", ["→s!"]],
  ["今天下雨了", "今天下雪了", ["雨→雪"]],
  ["an old oak", "an *old* oak", ["addMark old"]],
  ["[a](/b) c", "[a](/d) c", ["removeMark a", "addMark a"]],
  ["# a", "### a", ["level=3"]],
  ["a", "## a", ["replaceAround a"]],
  ["- [ ] a\n- b", "- [x] a\n- b", ["checked=true"]],
  ["- a\n- b", "1. a\n2. b", ["replaceAround ab"]],
  ["a\n\nb", "> a\n>\n> b", ["replaceAround ab"]],
  ["- a b", "a b!", ["→!", "replaceAround a b!"]],
  ["- a", "a", ["replaceAround a"]],
  ["a b", "a\n\nb", [" →", "→"]],
  ["a\n\nb", "a b", ["→ "]],
  ["a\n\nc d", "a\n\nb\n\nc e", ["d→e", "→b"]],
  ["```js\na\nb\n```", "```ts\na\nc\n```", ["b→c", "params=ts"]],
  ["a|b\n-|-\nc|d", "a|b\n-|-\nc|e\nf|g", ["→fg", "d→e"]],
])("%j becomes %j", (old, text, steps) => {
  const tr = updated(parse(old), text)
  expect([stepsOf(tr), blocks(tr.doc)]).toEqual([steps, blocks(parse(text))])
})

describe("what Markdown cannot say stays", () => {
  const p = (id, ...content) =>
    schema.node(
      "paragraph",
      { id },
      content.map((one) => (one.type ? one : schema.text(one))),
    )
  const noted = (text) => schema.text(text, [schema.mark("note")])
  const doc = schema.node("doc", null, [
    p(1, "an ", noted("old oak tree"), " by ", schema.node("person"), " "),
    p(2),
    schema.node("video"),
    schema.node("panel", null, [p(3, "b"), p(4, "c d")]),
    p(5, noted("e f")),
  ])
  const text = serialize(doc)

  test("where the text is equal", () => {
    expect(updated(doc, text).steps).toEqual([])
  })

  test.each(["oak", "by", "d\n"])("where %j changes", (word) => {
    const next = text.replace(word, word.replace(/\w+/, "x"))
    expect(blocks(updated(doc, next).doc)).toBe(blocks(doc).replace(new RegExp(`\\b${word.trim()}\\b`), "x"))
  })

  test.each([
    ["becomes a heading", text.replace("e f", "# e f"), 'heading{"id":5}(note("e f"))'],
    ["is wrapped and edited", text.replace("e f", "> e f!"), 'blockquote(paragraph{"id":5}(note("e f"), "!"))'],
    ["moves and is edited", `> e f!\n\n${text.replace("e f", "")}`, 'blockquote(paragraph{"id":5}(note("e f"), "!"))'],
    ["moves into a list", `- e f\n- g\n\n${text.replace("e f", "")}`, 'paragraph{"id":5}(note("e f"))'],
  ])("where a paragraph %s", (_name, next, expected) => {
    expect(blocks(updated(doc, next).doc)).toContain(expected)
  })
})

test("an indented item keeps the host's mark", () => {
  const old = parse("- a\n- b c d")
  const { doc } = new Transform(old).addMark(positionOf(old, "c"), positionOf(old, " d"), schema.mark("note"))
  expect(blocks(updated(doc, "- a\n  - b c d").doc)).toContain(
    'bullet_list(list_item(paragraph("b ", note("c"), " d")))',
  )
})

test("a position follows its text", () => {
  const doc = parse("one two\n\n- three oak four")
  const tr = updated(doc, "# New\n\n1 two\n\n* 3 **oak** 4\n* five")
  expect(tr.mapping.map(positionOf(doc, "oak") + 1)).toBe(positionOf(tr.doc, "oak") + 1)
})

test("text that is refused leaves the transform as it was", () => {
  const tr = new Transform(parse("a"))
  expect(() => update(tr, ">".repeat(200))).toThrow("nested over 100 deep")
  expect(() => update(tr, "[a](javascript:b)", { strict: true })).toThrow("unsafe URL")
  expect(tr.steps).toEqual([])
})

test.each([
  [flat, "- a oak\n- b\n\nc", "1. a elm\n2. b\n   - [x] d\n\nc\n"],
  [wrapped, "a oak\n\nb", "# a elm\n\nc\n\nb\n"],
])("a schema of another shape is updated: %#", (target, old, text) => {
  const own = createMarkdown(target)
  const tr = own.update(new Transform(own.parse(old)), text)
  expect([own.serialize(tr.doc), stepsOf(tr)]).toEqual([text, expect.arrayContaining(["oak→elm"])])
})

test.each([
  ["one t‸wo\n\nb\n\nc", "b\n\nc\n\none two", "b\n\nc\n\none tXwo"],
  ["one t‸wo\n\nb\n\nc", "b\n\nc\n\nnew one two", "b\n\nc\n\nnew one tXwo"],
  ["- a‸\n- b\n- c", "- b\n- c\n  - a", "- b\n- c\n  - aX"],
])("in %j the caret follows its block to %j", (source, text, expected) => {
  const view = openEditor(source)
  view.dispatch(markdown.update(view.state.tr, text))
  expect(view.type("X").save()).toBe(expected)
})

test("the caret's empty line follows a moved block", () => {
  const view = openEditor("a‸\n\nb\n\nc")
  view.dispatch(view.state.tr.split(view.state.selection.head))
  view.dispatch(markdown.update(view.state.tr, "b\n\nc\n\na"))
  expect(view.type("X").save()).toBe("b\n\nc\n\na\n\nX")
})

test("new marks come last, and no step changes only an attribute, since Automerge would drop those", () => {
  const kinds = ({ steps }) => steps.map((step) => step.toJSON().stepType)
  const tr = markdown.update(new Transform(markdown.parse("# a b\n\nc d")), "## a x\n\n**c** d")
  expect(kinds(tr)).toEqual(["replace", "replaceAround", "addMark"])
})

test("a raw block whose new text is prose becomes a paragraph", () => {
  const own = createMarkdown(dialects.schema, dialects.docusaurus)
  expect(blocks(own.update(new Transform(own.parse("import a from 'a'")), "hello").doc)).toBe('paragraph("hello")')
})

test("a split leaves no space before the words that are put at a piece's start", () => {
  const text = "One.\n\nfive two three four.\n"
  expect(updated(parse("One. two three four.\n\nfive\n"), text).doc.toJSON()).toEqual(parse(text).toJSON())
})
