// Typing as people do it: out of order, with typos, and with the clipboard. A row reads: before, keys, after.

import { describe, expect, test } from "vitest"
import { customSchema, customSyntax } from "../../test/custom.ts"
import { blocks } from "../../test/documents.ts"
import { fire, openEditor, typed } from "../../test/editor.ts"
import { schema } from "../schema/index.ts"
import { typingPlugins } from "./index.ts"

const rows = (name, table, options) =>
  describe(name, () => {
    test.each(table)("%j, %j", (before, keys, after) => {
      expect(openEditor(before, options).type(keys).save()).toBe(after)
    })
  })

rows("what is masked never reaches the document", [
  ["\\[a]\\(<https://a.org>‸", ")", "[a](https://a.org)"],
  ['\\[a]\\(/u "<https://a.org>‸', '")', '[a](/u "https://a.org")'],
  ["\\<<https://a.org>‸", ">", "<https://a.org>"],
  ["\\[a]\\(`/u`v‸", ")", "[a](/uv)"],
  ["\\[a]\\(![b](/i)‸", ")", "[a]\\(![b](/i))"],
  ["https\\://a.org/![b](/i)‸", " ", "<https://a.org/>![b](/i)"],
  ["https\\://a.org/?u=<https://b.org>‸", " ", "<https://a.org/?u=https://b.org>"],
])

rows(
  "custom syntax",
  [
    ['\\<abbr title="<https://a.org>">b‸', "</abbr>", '<abbr title="https://a.org">b</abbr>'],
    ["", "a ===={Left}{Left}b{End} c", "a ==b== c"],
    ["", "a {++++}{Left}{Left}{Left}b{End} c", "a {++b++} c"],
    ["a ‸b‸", "$", "a $b$"],
    ["a ‸b‸", "=", "a ="],
  ],
  { schema: customSchema, syntax: customSyntax },
)

rows("markers first", [
  ["", "[](){Home}{Right}map{End}{Left}/m{Right}!", "[map](/m)!"],
  ["", "![](){Left}/i{Blur}", "![](/i)"],
  ["", "a ****{Left}{Left}__{Left}b{End} c", "a ***b*** c"],
  ["", "a ****{Left}{Left}b *c* d{End} e", "a **b *c* d** e"],
  ["", "a **{Left}**{Left}b{End} c", "a **b** c"],
  ["", "a ****{Left}{Left}www.b.org{End}{Blur}", "a **[www.b.org](http://www.b.org)**"],
  ["", "``{Left}a{Left}{Left}b", "b`a`"],
  ["", "a ``{Left}b{Enter}c", "a `b`\n\nc"],
  ["", "a ``{Left}b{Blur}c", "a `bc`"],
  ["", "a ``{Left}b{Right}{Backspace}{Left}{Right} c", "a \\`b\\` c"],
  ["", "a ``{Left}b{Right}{Mod+Z}{Left}{Right} c", "a \\`b\\` c"],
  ["", "ab ``{Left}c{Home}{Right}{Backspace}", "b `c`"],
  ["", "a {Compose:`}{Compose:`}{Left}b{Right}", "a `b`"],
  ["", "a ****{Left}{Left}b {End}", "a **b **"],
  ["a \\*\\*‸\\*\\*", "b{End}", "a \\*\\*b\\*\\*"],
])

rows("an address that was just typed", [
  ["", "see www.a.org{Home}", "see [www.a.org](http://www.a.org)"],
  ["", "ann@a.org{Blur}", "<ann@a.org>"],
  ["", "ann@a.org,{Enter}b", "<ann@a.org>,\n\nb"],
  ["", "https://a.og{Left}r{Blur}", "<https://a.org>"],
  ["", "https://a.o{Blur}rg b", "<https://a.org> b"],
  ["", "https://a.org{Blur}{Mod+Z}{Home}", "https\\://a.org"],
  ["", "`ann@a.org b`", "`ann@a.org b`"],
  ["", "https://ann@a.org b", "<https://ann@a.org> b"],
  ["", "［https://a.org］b ", "［<https://a.org>］b"],
  ["https\\://a.org‸", "/b{Blur}", "https\\://a.org/b"],
])

