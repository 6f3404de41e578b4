import { describe, expect, test, vi } from "vitest"
import { blocks, markdown } from "../../test/documents.ts"
import { createMarkdown, decodeText } from "../index.ts"
import { schema } from "../schema/index.ts"

const read = (text, options) => blocks(markdown.parse(text, options))

function lossesOf(text) {
  const losses = []
  markdown.parse(text, { onLoss: ({ kind, line, column }) => losses.push(`${kind} ${line}:${column}`) })
  return losses
}

test.each([
  ["~a~ ~~~b~~~", 'paragraph(strike("a"), " ~~~b~~~")'],
  ["a_b@c.de", 'paragraph(link{"href":"mailto:a_b@c.de"}("a_b@c.de"))'],
  ["[a](/ü%20)", 'paragraph(link{"href":"/ü%20"}("a"))'],
  ["[![a](/i)][r]\n\n[R]: /u", 'paragraph(link{"href":"/u"}(image{"src":"/i","alt":"a"}))'],
  ["[](\n  /u)", 'paragraph(html_inline{"html":"[]( /u)"})'],
  ["[r]: /u\n    a", 'paragraph("a")'],
  ["[r]: /u\n2. a", 'paragraph("2. a")'],
  ["a\n> 2. b", 'paragraph("a"), blockquote(ordered_list{"order":2}(list_item(paragraph("b"))))'],
  [">\t\ta", 'blockquote(code_block("  a"))'],
  ["&#0; &#x1F332; &nope; &constructor;", 'paragraph("\ufffd 🌲 &nope; &constructor;")'],
  ["$\\hat{a}_i$\n\n$b_{j}$", 'paragraph("$\\\\hat{a}_i$"), paragraph("$b_{j}$")'],
  ["*a\n\nb*(c)", 'paragraph("*a"), paragraph("b*(c)")'],
  ["[constructor]", 'paragraph("[constructor]")'],
  [
    "- [X] a\n- \\[ ] b\n- [ ]",
    'bullet_list(list_item{"checked":true}(paragraph("a")), list_item(paragraph("[ ] b")), list_item{"checked":false}(paragraph))',
  ],
  [
    "a[^n] [^m]\n\n[^n]: b\n\n    c",
    'paragraph("a", footnote_reference{"label":"n"}, " [^m]"), footnote_definition{"label":"n"}(paragraph("b"), paragraph("c"))',
  ],
  ["> [!TIP]\n> a", 'alert{"kind":"tip"}(paragraph("a"))'],
  ["---\na: 1\n---\nb", 'front_matter("a: 1"), paragraph("b")'],
  ["---\n\na\n\n---", 'horizontal_rule, paragraph("a"), horizontal_rule'],
  ["<script>x()</script>", 'html_block("<script>x()</script>")'],
  ["a <b>c<br>\nd", 'paragraph("a ", html_inline{"html":"<b>"}, "c", hard_break, "d")'],
  ["|a|\n|-:|", 'table(table_row(table_header{"align":"right"}(paragraph("a"))))'],
  ["**天气：**晴\n\n**温度：**高", 'paragraph("**天气：**晴"), paragraph("**温度：**高")'],
])("reads %j", (text, expected) => {
  expect(read(text)).toBe(expected)
})

test.each([
  ["- a\n- b", true],
  ["- a\n\n- b", false],
  ["- # a\n\n  # b", false],
  ["- > a\n  >\n- b", true],
  ["- a\n  - b\n\n  - c\n- d", true],
])("%j is tight: %s", (text, tight) => {
  expect(markdown.parse(text).firstChild.attrs.tight).toBe(tight)
})

test("options", () => {
  expect(read("*a\n\nb*", { crossParagraphs: false })).toBe('paragraph("*a"), paragraph("b*")')
  expect(read("a\nb", { softBreaks: "break" })).toBe('paragraph("a", hard_break, "b")')
  expect(read("&nbsp;\n\na", { emptyParagraphs: "keep" })).toBe('paragraph, paragraph("a")')
})

test.each([
  "[a](javascript:x)",
  "[a](java&#9;script:x)",
  "![a](data:text/html,x)",
  "[a](data:image/svg+xml,x)",
  "<VBScript:x>",
])("%s stays text, and is reported", (text) => {
  expect(markdown.parse(text).firstChild.toJSON().content).toEqual([{ type: "text", text }])
  expect(lossesOf(text)).toEqual(["unsafe-url 1:1"])
})

