import { schema as basicSchema } from "prosemirror-schema-basic"
import { expect, test } from "vitest"
import { customSchema } from "../../test/custom.ts"
import { fromHtml, markdown } from "../../test/documents.ts"
import { createMarkdown } from "../index.ts"
import { schema } from "../schema/index.ts"

const written = (html, options) => markdown.serialize(fromHtml(html), options)

function withLosses(doc, using = markdown) {
  const losses = []
  return [using.serialize(doc, { onLoss: ({ kind, pos }) => losses.push(`${kind} ${pos}`) }), ...losses]
}

test.each([
  "- a\n  - b\n- c\n",
  "- a\n\n- b\n",
  "1. a\n   ```\n   b\n   ```\n2. c\n",
  "> [!NOTE]\n> a\n",
  "a[^n]\n\n[^n]: b\n\n    c\n",
  "| a | b |\n| :-: | --: |\n| `\\|` |  |\n",
  "**bold** and a 5* hotel\n",
  "a ` b, AT&T, <3 and [x] y\n",
  "**a**_b_\n",
  "[](/anchor) <kbd>x</kbd>\n",
  "- [ ] &#x20;\n",
  "&#x20;<div>a\n",
  "<br>\n",
])("writes %j as it was", (text) => {
  expect(markdown.serialize(markdown.parse(text))).toBe(text)
})

test.each([
  ["<p>a <b>one</b></p><p><b>two</b> b</p>", "a **one\n\ntwo** b\n"],
  ["<p><b><i>a</i></b></p><p><b><i>b</i></b></p><p><b><i>c</i></b></p>", "***a\n\nb\n\nc***\n"],
  ["<p><b>a <i>b</i></b></p><p><i><b>c</b> d</i></p>", "**a *b\n\nc** d*\n"],
  ["<p>x<b>a</b></p><p><b>b</b></p>", "x**a**\n\n**b**\n"],
  ["<p><b>a</b></p><h1><b>b</b></h1>", "**a**\n\n# **b**\n"],
])("crosses paragraphs where that reads back: %s", (html, expected) => {
  expect(written(html, { spans: "cross" })).toBe(expected)
})

test("a header row of dashes keeps away from the paragraph above", () => {
  expect(written("<ul><li><p>a</p><table><tr><th>-</th></tr></table></li></ul>")).toBe("- a\n\n  | - |\n  | --- |\n")
})

test("unclosed HTML stays as it is when nothing is written after it", () => {
  expect(written("<pre data-html>&lt;!-- a</pre><p> </p>")).toBe("<!-- a\n")
})

test("options choose the characters", () => {
  const style = { bullet: "+", emphasis: "_", strong: "_", fence: "~" }
  expect(written("<ul><li><p><i>a</i> <b>b</b> c<i>d</i></p></li></ul><pre>e</pre>", style)).toBe(
    "+ _a_ __b__ c*d*\n\n~~~\ne\n~~~\n",
  )
})

test("empty paragraphs are dropped, or kept", () => {
  expect(written("<p></p>")).toBe("")
  expect(written("<p>a</p><p></p><p>b</p>")).toBe("a\n\nb\n")
  expect(written("<p>a</p><p></p><p>b</p>", { emptyParagraphs: "keep" })).toBe("a\n\n&nbsp;\n\nb\n")
  expect(written("<p></p>", { emptyParagraphs: "keep" })).toBe("")
})

