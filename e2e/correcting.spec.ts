import { expect } from "@playwright/test"
import { CORRECTING_CASES, clipboardText, fillClipboard, startIn, type } from "./editor.ts"
import { test } from "./shared-page.ts"

const saveOf = (page) => page.evaluate(() => window.editor.getMarkdown())
const html = (text) => ({ text: "x", html: text })
const word = (level, marker, text) =>
  `<p style="mso-list:l1 level${level} lfo2"><span style="mso-list:Ignore">${marker}<span>&nbsp; </span></span>${text}</p>`
const TABLE = "| a | b |\n| --- | --- |\n"

const MORE = [
  {
    clipboard: html(word(1, "3.", "a") + word(2, "a.", "b") + word(2, "b.", "c") + word(1, "4.", "d")),
    saved: "3. a\n   1. b\n   2. c\n4. d",
  },
  { clipboard: html("<p>• a</p><p><b>•</b> b</p>"), saved: "- a\n- b" },
  {
    clipboard: html('<ul><li><input type="checkbox" checked> a</li><li><input type="checkbox"> b</li></ul>'),
    saved: "- [x] a\n- [ ] b",
  },
  {
    clipboard: html(
      '<p>a<sup><a href="#user-content-fn-n" data-footnote-ref>1</a></sup></p><section data-footnotes><h2 class="sr-only">Footnotes</h2><ol><li id="user-content-fn-n"><p>b <a href="#x" data-footnote-backref>↩</a></p></li></ol></section>',
    ),
    saved: "a[^n]\n\n[^n]: b",
  },
  {
    dialect: "chat",
    clipboard: html('<p>a</p><mjx-container display="true"><mjx-math data-latex="x_1"></mjx-math></mjx-container>'),
    saved: "a\n\n$$\nx_1\n$$",
  },
  {
    clipboard: html('<p>a <span class="MathJax">x1</span><script type="math/tex">x^1</script> b</p>'),
    saved: "a x^1 b",
  },
  { doc: `${TABLE}| c‸ | d |`, clipboard: html("<ul><li>x</li><li>y</li></ul>"), saved: `${TABLE}| c- x<br>- y | d |` },
  { doc: "‸a[^1]‸ b\n\n[^1]: n", keys: "{Mod+C}{Right}{Mod+V}", saved: "a[^1]a[^1] b\n\n[^1]: n" },
  {
    doc: "‸a[^1]‸ b\n\n[^1]: n",
    keys: "{Mod+C}{Down}{End}x{Up}{Home}{Mod+V}",
    saved: "a[^2]a[^1] b\n\n[^2]: n\n\n[^1]: nx",
  },
  { doc: "a [b‸](/m)", keys: "c{Backspace}{Shift+Left}{Compose:日本}", saved: "a [日本](/m)" },
  { doc: "[![a](/i)‸](/m)", keys: "{Mod+K}{End}{Left}2{Enter}", saved: "[![a](/i)](/m2)" },
  {
    doc: "x\n\n* a‸\n* __b__\n\ny",
    keys: "{Mod+/}{Mod+End}{Enter}* c{Mod+Enter}!{Mod+Z}{Mod+Z}",
    saved: "x\n\n- a\n- **b**\n\ny",
  },
  { doc: "a‸\n\nb", keys: "{Mod+/}```js{Mod+Enter}", saved: "```js\n```\n\nb" },
  { doc: "a‸", keys: "{Enter}{Mod+/}# b{Mod+Enter}", saved: "a\n\n# b" },
  { doc: "[a‸](#b-1)\n\n# B\n\n# B!", keys: "{Alt+Enter}x", saved: "[a](#b-1)\n\n# B\n\n# xB!" },
  { doc: "a‸\n\n<p>b</p>\n\nc", keys: "{Down}{End}x{Down}{End}y", saved: "a\n\n<p>b</p>x\n\ncy" },
  {
    dialect: "chat",
    clipboard: html("<p>a <math><mfrac><mi>x</mi><msup><mi>y</mi><mn>2</mn></msup></mfrac></math></p>"),
    saved: "a $\\frac{x}{y^{2}}$",
  },
  { clipboard: html('<ul><li><input type="checkbox" checked> a</li><li>b</li></ul>'), saved: "- [x] a\n- b" },
  {
    clipboard: html(
      [1, 2, 1]
        .map(
          (level) =>
            `<div class="ListContainerWrapper"><ul><li data-aria-level="${level}"><p>a<span class="EOP">&nbsp;</span></p></li></ul></div>`,
        )
        .join(""),
    ),
    saved: "- a\n  - a\n- a",
  },
  { doc: "---\nt: x‸y\n---\n\na‸b", keys: "{Backspace}", saved: "---\nt: x\n---\n\nb" },
  { doc: "| שם‸ | גיל |\n| --- | --- |", keys: "{Left}א", saved: "| שם | אגיל |\n| --- | --- |" },
  { doc: "אב‸\n\n---\n\nגד", keys: "{Left}{Left}ה", saved: "אב\n\n---\n\nהגד" },
  { doc: "a‸\n\n# b", keys: "{Enter}{Right}{Backspace}", saved: "a\n\n# b" },
  { doc: "a‸", keys: "{Mod+/}{End}{Enter}{Enter}[r]: /x{Mod+Enter}{Mod+A}b{Mod+Enter}", saved: "b" },
].map((row) => ({ group: "more", keys: "{Mod+V}", ...row }))

/** Tiptap puts a link outside every other mark, and keeps tasks in a list of their own. */
const IN_TIPTAP = { "a **[map](/m)** b": "a [**map**](/m) b", "- [x] a\n- b": "- [x] a\n\n* b" }

for (const host of ["correcting", "correcting-tiptap"]) {
  for (const [index, { group, dialect, doc, clipboard, keys, saved, copied }] of [
    ...CORRECTING_CASES,
    ...MORE,
  ].entries()) {
    test(`${host} ${index} ${group}: ${keys.slice(0, 50)}`, async ({ sharedPage: page }) => {
      await startIn(page, dialect ? `${host}=${dialect}` : host, doc)
      if (clipboard) await fillClipboard(page, clipboard)
      await type(page, keys)
      if (copied) expect(await clipboardText(page)).toBe(copied)
      else expect(await saveOf(page)).toBe(`${(host !== "correcting" && IN_TIPTAP[saved]) || saved}\n`)
    })
  }
}
