import { Plugin } from "prosemirror-state"
import { CellSelection } from "prosemirror-tables"
import { expect, test } from "vitest"
import { customSchema, customSyntax } from "../../test/custom.ts"
import { blocks } from "../../test/documents.ts"
import { openEditor } from "../../test/editor.ts"

const paste = (before, clipboard, options) => openEditor(before, { clipboard, ...options }).type("{Mod+V}")

test.each([
  ">>> import os",
  ">= 5 items",
  "2024. A good year",
  "    indented *line",
  "items[0](x) and a*b*c",
  "List<T> &amp; <b>x</b>",
  "**a**b",
  "see /x/__init__.py or a.__init__(b)",
  "---",
  "- ",
  "```",
])("%j is pasted as it is", (text) => {
  expect(blocks(paste("", text).state.doc)).toBe(`paragraph(${JSON.stringify(text)})`)
})

test.each([
  ["", "今天**下雨**了", "今天**下雨**了"],
  ["", "see [a][1]\n\n[1]: /u", "see [a](/u)"],
  ["", "<https://a.org>", "<https://a.org>"],
  ["", "a|b\n-|-", "| a | b |\n| --- | --- |"],
  ["", "\ufeff# a\r\nb", "# a\n\nb"],
  ["", "# a\n\n[INFO]: b\n[1]: /u\n\n[c][1]", "# a\n\n\\[INFO]: b\n\n[c](/u)"],
  ["", "a|b\n-|-\n`c|d`|e", "| a | b |\n| --- | --- |\n| `c | d`\\|e |"],
  ["", "*a* b\n-- \nc", "*a* b\\\n--\\\nc"],
  ["", "    - a\n      - b", "- a\n  - b"],
  ["a[^1]\n\n‸\n\n[^1]: b", "c[^1]\n\n[^1]: d", "a[^1]\n\nc[^2]\n\n[^2]: d\n\n[^1]: b"],
  ["a[^1]‸\n\n[^1]: [b](/b)", "c[^1]\n\n[^1]: [b](/c)", "a[^1]c[^2]\n\n[^2]: [b](/c)\n\n[^1]: [b](/b)"],
  ["‸<https://a.org>‸", "https://b.org", "<https://b.org>"],
  ["‸a‸", "ann@a.org", "[a](mailto:ann@a.org)"],
  ["a‸b", "x\ny\n", "ax\n\ny\n\nb"],
  ["a‸b", "x\n", "axb"],
  ["a‸b", " # *x* ", "a # *x* b"],
  ["a‸b", "# x\n\n- y", "a\n\n# x\n\n- y\n\nb"],
  ["**a‸b**", "x www.a.org", "**ax [www.a.org](http://www.a.org)b**"],
  ["\\`‸", "**x** www.a.org", "`\\*\\*x\\*\\* www\\.a.org"],
  ["- a‸b", "- x\n- y", "- a\n- x\n- y\n- b"],
  ["- ‸a", "1. x\n2. y", "- x\n- y\n- a"],
  ["1. a‸\n   - b\n2. c", "- x\n- y", "1. a\n   - b\n2. x\n3. y\n4. c"],
  ["- a\n  - ‸", "- x", "- a\n  - x"],
  ["- a\n- ‸\n- b", "- x\n\ny", "- a\n- x\n\ny\n\n- b"],
  ["|‸|\n|-|", "*x* y\n\nz", "| *x* y<br>z |\n| --- |"],
  ["|‸|\n|-|", "- x\n- y", "| - x<br>- y |\n| --- |"],
  ["|a|b|\n|-|-|\n|‸||", "| *w* | x |\n| y | z |\n", "| a | b |\n| --- | --- |\n| *w* | x |\n| y | z |"],
  ["|a|\n|-|\n|‸|", "|x|", "| a |\n| --- |\n| \\|x\\| |"],
  ["|a|\n|-|\n|‸|", "|x[^1]|\n|-|\n\n[^1]: n", "| a |\n| --- |\n| x[^1] |\n\n[^1]: n"],
  ["|a|\n|-|\n|‸|", "x[^1]\n\n[^1]: n", "| a |\n| --- |\n| x[^1] |\n\n[^1]: n"],
  ["|a|\n|-|\n|‸|", "x[^1]\n\n[^1]: n\n\ny", "| a |\n| --- |\n| x[^1]<br>y |\n\n[^1]: n"],
  ["|a|\n|-|\n|‸|", "|x|\n|-|\n|y|", "| a |\n| --- |\n| x |\n| y |"],
])("in %j, pasting %j", (before, text, after) => {
  expect(paste(before, text).save()).toBe(after)
})