test("a definition with an unsafe URL stays text, and those after it still count", () => {
  const text = "[a]: javascript:x\n[b]: /u\n\n[a] [b]"
  expect(read(text)).toBe('paragraph("[a]: javascript:x"), paragraph("[a] ", link{"href":"/u"}("b"))')
  expect(lossesOf(text)).toEqual(["unsafe-url 1:1"])
})

test("file and image data URLs are safe", () => {
  expect(lossesOf("[a](file:///x) ![b](data:image/svg+xml,x)")).toEqual([])
})

test("surplus table cells are reported where they stand", () => {
  expect(lossesOf("|a|\r\n|-|\r\n|b|c|")).toEqual(["table-cells 3:4"])
})

test("by default each kind of loss gives one warning, and strict throws", () => {
  const warn = vi.spyOn(console, "warn").mockImplementation(() => {})
  createMarkdown(schema).parse("[a](javascript:x) [b](javascript:y)")
  expect(warn).toHaveBeenCalledOnce()
  warn.mockRestore()
  expect(() => markdown.parse("a\n> b [c](javascript:x)", { strict: true })).toThrow(
    expect.objectContaining({ code: "loss", line: 2, column: 5 }),
  )
})

describe("limits", () => {
  test.each([
    ["too-large", "a".repeat(20_000_001)],
    ["too-deep", ">".repeat(101)],
    ["too-deep", `${"- ".repeat(101)}a`],
    ["too-complex", `${"|a".repeat(500)}\n${"|-".repeat(500)}\n${"a\n".repeat(500)}`],
  ])("%s", (code, text) => {
    expect(() => markdown.parse(text)).toThrow(expect.objectContaining({ name: "MarkdownError", code }))
  })

  test.each(["- a\n", "a\n\n", "*a ", "[a", "|a|\n|-|\n\n"])("%j counts towards limits.nodes", (unit) => {
    const read = (count) => () => markdown.parse(unit.repeat(count), { limits: { nodes: 1000 } })
    expect(read(100)).not.toThrow()
    expect(read(1000)).toThrow(
      expect.objectContaining({ code: "too-complex", message: expect.stringContaining("limits.nodes") }),
    )
  })

  test("100 levels are read to the bottom", () => {
    expect(markdown.parse(`${"- ".repeat(100)}a`).textContent).toBe("a")
  })

  test("no limit lets a document overflow the stack", () => {
    const limits = { depth: Number.POSITIVE_INFINITY }
    expect(markdown.serialize(markdown.parse(`${"- ".repeat(500)}a`, { limits }))).toHaveLength(1002)
    expect(() => markdown.parse(">".repeat(3000), { limits })).toThrow(expect.objectContaining({ code: "too-deep" }))
  })

  test("anything but a string is refused", () => {
    expect(() => markdown.parse(new Uint8Array())).toThrow(/decodeText/)
  })
})

describe("files", () => {
  const clean = "# Café\n\n- a\n  - b\n\n```\nx\ny\n```\n"
  const utf16 = (text) => Buffer.from(text, "utf16le")

  test.each(
    Object.entries({
      "a byte-order mark": Buffer.from(`\ufeff${clean}`),
      CRLF: Buffer.from(clean.replaceAll("\n", "\r\n")),
      CR: Buffer.from(clean.replaceAll("\n", "\r")),
      tabs: Buffer.from(clean.replace("  - ", "\t-\t")),
      "no final newline": Buffer.from(clean.trimEnd()),
      "UTF-16LE": utf16(`\ufeff${clean}`),
      "UTF-16BE": utf16(`\ufeff${clean}`).swap16(),
      "UTF-16 with no mark": utf16(clean),
    }),
  )("%s gives the same document", (_name, bytes) => {
    expect(read(decodeText(bytes))).toBe(read(clean))
  })

  test("a legacy code page needs the fallback option", () => {
    const bytes = Uint8Array.of(0x63, 0xe9, 0x80)
    expect(() => decodeText(bytes)).toThrow(
      expect.objectContaining({ code: "encoding", message: expect.stringContaining("fallback") }),
    )
    expect(decodeText(bytes, { fallback: "windows-1252" })).toBe("cé€")
    expect(() => decodeText(bytes, { fallback: "nonsense" })).toThrow(/"nonsense"/)
  })
})
