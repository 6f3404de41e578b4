import { schema as basicSchema } from "prosemirror-markdown"
import { Fragment } from "prosemirror-model"
import { Transform } from "prosemirror-transform"
import { expect, test } from "vitest"
import { positionOf, replaceText } from "../../test/edits.ts"
import { schema as dialectSchema, docusaurus, hugo, jekyll } from "../dialects/index.ts"
import { createMarkdown } from "../index.ts"
import { schema } from "../schema/index.ts"

/** The save after the `§` is deleted. */
function savedWithout(source, target, options) {
  const { parse, serialize } = createMarkdown(target, { ...options, onLoss() {} })
  const doc = parse(source)
  const pos = positionOf(doc, "§")
  return serialize(new Transform(doc).delete(pos, pos + 1).doc, { source })
}

test.each([
  ["__see__ [x]§(javascript:run(1)) now", "__see__ [x]\\(javascript:run(1)) now", schema],
  ["__a__ <§img src=x onerror=run> b", "__a__ \\<img src=x onerror=run> b", basicSchema],
  ["List<§String> <b>kept</b>", "List\\<String> <b>kept</b>", basicSchema],
  ["[§x]\n\n[x]: javascript:run", "\\[x]\n\n[x]: javascript:run", schema],
  ["[^§n][a](/u)\n\n[^n]: b", "\\[^n][a](/u)\n\n[^n]: b", basicSchema],
  ["[y]\n\n[§y]: javascript:run", "[y]\n\n\\[y]: javascript:run", schema],
  ["[^n]\n\n[^§n]: b", "[^n]\n\n\\[^n]\\: b", basicSchema],
  ["__a__ {§{ b", "__a__ &#x7B;{ b", dialectSchema, jekyll],
  ["ex§port __a__", "&#101;xport __a__", dialectSchema, docusaurus],
])("an edit of %j makes no markup", (source, expected, target, options) => {
  expect(savedWithout(source, target, options)).toBe(expected)
})

test("the source's own markup stays where the schema holds it as text, also when it moves", () => {
  const { parse, serialize } = createMarkdown(basicSchema, { onLoss() {} })
  const source = "<b>oak</b> [a](javascript:b)\n\nc\n\nd\n"
  const doc = parse(source)
  expect(serialize(replaceText(doc, "oak", "elm"), { source })).toBe(source.replace("oak", "elm"))
  const moved = doc.copy(Fragment.from([...doc.children.slice(1), doc.child(0)]))
  expect(serialize(moved, { source })).toBe("c\n\nd\n\n<b>oak</b> [a](javascript:b)\n")
})

test("a copy of the source's own markup is escaped, also when the original is joined to its neighbour", () => {
  const { parse, serialize } = createMarkdown(basicSchema, { onLoss() {} })
  const source = "a\n\n<b>oak</b>\n\nc\n\nd\n"
  const doc = parse(source)
  const edited = new Transform(doc).insert(doc.content.size, doc.child(1)).join(3).doc
  expect(serialize(edited, { source })).toBe("a<b>oak</b>\n\nc\n\nd\n\n\\<b>oak\\</b>\n")
})

test.each([
  ["---\na: 1\n---\n\nb\n", schema, {}, "frontMatter"],
  ["+++\na = 1\n+++\n\nb\n", dialectSchema, hugo, "toml_front_matter"],
])("a paragraph above the front matter of %j is a reported loss", (source, target, options, kind) => {
  const { parse, serialize } = createMarkdown(target, options)
  const losses = []
  const { doc } = new Transform(parse(source)).insert(0, target.node("paragraph", null, target.text("new")))
  serialize(doc, { source, onLoss: (loss) => losses.push(loss.kind) })
  expect(losses).toContain(kind)
})

test("an emptied document saves as an empty text", () => {
  const { parse, serialize } = createMarkdown(schema)
  expect(serialize(parse(""), { source: "[a]\n\n[a]: /u\n" })).toBe("")
  expect(serialize(parse("[a]: /u\n"), { source: "[a]: /u\n" })).toBe("[a]: /u\n")
})

test("a refused definition that goes does not make room for a link to its URL", () => {
  const { parse, serialize } = createMarkdown(schema, { onLoss() {} })
  const source = "[x]§(javascript:run)\n\n[bad]: javascript:run\n"
  const doc = replaceText(parse(source), "[bad]", "a [bad]")
  expect(serialize(replaceText(doc, "]§(", "]("), { source })).toContain("[x]\\(javascript:run)")
})

test("a refused definition that moves away does not make room for a link to its label", () => {
  const { parse, serialize } = createMarkdown(schema, { onLoss() {} })
  const source = "[b§ad]\n\n[bad]: javascript:run\n\nc\n\nd\n"
  const doc = replaceText(parse(source), "b§", "b")
  const moved = doc.copy(Fragment.from([0, 2, 3, 1].map((index) => doc.child(index))))
  expect(serialize(moved, { source })).toBe("\\[bad]\n\nc\n\nd\n\n[bad]: javascript:run\n")
})