test.each([
  [49, "\\\n"],
  [50, " "],
])("the end of a line of %i characters", (length, lineEnd) => {
  const line = "*a* ".padEnd(length, "b")
  expect(paste("", `${line}\nc`).save()).toBe(`${line}${lineEnd}c`)
})

test("the caret ends after pasted items", () => {
  expect(paste("- a\n- ‸\n- b", "- x\n- y").type("!").save()).toBe("- a\n- x\n- y!\n- b")
})

test("what is typed after pasted Markdown is outside its last pair", () => {
  expect(paste("", "run `ls`").type(" now").save()).toBe("run `ls` now")
})

test("custom pairs are evidence, and tokens are not", () => {
  const options = { schema: customSchema, syntax: customSyntax }
  expect(blocks(paste("", "a {++b++}", options).state.doc)).toBe('paragraph("a ", insertion("b"))')
  expect(blocks(paste("", "a -> b", options).state.doc)).toBe('paragraph("a -> b")')
})

test("only text that is read as Markdown reports losses", () => {
  const kinds = []
  const onLoss = ({ kind }) => kinds.push(kind)
  paste("", "x[a](javascript:b) c", { onLoss })
  paste("", "# [a](javascript:b)", { onLoss })
  expect(kinds).toEqual(["unsafe-url"])
})

test.each(["", "- ‸"])("in %j, each of a host's hooks sees a Markdown paste once", (before) => {
  const seen = []
  const see = (name, result) => seen.push(name) && result
  const props = {
    transformPastedText: (text) => see(text, text.replace("x", "y")),
    transformPasted: (slice) => see(String(slice.content), slice),
    handlePaste: (_view, _event, slice) => see(String(slice.content), true),
  }
  const view = paste(before, "- x", { more: [new Plugin({ props })] })
  const list = '<bullet_list(list_item(paragraph("y")))>'
  expect([seen, view.state.doc.textContent]).toEqual([["- x", list, list], ""])
})

test("the footnotes of a paste that a host refuses do not come with the next", () => {
  let refuses = true
  const view = paste("a‸b", "c[^1]\n\n[^1]: d", { more: [new Plugin({ props: { handlePaste: () => refuses } })] })
  refuses = false
  view.clipboard = "- e\n- f"
  expect(view.type("{Mod+V}").save()).toBe("a\n\n- e\n- f\n\nb")
})

test("a paste fills each selected cell", () => {
  const view = openEditor("|a|b|\n|-|-|", { clipboard: "*x*" })
  view.dispatch(view.state.tr.setSelection(CellSelection.create(view.state.doc, 2, 7)))
  expect(view.type("{Mod+V}").save()).toBe("| *x* | *x* |\n| --- | --- |")
})

test.each([
  ["‸1\\. a\\\n\\*b\\*\n\nc‸", "1. a\n*b*\n\nc"],
  ["a‸ *b* ‸c", " *b* "],
  ["a‸ b\n\n*c*‸", "b\n\n*c*"],
  ["‸*a* <https://a.org> https\\://b.org‸", "*a* https://a.org https://b.org"],
  ["[https://‸a.org‸/b](https://a.org/b)", "a.org"],
  ["‸[a](https://a.org)‸", "[a](https://a.org)"],
  ["3. a\n4. b\n   1. c\n   2. ‸d\n5. e‸", "2. d\n3. e"],
  ["# a ‸2 \\* 3\\*‸", "2 * 3*"],
])("copying from %j", (source, expected) => {
  expect(openEditor(source).type("{Mod+C}").clipboard).toBe(expected)
})