rows("editing a link whose text is its address", [
  ["[https://ex‸mple.com](https://exmple.com) b", "a", "<https://example.com> b"],
  ["[ann@ex‸mple.com](mailto:ann@exmple.com)", "a", "<ann@example.com>"],
  ["<https://a.org/12>‸", "{Backspace}3/x b", "<https://a.org/13/x> b"],
  ["<https://a.org>‸", ". b", "<https://a.org>. b"],
  ["<https://a.org>‸", "好", "<https://a.org>好"],
  ["[https://ex‸mple.com](https://exmple.com)", "a{Mod+Z}", "<https://exmple.com>"],
  ["[https://a.or‸](/u)", "{Left}g", "[https://a.ogr](/u)"],
])

rows("over a selection", [
  ["a ‸b‸ c", "***", "a ***b*** c"],
  ["a ‸b‸ c", "****", "a ***b*** c"],
  ["a ‸b‸ c", "~~", "a ~~b~~ c"],
  ["a ‸b‸ c", "``", "a `b` c"],
  ["a ‸b‸ c", "**_", "a ***b*** c"],
  ["a ‸b‸ c", "**{Mod+Z}", "a *b* c"],
  ["a ‸b‸ c", "*d", "a *d* c"],
  ["a ‸b ‸c", "`", "a `b` c"],
  ["‸a *b* c‸", "**", "**a *b* c**"],
  ["‸a\n\nb‸", "*", "*a*\n\n*b*"],
  ["a ‸b‸ c", "{Compose:`}", "a `b` c"],
  ["a ‸b‸ c", "{Compose:`}{Mod+Z}", "a b c"],
  ["a ‸b‸ c", "{Insert:constructor}", "a constructor c"],
  ["\\*a‸b‸ c", "*", "*a* c"],
  ["`a ‸b‸`", "*", "`a *`"],
  ["https\\://a.org/‸b‸", "_", "https\\://a.org/_"],
])

rows("entered together", [
  ["", "**a{Insert:**. }b", "**a**. b"],
  ["", "{Insert:*a* }b", "*a* b"],
  ["", "**下{Compose:**。}", "**下**。"],
  ["\\*a\\*‸", "{Compose:,}", "\\*a\\*,"],
])

rows("lists", [
  ["- a\n- ‸b\n- c", "1. ", "- a\n\n1. b\n\n- c"],
  ["- ‸a\n  - b", "1. ", "1. a\n   - b"],
  ["- [x] ‸a", "1. ", "1. [x] a"],
  ["1. a\n\n- ‸b\n\n1. c", "2. ", "1. a\n2. b\n3. c"],
  ["", "- a{Enter}{Tab}1. b", "- a\n  1. b"],
  ["", "- [ ] a{Enter}- [x] b", "- [ ] a\n- [x] b"],
  ["", "- a{Shift+Enter}- b", "- a\n- b"],
  ["", "[x] a{Shift+Enter}- b", "- [x] a\n- [ ] b"],
  ["", "1. a{Shift+Enter}- b", "1. a\n   - b"],
  ["1. a\n2. b\n\n‸c", "1. ", "1. a\n2. b\n3. c"],
  ["‸a\n\n- b\n\n- c", "- ", "- a\n\n- b\n\n- c"],
])

rows("other blocks", [
  ["", "# a{Shift+Enter}> b", "# a\n\n> b"],
  ["", "a{Shift+Enter}```js{Enter}b", "a\n\n```js\nb\n```"],
  ["", "```md{Enter}```js{Enter}```{Enter}```{Enter}a", "````md\n```js\n```\n````\n\na"],
  ["", "```{Enter}a{Enter}```{Enter}{Backspace}{Enter}b", "````\na\n```\nb\n````"],
  ["", "|a|`b|c`|{Enter}1", "| a | `b\\|c` |\n| --- | --- |\n| 1 |  |"],
  ["", "| a | b |{Enter}|:-:|--|{Enter}| *1* | 2 |{Enter}3", "| a | b |\n| :-: | --- |\n| *1* | 2 |\n| 3 |  |"],
  ["", "|x|{Enter}a", "|x|\n\na"],
  ["", "[!NOTE]{Enter}a", "[!NOTE]\n\na"],
  ["", "> [!tip]{Enter}a", "> [!TIP]\n> a"],
  ["", "a[^n] b[^2]{Enter}[^n]: c{Enter}[^2]: d", "a[^n] b[^2]\n\n[^n]: c\n\n[^2]: d"],
])

