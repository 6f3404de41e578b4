import { getSchema } from "@tiptap/core"
import { micromark } from "micromark"
import { gfm, gfmHtml } from "micromark-extension-gfm"
import { Transform } from "prosemirror-transform"
import { expect, test } from "vitest"
import { appExtensions, appSchema, document } from "../../test/app.ts"
import { positionOf } from "../../test/edits.ts"
import { createMarkdown } from "../index.ts"
import { schema } from "../schema/index.ts"

const app = createMarkdown(appSchema, { html: { document }, strict: true })
const bundled = createMarkdown(schema, { html: { document } })

test.each([
  ['a <span style="color: red">b **c**</span>', 'paragraph("a ", textStyle("b "), textStyle(bold("c")))'],
  ['a <img src="/i.png" width="120">', 'paragraph("a ", image)'],
  ['<p style="text-align: center">a <em>b</em></p>', 'paragraph("a ", italic("b"))'],
  ['<aside tone="loud">\n\n- a\n\n</aside>', 'panel(bulletList(listItem(paragraph("a"))))'],
  ['<my-chart tone="loud">\n</my-chart>', "chart"],
])("%j is read as nodes, and written as it was", (text, nodes) => {
  const doc = app.parse(text)
  expect(String(doc)).toBe(`doc(${nodes})`)
  expect(app.serialize(doc)).toBe(`${text}\n`)
})

test.each([
  '<p class="lead">a</p>',
  '<p onclick="run()">a</p>',
  '<p><a href="javascript:run()">a</a></p>',
  "<p>a<script>run()</script></p>",
  "<p>a<!-- b --></p>",
  "<p>a <abbr>b</abbr></p>",
  "<table><caption>a</caption><tr><td>b</td></tr></table>",
  "<blockquote><p>a</p>",
])("%j would lose something, so it stays raw", (text) => {
  const doc = bundled.parse(text)
  expect(doc.firstChild.type.name).toBe("html_block")
  expect(bundled.serialize(doc)).toBe(`${text}\n`)
})

const MERGED = "<table>\n<tr><th colspan=2>north</th></tr>\n<tr><td>a</td> <td>b</td></tr>\n</table>"

test("a save keeps an untouched block byte for byte", () => {
  const source = `__one__\n\n${MERGED}\n`
  const { doc } = new Transform(bundled.parse(source)).insert(2, schema.text("x", [schema.mark("strong")]))
  expect(doc.lastChild.type.name).toBe("table")
  expect(bundled.serialize(doc, { source })).toBe(source.replace("one", "oxne"))
})

test("a table that no longer needs HTML is Markdown again", () => {
  const tr = new Transform(bundled.parse(MERGED))
  const cell = tr.doc.nodeAt(2)
  tr.setNodeAttribute(2, "colspan", 1).insert(2 + cell.nodeSize, cell.type.createAndFill())
  expect(bundled.serialize(tr.doc, { source: MERGED })).toMatch(/^\| north \| +\|\n/)
})

const NOTE = "\n\n[^1]: the note"

test.each([
  ["a merged table", MERGED.replace("north", 'north<sup data-footnote="1">1</sup>') + NOTE, ["footnote"]],
  ["a pipe table", `| north[^1] |\n| --- |${NOTE}`, []],
  ["a line after a merged table", `${MERGED}\n\nc[^1]${NOTE}`, []],
  [
    "a line, with its note in a merged table",
    `${MERGED.replace(">b<", '><div data-footnote="1"><p>the note</p></div><')}\n\n<p>c<sup data-footnote="1">1</sup></p>`,
    ["footnote"],
  ],
])("for a reference in %s, GFM shows the note as one or a loss is reported", (_name, source, expected) => {
  const { doc } = new Transform(bundled.parse(source)).insert(4, schema.text("x"))
  for (const options of [{}, { source }]) {
    const kinds = []
    const text = bundled.serialize(doc, { ...options, onLoss: ({ kind }) => kinds.push(kind) })
    const shown = micromark(text, { allowDangerousHtml: true, extensions: [gfm()], htmlExtensions: [gfmHtml()] })
    expect([kinds, /data-footnotes.*the note/s.test(shown)]).toEqual([expected, expected.length === 0])
  }
})

test("an ignored attribute needs no HTML", () => {
  const { serialize } = createMarkdown(appSchema, { html: { document, ignore: ["textAlign"] } })
  expect(serialize(app.parse('<p style="text-align: center">a</p>'))).toBe("a\n")
})

test("without a DOM, the option is an error that says what to give", () => {
  expect(() => createMarkdown(schema, { html: true })).toThrow(/html: \{ document \}/)
})

test.each(["a __b__ ![i](/i) c\nd\n", "> a ![i](/i)![j](/j)\\\n> d\n", "* a ![i](/i) d\n"])(
  "where images are blocks, %j keeps its images, and a save its spelling",
  (source) => {
    const own = getSchema(appExtensions(false))
    const { parse, serialize } = createMarkdown(own, { strict: true })
    const doc = parse(source)
    expect(String(doc)).toContain("), image, ")
    const edited = new Transform(doc).insert(positionOf(doc, "d"), own.text("x")).doc
    expect(serialize(edited, { source })).toBe(source.replace("d\n", "xd\n"))
  },
)

const blockImages = createMarkdown(getSchema(appExtensions(false)), { html: { document }, strict: true })

test.each([
  ["# aa ![i](/i) bb\n", 'heading("aa"), image, heading("bb")'],
  ['<p><img src="/i"></p>\n\naa\n', 'image, paragraph("aa")'],
  ["|a|b|\n|-|-|\n|aa|![i](/i) bb|\n", 'tableCell(image, paragraph("bb"))'],
])("where images are blocks, %j has one, and a save changes only what was typed", (source, nodes) => {
  const doc = blockImages.parse(source)
  expect(String(doc)).toContain(nodes)
  const edited = new Transform(doc).insert(positionOf(doc, "aa") + 1, doc.type.schema.text("x")).doc
  expect(blockImages.serialize(edited, { source })).toBe(source.replace("aa", "axa"))
})

test.each(["007", "1.10"])("the value %j stays as it is, although Tiptap's rules would make a number of it", (tone) => {
  const doc = appSchema.node("doc", null, appSchema.node("chart", { tone }))
  expect(app.parse(app.serialize(doc)).firstChild.attrs.tone).toBe(tone)
})
