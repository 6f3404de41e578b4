import { getSchema } from "@tiptap/core"
import Image from "@tiptap/extension-image"
import { TaskItem, TaskList } from "@tiptap/extension-list"
import { TableKit } from "@tiptap/extension-table"
import StarterKit from "@tiptap/starter-kit"
import fc from "fast-check"
import { defaultMarkdownParser, schema as markdownSchema } from "prosemirror-markdown"
import { Schema } from "prosemirror-model"
import { schema as basic } from "prosemirror-schema-basic"
import { addListNodes } from "prosemirror-schema-list"
import { describe, expect, test } from "vitest"
import { blocks, markdown, meaning } from "../../test/documents.ts"
import { typed } from "../../test/editor.ts"
import { applyEdits, edits, replaceText } from "../../test/edits.ts"
import { runs, source } from "../../test/generators.ts"
import { flat, wrapped } from "../../test/shapes.ts"
import { createMarkdown } from "../index.ts"
import { schema } from "../schema/index.ts"

const chat = (nodes) => new Schema({ nodes: { ...nodes, text: { group: "inline" } }, marks: { bold: {}, italic: {} } })

const SCHEMAS = {
  basic,
  "basic with lists": new Schema({
    nodes: addListNodes(basic.spec.nodes, "paragraph block*", "block"),
    marks: basic.spec.marks,
  }),
  "prosemirror-markdown": markdownSchema,
  StarterKit: getSchema([StarterKit]),
  "StarterKit and more": getSchema([StarterKit, TableKit, TaskList, TaskItem, Image]),
  "flat lists": flat,
  "wrapped blocks": wrapped,
  "one paragraph": chat({ doc: { content: "paragraph" }, paragraph: { content: "inline*" } }),
  "text alone": chat({ doc: { content: "text*" } }),
}

const WORDS = Array.from({ length: 19 }, (_, index) => `w${String.fromCharCode(97 + index)}`)
const EVERYTHING = `---\nwa: 1\n---\n\nwb\n==\n\n_wc_ ~~wd~~ [\`we\`](/u) <kbd>wf</kbd> ![i](/i)  \nwg[^1]\n\n![i](/i)\n
> [!NOTE]\n> wh\n\n* [x] wi\n* [ ] wj\n\n3) # wk\n4) [ ] wl\n\n~~~js\nwm\n~~~\n\nwn|wo\n-|:-:\nwp|wq\n\n***\n\n<div>wr</div>\n\n[^1]: ws\n`

describe.each(Object.entries(SCHEMAS))("%s", (_name, target) => {
  const { parse, serialize } = createMarkdown(target, { onLoss() {} })

  test("keeps every word, and reports what it cannot hold", () => {
    const losses = []
    const doc = parse(EVERYTHING, { onLoss: ({ kind }) => losses.push(kind) })
    doc.check()
    expect(WORDS.filter((word) => !doc.textContent.includes(word) || !serialize(doc).includes(word))).toEqual([])
    expect(losses).toEqual(expect.arrayContaining(["frontMatter", "html", "footnote"]))
  })

  test.each(WORDS)("saves a change to %s alone", (word) => {
    expect(serialize(replaceText(parse(EVERYTHING), word, "new"), { source: EVERYTHING })).toBe(
      EVERYTHING.replace(word, "new"),
    )
  })

  test("any text gives a valid document that is saved byte for byte", () => {
    fc.assert(
      fc.property(source, (text) => {
        const doc = target.nodeFromJSON(parse(text).toJSON())
        doc.check()
        expect(serialize(doc, { source: text })).toBe(text)
      }),
      runs(200),
    )
  })

  test("a save after edits means the same as writing afresh", () => {
    fc.assert(
      fc.property(source, edits, (text, list) => {
        const doc = applyEdits(parse(text), list)
        const read = (written) => meaning(parse(written)).replaceAll(/blockContainer, |, blockContainer(?=\))/g, "")
        expect(read(serialize(doc, { source: text }))).toBe(read(serialize(doc)))
      }),
      runs(200),
    )
  })

  test("types what it can hold, and leaves the rest", () => {
    const result = typed("a **b** ==c==", { schema: target })
    expect(result).toMatch(/"a ", (bold|strong)\("b"\), " ==c=="/)
  })
})

test("Tiptap's tasks, block images and exclusive code", () => {
  const target = SCHEMAS["StarterKit and more"]
  const { parse, serialize } = createMarkdown(target, { onLoss() {} })
  const text = "- [x] a\n\n![b](/i)\n"
  expect(blocks(parse(text))).toBe('taskList(taskItem{"checked":true}(paragraph("a"))), image{"src":"/i","alt":"b"}')
  expect(serialize(parse(text))).toBe(text)
  expect(typed("![b](/i)c", { schema: target })).toBe('image{"src":"/i","alt":"b"}, paragraph("c")')
  expect(typed("[`a`](/u)", { schema: target })).toBe('paragraph("[", code("a"), "](/u)")')
  expect(blocks(parse("[`a`](/u)"))).toBe('paragraph(link{"href":"/u"}("`a`"))')
})

test("a new item follows the source's spacing where lists have no tight attribute", () => {
  const { parse, serialize } = createMarkdown(SCHEMAS.StarterKit)
  expect(serialize(parse("- a\n- b\n- c"), { source: "* a\n\n* b\n" })).toBe("* a\n\n* b\n\n* c\n")
})

test("a host's ids do not count as a change", () => {
  const target = new Schema({
    nodes: basic.spec.nodes.update("paragraph", {
      ...basic.spec.nodes.get("paragraph"),
      attrs: { id: { default: null } },
    }),
    marks: basic.spec.marks,
  })
  const { parse, serialize } = createMarkdown(target)
  const text = "_a_\nb\n\n> __c__"
  const withIds = target.nodeFromJSON(JSON.parse(JSON.stringify(parse(text)).replaceAll('"id":null', '"id":7')))
  expect(serialize(withIds, { source: text })).toBe(text)
})

test("names covers a schema with names of its own", () => {
  const target = new Schema({
    nodes: {
      doc: { content: "(para | listing)+" },
      para: { content: "text*" },
      listing: { content: "text*", code: true, attrs: { lang: { default: "" } } },
      text: {},
    },
    marks: { heavy: {} },
  })
  const names = { paragraph: "para", bold: "heavy", codeBlock: { type: "listing", attrs: { language: "lang" } } }
  const { parse, serialize } = createMarkdown(target, { names })
  const text = "**a**\n\n```js\nb\n```\n"
  expect(blocks(parse(text))).toBe('para(heavy("a")), listing{"lang":"js"}("b")')
  expect(serialize(parse(text))).toBe(text)
  expect(typed("**a**{Enter}```js{Enter}b", { schema: target, names })).toBe(blocks(parse(text)))
  expect(() => createMarkdown(target, { names: { bold: "fat" } })).toThrow('names.bold: the schema has no "fat"')
  expect(() => createMarkdown(target, { names: { strong: "heavy" } })).toThrow("no such role")
})

test("JSON stored by prosemirror-markdown opens in the bundled schema", () => {
  const text = '# a ![b](/i "t")\n\n> ***[`c`](/u)***\\\n> d\n\n3. e\n\n4. f\n\n- g\n\n---\n\n```js\nh\n```\n'
  const doc = schema.nodeFromJSON(defaultMarkdownParser.parse(text).toJSON())
  doc.check()
  expect(markdown.serialize(doc)).toBe(text)
})