test.each([
  [
    '<table><tr><th colspan="2">a</th></tr><tr><td>b</td><td>c</td></tr></table>',
    "| a |  |\n| --- | --- |\n| b | c |\n",
    "table-spans 0",
  ],
  ["<table><tr><td>a</td></tr></table>", "| a |\n| --- |\n", "table-header 0"],
  ["<table><tr><th><ul><li>a</li><li>b</li></ul></th></tr></table>", "| a<br>b |\n| --- |\n", "table-blocks 2"],
  ['<p>a<sup data-footnote="1"></sup></p>', "a[^1]\n", "footnote 2"],
  ["<p>a</p><pre data-front-matter>b</pre>", "a\n\n```yaml\nb\n```\n", "frontMatter 3"],
  ["<pre data-html># a</pre>", "\\# a\n", "html 0"],
  ["<pre data-html>&lt;!-- a</pre><p>b</p>", "<!-- a-->\n\nb\n", "html 0"],
])("keeps the text of %s, and reports the loss", (html, ...expected) => {
  expect(withLosses(fromHtml(html))).toEqual(expected)
})

test("an unsafe link is written as its text", () => {
  const doc = schema.node(
    "doc",
    null,
    schema.node("paragraph", null, schema.text("a", [schema.mark("link", { href: "javascript:x" })])),
  )
  expect(withLosses(doc)).toEqual(["a\n", "unsafe-url 1"])
  expect(() => markdown.serialize(doc, { strict: true })).toThrow(expect.objectContaining({ code: "loss" }))
})

test("a host's own types are written as their text, or by its function", () => {
  const doc = customSchema.node("doc", null, [
    customSchema.node("callout", null, fromHtml("<p><mark>a</mark> <u>b</u></p>", customSchema).content),
    customSchema.node("embed", { url: "/v" }),
  ])
  expect(withLosses(doc, createMarkdown(customSchema))).toEqual(["a <u>b</u>\n", "callout 0", "highlight 2", "embed 7"])
  const write = {
    embed: (node) => `@[video](${node.attrs.url})`,
    callout: (_, inner) => `!!! ${inner}`,
    highlight: (_, inner) => `^${inner}^`,
  }
  expect(withLosses(doc, createMarkdown(customSchema, { write }))).toEqual(["!!! ^a^ <u>b</u>\n\n@[video](/v)\n"])
})

test("a node of another schema is refused", () => {
  expect(() => markdown.serialize(basicSchema.node("doc", null, basicSchema.node("paragraph")))).toThrow(/schema/)
})

test.each([
  ["<https://a.org/x_y>, <ann@a.org> [www.a.org](http://www.a.org)", "https://a.org/x_y, ann@a.org www.a.org"],
  ["https\\://a.org/\\*x\\*y www\\.a.org ann\\@a.org", "https://a.org/*x*y www.a.org ann@a.org"],
  ["**<https://a.org>**", "**https://a.org**"],
  ["<https://a.org/x.> <https://b.org>", "<https://a.org/x.> https://b.org"],
  ["<https://a.org>b <ftp://a.org> [<https://a.org>", "<https://a.org>b <ftp://a.org> [<https://a.org>"],
  ["https\\://a.org\\\nb", "https\\://a.org\\\nb"],
  ["`<https://a.org>`", "`<https://a.org>`"],
  ["# 1. <https://a.org>", "# 1. https://a.org"],
])("with bare autolinks, %j", (source, expected) => {
  expect(markdown.serialize(markdown.parse(source), { autolinks: "bare" })).toBe(`${expected}\n`)
})

test.each([
  [4, "- a\n    - b\n        1. c\n"],
  ["    ", "- a\n    - b\n        1. c\n"],
  ["\t", "- a\n\t- b\n\t\t1. c\n"],
  [1, "- a\n  - b\n    1. c\n"],
])("indent %j", (indent, expected) => {
  expect(markdown.serialize(markdown.parse("- a\n  - b\n    1. c"), { indent })).toBe(expected)
})

test("an indent that is no white space is refused", () => {
  expect(() => markdown.serialize(markdown.parse("a"), { indent: "tabs" })).toThrow(/indent is "tabs"/)
})

test.each([
  ["&#32;a", "a\n"],
  ["# &#32;*a*", "# *a*\n"],
  ["&#32; a", "&#32; a\n"],
])("the space at the start of %j", (source, expected) => {
  expect(markdown.serialize(markdown.parse(source))).toBe(expected)
})
