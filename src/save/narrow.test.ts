import fc from "fast-check"
import { Schema } from "prosemirror-model"
import { Transform } from "prosemirror-transform"
import { describe, expect, test } from "vitest"
import { PRESETS } from "../../test/dialects.ts"
import { markdown, meaning } from "../../test/documents.ts"
import { applyEdits, edits, positionOf, replaceText } from "../../test/edits.ts"
import { runs } from "../../test/generators.ts"
import { restructure } from "../../test/restructure.ts"
import { internalsOf } from "../codec.ts"
import { schema as dialectSchema } from "../dialects/index.ts"
import { createMarkdown } from "../index.ts"
import { createCodec } from "../parts.ts"
import { saveAgainst } from "./save.ts"

const { parse, serialize } = markdown
const linesOf = (marker, gap = "\n", length = 60) =>
  Array.from({ length }, (_, index) => `${marker(index)} __item${index}x__ a`).join(gap)
const LONG = {
  "a list": linesOf(() => "*  "),
  "loose tasks": linesOf(() => "+ [X]", "\r\n\r\n"),
  "counted numbers": linesOf((index) => `${index + 7})`),
  "equal numbers": linesOf(() => "1."),
  "a list with one blank line": linesOf((index) => (index === 19 ? "\n -" : " -")),
  "a nested list": `- top\n${linesOf(() => "    *")}\n- bottom`,
  "a list in a quote": linesOf((index) => `> ${index + 1}.`),
  "an outline": linesOf((index) => `${"  ".repeat(index % 60 ? 1 + Number(index % 3 !== 1) : 0)}-`, "\n", 120),
  "a quote": linesOf(() => ">", "\n>\n", 110),
  "a table": `a|b\n-|:-:\n${linesOf(() => "c|")}`,
}

describe.each(Object.entries({ ...LONG, "a list in a directive": `:::tip[A]\n\n${LONG["a list"]}\n\n:::` }))(
  "%s",
  (_name, block) => {
    const codec = internalsOf(createCodec(dialectSchema, PRESETS.docusaurus))
    const source = `Title\n=====\n\n${block}\n\n[a]: /b\n\nend\n`

    test.each([["item30x"], ["Title"], ["Title", "item0x", "item30x", "item32x", "item59x", "end"]])(
      "an edit of %s changes only its words, and the far ones are not read",
      (...words) => {
        const parsed = codec.parse(source, {})
        const doc = words.reduce((edited, word) => replaceText(edited, word, `${word}s`), parsed.doc)
        let read = ""
        function noting(text, ...rest) {
          read += text
          return codec.parse(text, ...rest)
        }
        const saved = saveAgainst({ ...codec, parse: noting }, doc, parsed, {})
        expect(saved).toBe(words.reduce((text, word) => text.replace(word, `${word}s`), source))
        expect(read).toContain(`${words[0]}s`)
        expect(read).not.toContain("item45x")
      },
    )
  },
)

const restructured = (source, edit, word) => {
  const doc = parse(source)
  return serialize(restructure(doc, edit, positionOf(doc, word)), { source })
}

test("a new item follows the one above it", () => {
  const source = LONG["a list in a quote"]
  expect(restructured(source, "newItem", "item30x")).toBe(source.replace("> 32.", "> 32. new\n> 32."))
})

test("items that change places leave the numbers where they were", () => {
  const source = LONG["counted numbers"]
  const swapped = source.replace(/item3[01]x/g, (word) => (word === "item30x" ? "item31x" : "item30x"))
  expect(restructured(source, "moveItem", "item30x")).toBe(swapped)
})

test("long items that change places keep their spelling", () => {
  const items = ["*", "+"].map((bullet) => `- ${bullet}a\n${linesOf(() => `  ${bullet} \`\` ${bullet} \`\``)}\n`)
  expect(restructured(items.join(""), "moveItem", "*a")).toBe(items.reverse().join(""))
})

test("the second item takes the start of a list whose first is removed", () => {
  const source = LONG["counted numbers"]
  const doc = parse(source)
  const edited = new Transform(doc).delete(1, 1 + doc.child(0).child(0).nodeSize).doc
  expect(serialize(edited, { source })).toBe(source.replace(/.*\n8/, "7"))
})

test("a marker that is typed in a long quote does not close a far one", () => {
  const source = LONG["a quote"].replace("__item9x__", "*open").replace("__item50x__", "shut")
  const doc = replaceText(parse(source), "shut", "shut*")
  expect(serialize(doc, { source })).toBe(source.replace("shut", "shut\\*"))
})

test("a loss that only the whole table shows is reported", () => {
  const source = LONG["a table"]
  const doc = parse(source)
  const { table_header } = doc.type.schema.nodes
  const edited = new Transform(doc).setNodeMarkup(doc.resolve(positionOf(doc, "item30x")).before(3), table_header).doc
  expect(() => serialize(edited, { source, strict: true })).toThrow(/header/)
})

test("ids that a host has given a long list and its items are no change", () => {
  const { nodes, marks } = parse("").type.schema.spec
  const withId = (all, name) =>
    all.update(name, { ...all.get(name), attrs: { ...all.get(name).attrs, id: { default: null } } })
  const hosted = new Schema({ nodes: ["bullet_list", "list_item"].reduce(withId, nodes), marks })
  const own = createMarkdown(hosted, { onLoss() {} })
  const source = LONG["a nested list"]
  const tr = new Transform(own.parse(source))
  tr.doc.descendants((node, pos) => {
    if ("id" in node.attrs) tr.setNodeAttribute(pos, "id", pos)
  })
  expect(own.serialize(tr.doc, { source })).toBe(source)
  expect(own.serialize(replaceText(tr.doc, "item30x", "b"), { source })).toBe(source.replace("item30x", "b"))
})

test("a save of a long container means the same as writing it afresh", () => {
  const around = fc.constantFrom("", "a *b\n\n", "* a\n\nb\n\n", "[^1]: n\n\n", `${LONG["counted numbers"]}\n\n`)
  const blocks = fc.constantFrom(...Object.values(LONG))
  const property = fc.property(around, blocks, around, edits, (before, block, after, changes) => {
    const source = `${before}${block}\n\n${after}`
    const doc = applyEdits(parse(source), changes)
    expect(meaning(parse(serialize(doc, { source })))).toBe(meaning(parse(serialize(doc))))
  })
  fc.assert(property, runs(60))
})
