import { Schema } from "prosemirror-model"
import { expect, test } from "vitest"
import { customSchema } from "../../test/custom.ts"
import { blocks, custom } from "../../test/documents.ts"
import { typed } from "../../test/editor.ts"
import { replaceText } from "../../test/edits.ts"
import { createMarkdown } from "../index.ts"
import { editingPlugins } from "../schema/index.ts"
import {
  basic,
  container,
  enclosed,
  fence,
  pattern,
  plain,
  raw,
  rawBlock,
  split,
  sticky,
  tag,
  titled,
} from "./index.ts"

const using = (syntax) => createMarkdown(customSchema, { syntax })
const typedWith = ({ plugins }, keys) =>
  typed(keys, { schema: customSchema, plugins: [...plugins, ...editingPlugins(customSchema)] })

const SHORTHAND = using({
  "[==]": "highlight",
  "%%": "comment",
  "{++ | ++}": "insertion",
  "<abbr title>": "abbr",
  "sticky: $": { mark: "math", raw: true },
  "basic: ->": { text: "→" },
  "/@(\\w+)/": { node: "mention", attrs: (m) => ({ id: m[1] }), write: (node) => `@${node.attrs.id}` },
})

test.each([
  ["==oak *b*==", 'highlight("oak "), em(highlight("b"))'],
  ["%% oak %%", 'comment(" oak ")'],
  ["a{++oak++}", '"a", insertion("oak")'],
  ['<abbr title="b">oak</abbr>', 'abbr{"title":"b"}("oak")'],
  ["$oak *b* \\c$", 'math("oak *b* \\\\c")'],
  ["oak @bob.", '"oak ", mention{"id":"bob"}, "."'],
  ["`==oak== @b ->`", 'code("==oak== @b ->")'],
  ["oak == b == c", '"oak == b == c"'],
])("%s is typed, parsed, written and saved", (text, content) => {
  for (const markdown of [custom, SHORTHAND]) {
    expect(typedWith(markdown, text)).toBe(`paragraph(${content})`)
    expect(blocks(markdown.parse(text))).toBe(`paragraph(${content})`)
    expect(markdown.serialize(markdown.parse(text))).toBe(`${text}\n`)
    const source = `_x_\n${text}`
    expect(markdown.serialize(replaceText(markdown.parse(source), "oak", "elm"), { source })).toBe(
      source.replace("oak", "elm"),
    )
  }
})

test.each([
  ["oak -> b", 'paragraph("oak → b")', "oak → b\n"],
  [":::note\n_oak_\n:::", 'callout(paragraph(em("oak")))', ":::note\n*oak*\n:::\n"],
  [":::note\n:::note\noak\n:::\n:::", 'callout(callout(paragraph("oak")))', "::::note\n:::note\noak\n:::\n::::\n"],
  [":::note\n```\n:::\noak\n```\n:::", 'callout(code_block(":::\\noak"))', "::::note\n```\n:::\noak\n```\n::::\n"],
  ["~~~mermaid\noak\n~~~", 'diagram("oak")', "```mermaid\noak\n```\n"],
  ["\\==oak\\== \\@b \\->", 'paragraph("==oak== @b ->")', "\\==oak\\== \\@b \\->\n"],
  ["@b<!---->oak", 'paragraph(mention{"id":"b"}, "oak")', "@b<!---->oak\n"],
])("%j is parsed, written and saved", (source, content, clean) => {
  const doc = custom.parse(source)
  expect(blocks(doc)).toBe(content)
  expect(custom.serialize(doc)).toBe(clean)
  expect(custom.serialize(replaceText(doc, "oak", "elm"), { source })).toBe(source.replace("oak", "elm"))
})

test.each([
  ["me@b.org ", 'paragraph(link{"href":"mailto:me@b.org"}("me@b.org"), " ")'],
  ["@bob{Enter}", 'paragraph(mention{"id":"bob"}), paragraph'],
  ["@bob {Backspace}a", 'paragraph("@bob a")'],
  ["$5 and **b**", 'paragraph("$5 and ", strong("b"))'],
  ["$5-$6", 'paragraph("$5-$6")'],
])("typing %s", (keys, expected) => {
  expect(typedWith(custom, keys)).toBe(expected)
})

test("a definition replaces a built-in marker", () => {
  const markdown = using({ __: "underline" })
  const expected = 'paragraph(underline("a"), " ", strong("b"), " ", em(underline("c")))'
  expect(typedWith(markdown, "__a__ **b** ___c___")).toBe(expected)
  expect(blocks(markdown.parse("__a__ **b** ___c___"))).toBe(expected)
  expect(markdown.serialize(markdown.parse("__a__ **b**"), { strong: "_" })).toBe("__a__ **b**\n")
})

