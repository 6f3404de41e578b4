import { expect } from "@playwright/test"
import { EVERYDAY_CASES, fillClipboard, startIn, type } from "./editor.ts"
import { test } from "./shared-page.ts"

const TABLE = "| a | b |\n| --- | --- |\n"
const CALLOUT = "> [!tip] Ti‸tle\n> body"
const RANGE = { text: "w\tx\ny\tz", html: "<table><tr><td>w<td>x<tr><td>y<td>z</table>" }

const MORE = Object.entries({
  "the children of a cut first item take its place": {
    doc: "- ‸a\n  - ‸b\n  - c\n- d",
    keys: "{Mod+X}",
    saved: "- b\n- c\n- d",
  },
  "the children of a deleted item go to the one above": {
    doc: "- x\n- ‸a\n  - ‸b",
    keys: "{Backspace}",
    saved: "- x\n  - b",
  },
  "a cut parent gets its children back": { doc: "- ‸a\n  - ‸b\n- c", keys: "{Mod+X}{Mod+V}", saved: "- a\n  - b\n- c" },
  "a moved task keeps its tick": { doc: "- [x] ‸a\n- [ ] ‸b", keys: "{Mod+X}{End}{Mod+V}", saved: "- [ ] b\n- [x] a" },
  "a whole heading is text beside text, and a heading in an empty paragraph": {
    doc: "## ‸a‸\n\nb",
    keys: "{Mod+C}{Mod+End}{Mod+V}{Enter}{Mod+V}",
    saved: "## a\n\nba\n\n## a",
  },
  "a heading before an item splits the list, which keeps its numbers": {
    doc: "## ‸h\n\n1. ‸a\n2. b",
    keys: "{Mod+X}{Down}{Mod+V}",
    saved: "1. a\n\n## h\n\n2. b",
  },
  "an item after inline code is no code": { doc: "- ‸a\n- ‸`b`", keys: "{Mod+X}{End}{Mod+V}", saved: "- `b`\n- a" },
  "a copied word takes the marks at the caret": {
    doc: "‸a‸ **bc**",
    keys: "{Mod+C}{End}{Left}{Mod+V}",
    saved: "a **bac**",
  },
  "a line of a paragraph keeps its line end": {
    dialect: "obsidian",
    doc: "‸a\n‸b\nc",
    keys: "{Mod+X}{Down}{Mod+V}",
    saved: "b\na\nc",
  },
  "a cut into a table keeps its columns": {
    doc: `p‸q\n\n${TABLE}| c‸d | e |`,
    keys: "{Mod+X}",
    saved: "p\n\n|  |  |\n| --- | --- |\n| d | e |",
  },
  "a cut does not join prose to code": {
    doc: "```\na‸b\n```\n\nc‸ **d**",
    keys: "{Mod+X}",
    saved: "```\na\n```\n\n**d**",
  },
  "a cut does not join a title to a quote": {
    dialect: "obsidian",
    doc: `> a‸b\n\n${CALLOUT}`,
    keys: "{Mod+X}",
    saved: "> a\n\n> [!tip] tle\n> body",
  },
  "lines in a title are one line": {
    dialect: "obsidian",
    doc: CALLOUT,
    clipboard: { text: "a\nb" },
    keys: "{Mod+V}",
    saved: "> [!tip] Tia btle\n> body",
  },
  "front matter after text is code": {
    doc: "x‸",
    clipboard: { text: "---\na: 1\n---\n\nb" },
    keys: "{Mod+V}",
    saved: "x\n\n```yaml\na: 1\n```\n\nb",
  },
  "a pipe after a space leaves the other rows whole": {
    doc: "| a‸ | b |\n| --- | --- |\n| cde | fgh |",
    keys: " |x",
    saved: "| a | x | b |\n| --- | --- | --- |\n| cde |  | fgh |",
  },
  "Tab in the last cell adds a row with its column's alignment": {
    doc: "| a |\n| --: |\n| b‸ |",
    keys: "{Tab}c",
    saved: "| a |\n| --: |\n| b |\n| c |",
  },
  "Tab and Shift+Tab work on selected lines": {
    doc: "```\n‸a\n  b\n‸c\n```",
    keys: "{Tab}{Tab}{Shift+Tab}",
    saved: "```\n  a\n    b\nc\n```",
  },
  "Tab enters a tab where the code has those": { doc: "```\n\ta\n‸b\n```", keys: "{Tab}", saved: "```\n\ta\n\tb\n```" },
  "spaces nest an item as its marker's kind": {
    keys: "1. a{Enter}  - b{Enter}  [x] c",
    saved: "1. a\n   - b\n     - [x] c",
  },
  "Backspace takes a nesting back": { keys: "- a{Enter}  - {Backspace}b", saved: "- a\n- &#32; - b" },
  "Backspace takes typed HTML back, and it stays text": {
    keys: "<hr>{Enter}{Backspace}{Enter}a",
    saved: "\\<hr>\n\na",
  },
  "Backspace takes a break in a cell back": {
    doc: `${TABLE}| c‸ | d |`,
    keys: "<br>{Backspace}",
    saved: `${TABLE}| c\\<br> | d |`,
  },
  "an address in a typed tag stays in it": {
    keys: '<img src="https://a.org/b.png" alt="c d">{Enter}e',
    saved: '<img src="https://a.org/b.png" alt="c d">\n\ne',
  },
  "components are typed as they are": {
    dialect: "docusaurus",
    keys: "<Tabs>{Enter}a{Enter}</Tabs>{Enter}",
    saved: "<Tabs>\n\na\n\n</Tabs>",
  },
  "undo gives an emptied heading back": { doc: "# ‸a‸", keys: "{Mod+X}{Mod+V}{Mod+A}{Mod+Z}{Mod+Z}", saved: "# a" },
  "Backspace after Enter gives an item its children back": {
    doc: "1. a‸\n   - b\n2. c",
    keys: "{Enter}{Backspace}x",
    saved: "1. ax\n   - b\n2. c",
  },
  "Enter leaves an empty item that has children": {
    doc: "- a‸\n  - b\n- c",
    keys: "{Enter}{Enter}x",
    saved: "- a\n\nx\n\n- b\n- c",
  },
  "the children of a lifted item join the list": {
    doc: "- ‸a\n  - b\n- c",
    keys: "{Shift+Tab}",
    saved: "a\n\n- b\n- c",
  },
  "Shift+Tab leaves an unselected parent alone": {
    doc: "- a\n  - ‸b\n- c‸",
    keys: "{Shift+Tab}",
    saved: "- a\n- b\n- c",
  },
  "Tab leaves the item alone that a selection only touches": {
    doc: "- a\n- ‸b\n- ‸c",
    keys: "{Tab}",
    saved: "- a\n  - b\n- c",
  },
  "one cell is text": {
    doc: `${TABLE}| c | d‸ |`,
    clipboard: { text: "e", html: "<table><tr><td>e</td></tr></table>" },
    keys: "{Mod+V}",
    saved: `${TABLE}| c | de |`,
  },
  "plain lines in an empty task are tasks": {
    doc: "- [x] a‸",
    clipboard: { text: "b\nc" },
    keys: "{Enter}{Mod+V}",
    saved: "- [x] a\n- [ ] b\n- [ ] c",
  },
  "a cut callout leaves nothing behind": {
    dialect: "obsidian",
    doc: "a\n\n> [!tip] ‸b\n> c‸\n\nd",
    keys: "{Mod+X}",
    saved: "a\n\nd",
  },
  "what is typed after pasted code is no code": { doc: "`‸a‸` b", keys: "{Mod+C}{End}{Mod+V} c", saved: "`a` b`a` c" },
  "markers in a typed comment are text": { keys: "<!-- `a` __b__ -->{Enter}c", saved: "<!-- `a` __b__ -->\n\nc" },
  "a typed element is raw HTML": { keys: "<summary>a</summary>{Enter}b", saved: "<summary>a</summary>\n\nb" },
  "a line that starts and ends with a tag may be prose": {
    keys: "<div> or <p>{Enter}b",
    saved: "\\<div> or \\<p>\n\nb",
  },
  "copied cells keep their text beside a footnote": {
    doc: `e\n\n${TABLE}| c‸[^1] | d |\n\n[^1]: n`,
    keys: "{End}{Shift+Right}{Mod+C}{Mod+Home}{End}{Mod+V}",
    saved: `e\n\n| c[^1] | d |\n| --- | --- |\n\n${TABLE}| c[^1] | d |\n\n[^1]: n`,
  },
  "a pipe after an image keeps it": {
    doc: "| a ![i](/i)‸ |\n| --- |",
    keys: "|b",
    saved: "| a ![i](/i) | b |\n| --- | --- |",
  },
  "a list fills each selected cell": {
    doc: `${TABLE}| c‸ | d |`,
    clipboard: { text: "- *e*\n- f" },
    keys: "{Shift+Right}{Mod+V}",
    saved: `${TABLE}| - *e*<br>- f | - *e*<br>- f |`,
  },
  "rows that are copied from a callout are a table": {
    dialect: "obsidian",
    doc: "x\n\n> [!tip] t\n> | ‸a | b |\n> | --- | --- |\n> | c‸ | d |",
    keys: "{Mod+C}{Mod+Home}{End}{Mod+V}",
    saved: `x\n\n${TABLE}| c |  |\n\n> [!tip] t\n> | a | b |\n> | --- | --- |\n> | c | d |`,
  },
  "blocks that ProseMirror does not know stay apart": {
    clipboard: { text: "x", html: "<details><summary>a</summary>b</details><nav>c</nav><main>d</main>" },
    keys: "{Mod+V}",
    saved: "a\n\nb\n\nc\n\nd",
  },
  "a pasted item may start with a block": {
    clipboard: { text: "x", html: "<ul><li>a</li><li><h2>b</h2></li><li><ol><li>c</li></ol></li></ul>" },
    keys: "{Mod+V}",
    saved: "- a\n- ## b\n- 1. c",
  },
  "Enter over a callout's edge keeps both sides": {
    dialect: "obsidian",
    doc: "> [!tip] t\n> ‸a\n\n> b‸c",
    keys: "{Enter}d",
    saved: "> [!tip] t\n\n> dc",
  },
  "Enter over items of two levels keeps both": { doc: "- a‸b\n  - c‸d", keys: "{Enter}e", saved: "- a\n  - ed" },
  "a cut section leaves no empty heading": { doc: "a\n\n## ‸b\n\nc‸\n\nd", keys: "{Mod+X}", saved: "a\n\nd" },
  "a pair of shortcodes is typed as it is": {
    dialect: "hugo",
    keys: "{{< note >}}{Enter}a{Enter}{{< /note >}}{Enter}",
    saved: "{{< note >}}\n\na\n\n{{< /note >}}",
  },
  "a reference in a title leaves its note where it is": {
    dialect: "obsidian",
    doc: "> [!tip] t\n> b\n\n‸a[^1]‸ c\n\n[^1]: *n*",
    keys: "{Mod+C}{Mod+Home}{End}{Mod+V}",
    saved: "> [!tip] ta[^1]\n> b\n\na[^1] c\n\n[^1]: *n*",
  },
  "Delete at the end of a list in a quote joins nothing further down": {
    doc: "> - a‸\n>\n> b\n\n> c",
    keys: "{Delete}",
    saved: "> - a\n> - b\n\n> c",
  },
  "Delete at the end of a nested list makes an item of the next line": {
    doc: "- a\n\n  - b‸\n\n  c\n\n- d",
    keys: "{Delete}",
    saved: "- a\n\n  - b\n  - c\n\n- d",
  },
  "items that are copied from within an item with no line land as siblings": {
    doc: "- x\n\np\n\n- - a\n  - ‸b\n- c‸",
    keys: "{Mod+C}{Mod+Home}{End}{Enter}{Mod+V}",
    saved: "- x\n- b\n- c\n\np\n\n- - a\n  - b\n- c",
  },
  "text that is pasted over selected cells keeps their header and alignment": {
    doc: "| a | b |\n| :-- | --: |\n| c | d‸d |",
    clipboard: { text: "*x*" },
    keys: "{Shift+Up}{Mod+V}",
    saved: "| a | *x* |\n| :-- | --: |\n| c | *x* |",
  },
  "rows that are pasted over selected cells keep their header and alignment": {
    doc: "| a | b |\n| :-- | --: |\n| c | d‸d |",
    clipboard: { text: "| x |\n| :-: |\n| y |" },
    keys: "{Shift+Up}{Mod+V}",
    saved: "| a | x |\n| :-- | --: |\n| c | y |",
  },
  "a footnote that is pasted over selected cells brings its note": {
    doc: `${TABLE}| c | d |\n\n‸x[^1]\n\n[^1]: note‸`,
    keys: "{Mod+X}{Mod+Home}{Shift+Down}{Mod+V}",
    saved: "| x[^1] | b |\n| --- | --- |\n| x[^1] | d |\n\n[^1]: note",
  },
  "rows that are pasted in a table bring their notes": {
    doc: `${TABLE}| c | d |\n\np\n\n| ‸x[^1] |\n| - |\n| y |\n\n[^1]: note‸`,
    keys: "{Mod+X}{Mod+Home}{Down}{Home}{Mod+V}",
    saved: `${TABLE}| x[^1] |  |\n| y |  |\n| c | d |\n\n[^1]: note\n\np`,
  },
  "rows that are partly selected wipe no cells": {
    doc: `${TABLE}| c | ‸d |\n| e‸ | f |`,
    keys: "{Mod+C}{Mod+Home}{Mod+V}",
    saved: `${TABLE}|  | d |\n| e |  |\n| c | d |\n| e | f |`,
  },
  "a range that is pasted in a cell with text becomes new rows": {
    doc: `${TABLE}| c‸ | d |\n| e | f |`,
    clipboard: RANGE,
    keys: "{Mod+V}!",
    saved: `${TABLE}| c | d |\n| w | x |\n| y | z! |\n| e | f |`,
  },
  "a range that is larger than the selected cells arrives whole": {
    doc: `${TABLE}| c‸ | d |\n| e | f |`,
    clipboard: RANGE,
    keys: "{Shift+Right}{Mod+V}",
    saved: `${TABLE}| w | x |\n| y | z |\n| e | f |`,
  },
  "cut cells go above the row at whose start they are pasted": {
    doc: `${TABLE}| c | d |\n| e‸ | f |`,
    keys: "{Shift+Right}{Mod+X}{Mod+Home}{Down}{Home}{Mod+V}",
    saved: `${TABLE}| e | f |\n| c | d |\n|  |  |`,
  },
  "cells that are pasted outside a table get a header": {
    doc: `p\n\n${TABLE}| c‸ | d |`,
    keys: "{Shift+Right}{Mod+C}{Mod+Home}{End}{Mod+V}",
    saved: `p\n\n| c | d |\n| --- | --- |\n\n${TABLE}| c | d |`,
  },
  "one cell with several paragraphs is text": {
    doc: `${TABLE}| c | d‸ |`,
    clipboard: { text: "e", html: "<table><tr><td><p>e</p><p>f</p></td></tr></table>" },
    keys: "{Mod+V}",
    saved: `${TABLE}| c | de<br>f |`,
  },
  "a moved column keeps its alignment": {
    doc: "| a | b‸ |\n| --- | --: |\n| c | d |",
    keys: "{Shift+Down}{Mod+X}{Mod+Home}{Mod+V}",
    saved: "| b | a |  |\n| --: | --- | --: |\n| d | c |  |",
  },
  "a blank cell of a spreadsheet is empty": {
    clipboard: { text: "a", html: "<table><tr><td>a<td>&nbsp;</table>" },
    keys: "{Mod+V}",
    saved: "| a |  |\n| --- | --- |",
  },
  "Tab in a table leaves the item around it alone": {
    doc: "- [ ] x\n- [ ] y\n\n  | ‸a | b |\n  | --- | --- |",
    keys: "{Shift+Tab}{Tab}c",
    saved: "- [ ] x\n\n- [ ] y\n\n  | a | c |\n  | --- | --- |",
  },
  "Enter leads from a subtask to a task": {
    doc: "- [x] a\n  - [ ] b‸",
    keys: "{Enter}{Enter}c",
    saved: "- [x] a\n  - [ ] b\n- [ ] c",
  },
  "a wikilink in a header keeps its pipe": {
    dialect: "obsidian",
    doc: "| a‸ |\n| --- |",
    keys: " [[b|c]]",
    saved: "| a [[b\\|c]] |\n| --- |",
  },
  "an escaped pipe in a header's brackets loses its backslash": {
    doc: "| a‸ |\n| --- |",
    keys: " {b\\|c}",
    saved: "| a {b\\|c} |\n| --- |",
  },
  "a typed row has its escaped pipes and its addresses": {
    keys: "| a\\|b |https://c.org|{Enter}",
    saved: "| a\\|b | <https://c.org> |\n| --- | --- |\n|  |  |",
  },
  "a caption is a row of its own": {
    doc: `${TABLE}| c‸ | d |`,
    clipboard: { text: "x", html: "<table><caption>v</caption><tr><td>w<td>x</table>" },
    keys: "{Mod+V}",
    saved: `${TABLE}| c | d |\n| v |  |\n| w | x |`,
  },
  "cells with odd spans arrive": {
    clipboard: { text: "x", html: "<table><tr><td>a<td colspan=x>b<tr><td colspan=0>c<td rowspan=0>d</table>" },
    keys: "{Mod+V}",
    saved: `${TABLE}| c | d |`,
  },
  "a short header stays over its column": {
    clipboard: { text: "x", html: "<table><tr><td>a<tr><td>c<td>d</table>" },
    keys: "{Mod+V}",
    saved: "| a |  |\n| --- | --- |\n| c | d |",
  },
  "a cut does not join a footnote to prose": {
    doc: "a[^1] b‸c\n\n[^1]: d‸e",
    keys: "{Mod+X}",
    saved: "a[^1] b\n\n[^1]: e",
  },
  "Mod+Enter does not join code to prose": {
    doc: "p‸\n\n```\nb‸c\n```",
    keys: "{Mod+Enter}",
    saved: "p\n\n```\nbc\n```",
  },
  "a range that is dropped in a cell becomes new rows": {
    doc: `${TABLE}| c‸c | d |`,
    clipboard: RANGE,
    keys: "{Drop}",
    saved: `${TABLE}| cc | d |\n| w | x |\n| y | z |`,
  },
  "Delete before a nested list moves nothing past the rest of the item": {
    doc: "- a‸\n\n  - b\n    - c\n\n  d",
    keys: "{Delete}",
    saved: "- ab\n\n  - c\n\n  d",
  },
  "a cut from a cell through a note is put back": {
    doc: `${TABLE}| c‸ | d |\n\n[^1]: note‸\n\nx[^1]`,
    keys: "{Mod+X}{Mod+V}",
    saved: `${TABLE}| c | d |\n\n[^1]: note\n\nx[^1]`,
  },
  "Mod+Enter over cells of two rows leaves them alone": {
    doc: `${TABLE}| c | d‸d |\n| e‸e | f |`,
    keys: "{Mod+Enter}",
    saved: `${TABLE}| c | dd |\n| ee | f |`,
  },
}).map(([group, row]) => ({ group, ...row }))

for (const host of ["correcting", "correcting-tiptap"]) {
  for (const [index, { group, dialect, doc, clipboard, keys, saved }] of [...EVERYDAY_CASES, ...MORE].entries()) {
    if (group === "kit" && host === "correcting") continue
    test(`${host} ${index} ${group}: ${keys.slice(0, 50)}`, async ({ sharedPage: page }) => {
      await startIn(page, dialect ? `${host}=${dialect}` : host, doc)
      if (clipboard) await fillClipboard(page, clipboard)
      await type(page, keys, clipboard)
      expect(await page.evaluate(() => window.editor.getMarkdown())).toBe(`${saved}\n`)
    })
  }
}
