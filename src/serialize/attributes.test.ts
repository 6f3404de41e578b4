// No attribute's value can end the construct that holds it, in Markdown or in the DOM.

import { parseHTML } from "linkedom"
import { DOMParser, DOMSerializer, Fragment } from "prosemirror-model"
import { describe, expect, test } from "vitest"
import { customSchema, customSyntax } from "../../test/custom.ts"
import { PRESETS, samplesOf } from "../../test/dialects.ts"
import { fromHtml } from "../../test/documents.ts"
import { render } from "../../test/reference.ts"
import { schema } from "../dialects/index.ts"
import { createMarkdown } from "../index.ts"

const TAG = "<img src=x onerror=run>"
const ENDINGS = ["]", "]]", ")", '"', "'", "}", ">", "`", "$", "|", "\\", " ", "-->", "}}", ""]
const VALUES = ENDINGS.flatMap((end) => ["", "\n", "\r", "\n\n"].map((gap) => `a${end}${gap}${TAG}`)).concat(
  `{{ a](b) ${TAG} }}`,
  `{{ a) ${TAG} }}`,
  `{a}${TAG}{b}`,
  "left; position:fixed",
)

const BUILT_IN = [
  '[a](/u "t") ![b](/i "t") c[^1]\n\n[^1]: d',
  "# a\n\n> [!NOTE]\n> b\n\n3. [x] c\n\n```js\nd\n```\n\n| e |\n|:-|\n| f |\n\n<div>g</div>",
]

/** Each document that differs from one in the value of one attribute. Raw HTML holds HTML by design. */
function* variants(node, value) {
  const changed = ({ attrs }, create) =>
    Object.keys(attrs)
      .filter((name) => !/^(html|level|colspan|rowspan|colwidth)$/.test(name))
      .map((name) => create({ ...attrs, [name]: value }))
  if (!node.isText) yield* changed(node, (attrs) => node.type.create(attrs, node.content, node.marks))
  for (const mark of node.marks) yield* changed(mark, (attrs) => node.mark([mark.type.create(attrs)]))
  for (const [index, child] of node.children.entries()) {
    for (const other of variants(child, value)) yield node.copy(Fragment.from(node.children.with(index, other)))
  }
}

describe.each([
  ["custom syntax", customSchema, { syntax: customSyntax }, ['<abbr title="a">b</abbr> @bob', ...BUILT_IN]],
  ...Object.entries(PRESETS).map(([name, preset]) => [name, schema, preset, [...samplesOf(name).whole, ...BUILT_IN]]),
])("%s", (_name, target, options, texts) => {
  const { parse, serialize } = createMarkdown(target, { ...options, onLoss() {} })
  const docs = texts.map((text) => parse(text))

  test("no value becomes a tag for another parser", () => {
    const written = new Set(
      VALUES.flatMap((value) => docs.flatMap((doc) => [...variants(doc, value)].map((one) => serialize(one)))),
    )
    const live = [...written].filter((text) => text.includes("<img") && render(text).includes(TAG))
    expect(live).toEqual([])
  })
})

function throughDom(doc) {
  const { document } = parseHTML("<html><body></body></html>")
  const holder = document.createElement("div")
  holder.append(DOMSerializer.fromSchema(schema).serializeFragment(doc.content, { document }))
  return [holder, DOMParser.fromSchema(schema).parse(holder, { preserveWhitespace: true })]
}

test("a stored alignment styles nothing, and comes back", () => {
  const cell = schema.node("table_cell", { align: "left; position:fixed" }, schema.node("paragraph"))
  const doc = schema.node("doc", null, schema.node("table", null, schema.node("table_row", null, cell)))
  const [holder, back] = throughDom(doc)
  expect(holder.querySelector("[style]")).toBeNull()
  expect(back.toJSON()).toEqual(doc.toJSON())
})

test.each(Object.keys(PRESETS))("the nodes of %s come back from their HTML", (name) => {
  const doc = createMarkdown(schema, PRESETS[name]).parse([...samplesOf(name).whole, ...BUILT_IN].join("\n\n"), {
    onLoss() {},
  })
  expect(throughDom(doc)[1].toJSON()).toEqual(doc.toJSON())
})

test("a list starts where a browser starts it", () => {
  expect(fromHtml('<ol start="3rd"><li>a</li></ol>').firstChild.attrs.order).toBe(3)
})

const paragraph = schema.node("paragraph", null, schema.text("a"))
const titled = (type, attrs) => schema.node(type, attrs, [schema.node("title"), paragraph])

test.each([
  ["github", schema.node("alert", { kind: "info" }, paragraph), "> [!NOTE]\n> a", "kind"],
  ["docusaurus", titled("directive", { kind: "two words" }), ":::note\n\na\n\n:::", "kind"],
  ["obsidian", titled("callout", { kind: "tip", fold: "x" }), "> [!tip]\n> a", "fold"],
  ["github", titled("details", { attributes: ' a="' }), "<details>\n\na\n\n</details>", "attributes"],
  ["github", schema.node("paragraph", null, schema.node("html_inline", { html: "<!-- a" })), "\\<!-- a", "html"],
])("under %s, what %s cannot say is a loss", (preset, node, expected, kind) => {
  const losses = []
  const { serialize } = createMarkdown(schema, { ...PRESETS[preset], onLoss: (loss) => losses.push(loss.kind) })
  expect(serialize(schema.node("doc", null, node))).toBe(`${expected}\n`)
  expect(losses).toEqual([kind])
})