test("the longest marker wins", () => {
  const markdown = using([sticky("^", { mark: "comment" }), sticky("^^", { mark: "highlight" })])
  for (const read of [(text) => blocks(markdown.parse(text)), (text) => typedWith(markdown, text)]) {
    expect(read("^^a^^ ^b^")).toBe('paragraph(highlight("a"), " ", comment("b"))')
  }
})

test("a pattern can mark its own text", () => {
  const markdown = using({ "/#\\w+/": "highlight" })
  expect(typedWith(markdown, "a #b c")).toBe('paragraph("a ", highlight("#b"), " c")')
  expect(markdown.serialize(markdown.parse("a #b \\#c"))).toBe("a #b \\#c\n")
})

test.each([
  ["a ==b", 1, 3],
  ["a\r\n\r\nb\r\n  c {++d", 4, 5],
  ["> - a\n>   b %% c", 2, 7],
  ["- [ ] a $b", 1, 9],
  ["# <abbr>a #", 1, 3],
  ["|a|b|\n|-|-|\n|c ==d==|==d|", 3, 10],
])("strict finds the unclosed marker of %j at %i:%i", (text, line, column) => {
  expect(() => custom.parse(text, { strict: true })).toThrow(
    expect.objectContaining({ code: "unclosed", line, column }),
  )
})

test.each([
  [[sticky("", { mark: "highlight" })], /sticky\(""\).*empty/],
  [[split("{", "", { mark: "highlight" })], /split\("\{"\).*empty/],
  [[enclosed("%%", { mark: "nope" })], /%%.*no mark "nope"/],
  [[tag("abbr", { mark: "abbr", attrs: ["lang"] })], /abbr.*"lang"/],
  [[basic("->", {})], /->.*one of text, node and mark/],
  [[pattern(/(?:)/, { text: "a" })], /empty string/],
  [[pattern(/\b(?=a)/, { text: "a" })], /empty string/],
  [[pattern(/@a/, { node: "mention" })], /write function/],
  [[container("note", { node: "diagram" })], /note.*blocks/],
  [[fence("x", { node: "nope" })], /no node "nope"/],
  [{ "/(/": "highlight" }, /\/\(\//],
])("a bad definition fails at once: %#", (syntax, message) => {
  expect(() => using(syntax)).toThrow(
    expect.objectContaining({ code: "definition", message: expect.stringMatching(message) }),
  )
})

test("colons in an item's code do not close the container around it", () => {
  const doc = custom.parse(":::note\n- a\n  ```\n  :::\n  ```\n:::\nb")
  expect(blocks(doc)).toBe('callout(bullet_list(list_item(paragraph("a"), code_block(":::")))), paragraph("b")')
})

test("an exclamation mark before a custom bracket is no image, and gets no escape", () => {
  const { parse, serialize } = createMarkdown(customSchema, {
    syntax: [split("[[", "]]", { mark: "math", raw: true })],
  })
  expect(serialize(parse("![[x.png]]"))).toBe("![[x.png]]\n")
})

test.each([
  ["by their attrs", { tone: { default: "" } }, (name) => ({ attrs: { tone: name } })],
  ["by an attribute for the name", { kind: { default: "" } }, () => ({})],
])("containers that share a type are told apart %s", (_how, attrs, more) => {
  const target = new Schema({
    nodes: customSchema.spec.nodes.update("callout", { content: "block+", group: "block", attrs }),
  })
  const syntax = ["tip", "note"].map((name) => container(name, { node: "callout", ...more(name) }))
  const { parse, serialize } = createMarkdown(target, { syntax })
  const text = ":::note\na\n:::\n\n:::tip\nb\n:::\n"
  expect(serialize(parse(text))).toBe(text)
})

test("a container's name that its type cannot keep is a loss", () => {
  const { parse } = createMarkdown(customSchema, {
    syntax: ["tip", "note"].map((name) => container(name, { node: "callout" })),
  })
  expect(() => parse(":::note\na\n:::", { strict: true })).toThrow('"note" shares its node with "tip"')
})

test.each([
  [raw("$", "$", { node: "formula" }), 'no node "formula"'],
  [raw("$", "$", { node: "diagram" }), "must be inline"],
  [raw("a", "$", { node: ["formula"] }), "must start with ASCII punctuation"],
  [rawBlock("$$", "", { node: "diagram" }), "the closer is empty"],
  [titled(/!!!/, { node: "callout", write: () => "!!!" }), "give a closer, or a margin"],
  [plain("*"), "only a single tilde"],
])("a faulty definition is refused: %#", (definition, message) => {
  expect(() => createMarkdown(customSchema, { syntax: [definition] })).toThrow(message)
})
