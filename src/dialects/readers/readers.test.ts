// What the sites' renderers need. `npm run conformance` asks the renderers themselves.

import { parseHTML } from "linkedom"
import { DOMParser, DOMSerializer } from "prosemirror-model"
import { EditorState } from "prosemirror-state"
import { describe, expect, test } from "vitest"
import { PRESETS } from "../../../test/dialects.ts"
import { replaceText } from "../../../test/edits.ts"
import { createMarkdown } from "../../index.ts"
import { schema as bundledSchema } from "../../schema/index.ts"
import { autolinks, entities, reserved } from "../../syntax/index.ts"
import { schema } from "../index.ts"

const open = (preset) => createMarkdown(schema, { ...(PRESETS[preset] ?? preset), strict: true })
const line = (...content) => schema.node("doc", null, schema.node("paragraph", null, content))
const selfLink = (href) => schema.text(href, [schema.mark("link", { href })])

test.each([
  ["docusaurus", "export your notes", "&#101;xport your notes"],
  ["docusaurus", "the call :tip[ab]", "the call \\:tip[ab]"],
  ["vitepress", "type {{ to start, or {{ a b }}", "type &#x7B;&#x7B; to start, or &#x7B;&#x7B; a b }}"],
  ["vitepress", "{{ a.b(1) }} :) &amp;", "{{ a.b(1) }} \\:) &amp;amp;"],
  ["hugo", "type {{< x", "type &#x7B;{< x"],
  ["jekyll", "cats | dogs {% x", "cats \\| dogs &#x7B;% x"],
  ["mkdocs", "List<T> 4* or 5*", "List&lt;T> 4\\* or 5\\*"],
])("%s writes the text %j as %j", (preset, text, expected) => {
  const { parse, serialize } = open(preset)
  expect(serialize(line(schema.text(text)))).toBe(`${expected}\n`)
  expect(parse(expected).textContent).toBe(text)
})

test.each([
  ["hugo", "https://example.org/a", "https://example.org/a"],
  ["hugo", "http://localhost:1313/", "<http://localhost:1313/>"],
  ["jekyll", "https://example.org/a", "<https://example.org/a>"],
  ["mkdocs", "tel:123", "[tel:123](tel:123)"],
])("%s writes a link to %s as %s", (preset, href, expected) => {
  expect(open(preset).serialize(line(selfLink(href)))).toBe(`${expected}\n`)
})