test.each([
  ["a[^note]", true],
  ["a [^1]", true],
  ["/[^abc]", false],
  ["a[^0-9]", false],
  ["`a[^1]", false],
])("%s is a footnote reference: %s", (keys, expected) => {
  expect(typed(keys).includes("footnote_reference")).toBe(expected)
})

rows("keys", [
  ["- a\n- ‸\n- b", "{Backspace}{Backspace}c", "- ac\n- b"],
  ["- a\n\n‸b\n\n- c", "{Backspace}", "- a\n- b\n- c"],
  ["|a|\n|-|\n|‸|", "www.b.org{Tab}c", "| a |\n| --- |\n| [www.b.org](http://www.b.org) |\n| c |"],
  ["> # ‸a", "{Backspace}", "> a"],
  ["- [x] a‸b", "{Enter}", "- [x] a\n- [ ] b"],
  ["***a‸***\n\nb", "{Right}{Right}c", "***a***\n\ncb"],
])

describe.each([
  ["email", "", "ann@a.org", " "],
  ["markersFirst", "", "``{Left}a", "{Right}"],
  ["markersFirst", "", "www.a.org", "{Blur}"],
  ["wrapSelection", "‸a‸", "", "*"],
  ["headingLevel", "# ‸a", "##", " "],
  ["itemMarker", "- ‸a", "-", " "],
  ["itemMarker", "- ‸a", "1.", " "],
  ["afterBreak", "", "a{Shift+Enter}-", " "],
  ["joinLists", "‸a\n\n- b", "-", " "],
  ["closingFence", "```\na‸\n```", "{Enter}```", "{Enter}"],
  ["table", "", "| a | b |", "{Enter}"],
  ["alert", "", "> [!NOTE]", "{Enter}"],
  ["footnoteReference", "", "a[^1", "]"],
  ["footnoteDefinition", "", "[^1]:", " "],
])("the rule %s, in %j after %j", (name, before, keys, key) => {
  const after = (more, options) => blocks(openEditor(before, options).type(keys + more).state.doc)

  test("can be switched off", () => {
    expect(after(key, { rules: { [name]: false } })).not.toBe(after(key))
  })

  test.each(name === "wrapSelection" ? ["{Mod+Z}"] : ["{Mod+Z}", "{Backspace}"])("is taken back by %s", (back) => {
    const { state } = openEditor(before).type(keys)
    const literal = key.length === 1 && state.selection.empty ? state.tr.insertText(key).doc : state.doc
    expect(after(key + back)).toBe(blocks(literal))
  })
})

test("a rule that extends another is off with it", () => {
  expect(typed("ann@a.org ", { rules: { autolink: false } })).toBe('paragraph("ann@a.org ")')
})

test("Backspace restores markers where it arrives as beforeinput", () => {
  const view = openEditor().type("*a*")
  const event = new Event("beforeinput", { cancelable: true })
  fire(view, "beforeinput", Object.assign(event, { inputType: "deleteContentBackward" }))
  expect([blocks(view.state.doc), event.defaultPrevented]).toEqual(['paragraph("*a*")', true])
})

test("a URL that a program inserted is not linked on leaving", () => {
  const view = openEditor()
  view.dispatch(view.state.tr.insertText("www.a.org"))
  expect(blocks(view.type("{Blur}").state.doc)).toBe('paragraph("www.a.org")')
})

test("typingPlugins checks names", () => {
  expect(() => typingPlugins(schema, { names: { bold: "hevy" } })).toThrow('names.bold: the schema has no "hevy"')
})