describe("a bare URL that the site leaves as text", () => {
  const URL = "https://example.org/a"
  const afresh = (preset, text) => open(preset).serialize(schema.nodeFromJSON(open(preset).parse(text).toJSON()))

  test.each([
    ["mkdocs", `See ${URL}, www.example.org/a_b or me@example.org.`],
    ["mkdocs", "https://example.org/it's"],
    ["jekyll", `# ${URL}\n\n- **${URL}**\n\n| ${URL} |\n| --- |`],
    ["jekyll", `\`<${URL}>\` <${URL}> ${URL} <${URL}>`],
    ["hugo", `http://localhost:1313/ and "${URL}" and ${URL}`],
    ["vitepress", "www.example.org or me@corp.internal"],
  ])("stays bare under %s: %j", (preset, text) => {
    expect(afresh(preset, text)).toBe(`${text}\n`)
  })

  test.each([
    ["mkdocs", `${URL}* b`, `${URL}<!---->\\* b`],
    ["hugo", "http://localhost/  \nb", "http://localhost/<!---->\\\nb"],
  ])("is separated from what would lengthen it under %s: %j", (preset, text, expected) => {
    expect(afresh(preset, text)).toBe(`${expected}\n`)
    expect(open(preset).parse(expected).eq(open(preset).parse(text))).toBe(true)
  })

  test("is a link in the document, also after a trip through the DOM", () => {
    const doc = open("mkdocs").parse(`${URL} <${URL}>`)
    expect(doc.firstChild.firstChild.marks[0].attrs).toEqual({ href: URL, title: null, bare: true })
    const { document } = parseHTML("<html><body></body></html>")
    DOMSerializer.fromSchema(schema).serializeFragment(doc.content, { document }, document.body)
    expect(DOMParser.fromSchema(schema).parse(document.body).eq(doc)).toBe(true)
  })

  test("stays bare when a save has to write it afresh", () => {
    const { parse, serialize } = open("jekyll")
    const source = `a ${URL}\n`
    const { tr } = EditorState.create({ doc: parse(source) })
    tr.insertText("b", 2 + URL.length)
    tr.addMark(3, 4 + URL.length, schema.mark("link", { href: "https://example.org/ba", bare: true }))
    expect(serialize(tr.doc, { source })).toBe("a https://example.org/ba\n")
  })

  test("is left alone by a save of JSON that lacks the flag", () => {
    const source = `oak ${URL}\n`
    const doc = line(schema.text("elm "), selfLink(URL))
    expect(open("mkdocs").serialize(doc, { source })).toBe(`elm ${URL}\n`)
  })

  test("is left alone by a save of such JSON where the source has it both ways", () => {
    const doc = line(selfLink(URL), schema.text(" elm "), selfLink(URL))
    expect(open("mkdocs").serialize(doc, { source: `${URL} oak <${URL}>\n` })).toBe(`${URL} elm <${URL}>\n`)
  })

  test.each([
    ["mkdocs", `a ${URL} b`, `a <${URL}> b`, `a <${URL}> b`],
    ["mkdocs", `a <${URL}> b`, `a ${URL} b`, `a ${URL} b`],
    ["jekyll", `- ${URL}\n- <${URL}>`, `- [${URL}](${URL})\n- ${URL}`, `- <${URL}>\n- ${URL}`],
    ["hugo", `"${URL}" ${URL}`, `"<${URL}>" ${URL}`, `"<${URL}>" ${URL}`],
    ["hugo", "http://localhost/ a", "<http://localhost/> b", "<http://localhost/> b"],
  ])("changes in a save under %s when %j has become %j", (preset, source, edited, expected) => {
    const { parse, serialize } = open(preset)
    expect(serialize(parse(edited), { source })).toBe(expected)
  })

  test("becomes a real link when an update puts it in angle brackets", () => {
    const { parse, serialize, update } = open("mkdocs")
    expect(serialize(update(EditorState.create({ doc: parse(URL) }).tr, `<${URL}>`).doc)).toBe(`<${URL}>\n`)
  })

  test.each([
    ["other words", "the docs", URL, `[the docs](${URL})`],
    ["an opener of Liquid", `${URL}{%`, `${URL}{%`, `[${URL}&#x7B;%](${URL}&#x7B;%)`],
  ])("becomes a real link once it has %s", (_, text, href, expected) => {
    const doc = line(schema.text(text, [schema.mark("link", { href, bare: true })]))
    expect(open("jekyll").serialize(doc)).toBe(`${expected}\n`)
  })
})

test("a title with an entity of the author's gets its stray tag back", () => {
  const { parse, serialize, sourceMap } = open("vitepress")
  const text = "::: tip &#x41; List&#x3C;T>\nb\n:::\n"
  const doc = parse(text)
  expect(doc.firstChild.firstChild.textContent).toBe("&#x41; List<T>")
  expect(serialize(doc)).toBe(text)
  expect(text[sourceMap(doc, text).offsetOf(14)]).toBe("T")
})

test("a title's stray tag is written as an entity, and its Markdown as it is", () => {
  const { parse, serialize, sourceMap } = open("vitepress")
  const text = "::: tip List&#x3C;T> is `<b>` <Badge /> *a*\nb\n:::\n"
  const doc = parse(text)
  expect(doc.firstChild.firstChild.textContent).toBe("List<T> is `<b>` <Badge /> *a*")
  expect(serialize(doc)).toBe(text)
  expect(text[sourceMap(doc, text).offsetOf(7)]).toBe("T")
})

test.each([
  ["jekyll", "## a\n{: #b}\nc\n\n{: .d}\n> e\n\n> f\n{: .g}"],
  ["jekyll", "{% for a in b %}\n- {{ a }}\n{% endfor %}"],
  ["jekyll", '<div class="note">\n  <h5>a</h5>\n\n    b\n</div>'],
  ["jekyll", '<a href="/">http://localhost:4000</a>\n\n| a | b |'],
  ["hugo", "Term\n: a\n\n  b\n\n  - c\n\nOther\n: d\n\n- e\n{.f}"],
  ["github", "Thus\n$$\na\n$$\n:eqlabel:`b`"],
  ["mkdocs", '!!! quote "[Why?]"\n\n    a\n\n[Why?]: https://a.org "b"'],
  ["mkdocs", "Term\n\n:   a\n\n*[HTML]: Hyper Text\n\n--8<-- {{ b }}"],
  ["mkdocs", "1.  a\n\n    <div>b</div>"],
])("%s keeps %j in a document that has no source", (preset, text) => {
  const { parse, serialize } = open(preset)
  expect(serialize(schema.nodeFromJSON(parse(text).toJSON()))).toBe(`${text}\n`)
})

test("mkdocs reads references as Python-Markdown does", () => {
  const { parse, serialize } = open("mkdocs")
  expect(serialize(parse("- [a b] [c]\n- [c][^1]\n\n  [c]: /first\n  [c]: /u\n"))).toBe("- [a b](/u)\n- [c](/u)[^1]\n")
})

test("an app's dialect says what it reserves, how it escapes, and which links it follows", () => {
  const syntax = [reserved(/@@/, ["paragraph"]), entities("@<"), autolinks({ bare: () => false, angle: () => false })]
  const { serialize } = open({ syntax, autolinks: "bare" })
  const doc = line(schema.text("@@a <b> "), selfLink("https://a.org"))
  expect(serialize(doc)).toBe("&#x40;@a &lt;b> [https://a.org](https://a.org)\n")
})

test.each(["oak", "elm"])("an edit of %s keeps the line that touches it", (word) => {
  const { parse, serialize } = open("jekyll")
  const source = "a\n\n## oak\n{: #b}\nelm\n\nc\n"
  expect(serialize(replaceText(parse(source), word, "fir"), { source })).toBe(source.replace(word, "fir"))
})

test("a moved table keeps the spelling of what the site reserves in cells", () => {
  const { parse, serialize } = open("jekyll")
  const [table, text] = ["a|b\n-|-\n`` c ``|d\n", "e\n"]
  expect(serialize(parse(`${text}\n${table}`), { source: `${table}\n${text}` })).toBe(`${text}\n${table}`)
})

test("a schema with no type for a long definition keeps the links in it", () => {
  const { parse, serialize } = createMarkdown(bundledSchema, PRESETS.hugo)
  expect(serialize(parse("a\n: b\n\n  see [c]\n\n[c]: /u"))).toContain("[c](/u)")
})

test("a marker before an entity does not close a span from an earlier paragraph", () => {
  const { parse, serialize } = open("vitepress")
  const doc = line(schema.text("*a")).copy(line(schema.text("*a")).content.append(line(schema.text("b*{{")).content))
  expect(parse(serialize(doc)).toString()).toBe(doc.toString())
})

test.each([
  ["jekyll", '[x](/a&#x29;&#x7C;&#x28;b&#x29; "say &#x22;x&#x22;")'],
  ["github", "[x](/a?b&#x26;copy;)"],
  ["hugo", "```a&#34;&#62;\n```"],
  ["hugo", "a\\\n\\: b"],
  ["docusaurus", '::youtube{id="a" t="b"}\n\na :abbr[x]{.y} b'],
  ["vitepress", "returns &#x7B;:ok, pid} to <me@corp.internal> as &#x7B;:ok, pid}"],
  ["mkdocs", "| a | b |\n| --- | --- |\n| `int | None` | \\` |"],
  ["jekyll", "| `a|b` | b |\n| --- | --- |"],
])("%s writes %j as its renderer needs it", (preset, text) => {
  const { parse, serialize } = open(preset)
  expect(serialize(parse(text))).toBe(`${text}\n`)
})
