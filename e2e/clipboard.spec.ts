import { expect } from "@playwright/test"
import { clipboardText, fillClipboard, openHost, startIn, type } from "./editor.ts"
import { test } from "./shared-page.ts"

const saved = async (page) => (await page.evaluate(() => window.editor.getMarkdown())).trimEnd()
const editorHtml = (text) =>
  `<div style="font-family: monospace; white-space: pre"><div><span style="font-weight: bold">${text}</span></div></div>`
const rich = (html) => ({ text: "unused", html })

const PASTES = [
  ["Markdown", "", { text: "# A\n\n- *b*" }, "{Mod+V}", "# A\n\n- *b*"],
  ["inline content into a line", "# a‸b", { text: " **x** " }, "{Mod+V}", "# a **x** b"],
  ["literally with Shift", "", { text: "*a*" }, "{Mod+Shift+V}", "\\*a\\*"],
  ["literally in a code block", "```\na‸\n```", { text: "*b*" }, "{Mod+V}", "```\na*b*\n```"],
  ["literally in a code span", "`a‸c`", { text: "*b*", html: "<h1>b</h1>" }, "{Mod+V}", "`a*b*c`"],
  ["a page's address into a destination", "", { text: "/m", html: '<a href="/m">Map</a>' }, "[a]({Mod+V})", "[a](/m)"],
  ["a URL between angle brackets", "", { text: "https://a.org" }, "<{Mod+V}>", "<https://a.org>"],
  ["rich HTML as it is", "", rich("<p>*a* <b>b</b></p>"), "{Mod+V}", "\\*a\\* **b**"],
  ["an editor's HTML as plain text", "", { text: "# A", html: editorHtml("# A") }, "{Mod+V}", "# A"],
  ["dropped text from an editor", "", { text: "# A", html: editorHtml("# A") }, "{Drop}", "# A"],
  ["a dropped list as siblings", "- a‸\n- b", { text: "- x\n- y" }, "{Drop}", "- a\n- x\n- y\n- b"],
  [
    "an editor's code as a code block",
    "",
    { text: "# a\nb = 1\n", html: editorHtml("# a"), language: "python" },
    "{Mod+V}",
    "```python\n# a\nb = 1\n```",
  ],
  ["code beside text as a block", "a‸b", rich("<pre>x<br>y\n</pre>"), "{Mod+V}", "a\n\n```\nx\ny\n```\n\nb"],
  ["one line of code beside text inline", "a ‸", rich("<pre><code>x</code></pre>"), "{Mod+V}", "a x"],
  [
    "code without the header beside it",
    "",
    rich(
      '<div><div>js</div><div><button>Copy</button></div><div><pre><code class="language-js">x</code></pre></div></div>',
    ),
    "{Mod+V}",
    "```js\nx\n```",
  ],
  [
    "code with the words beside it",
    "",
    rich('<div class="highlight-source-js"><div>Run this</div><pre><div>x</div><div>y</div></pre></div>'),
    "{Mod+V}",
    "Run this\n\n```js\nx\ny\n```",
  ],
  ["code with its output", "", rich("<pre><code>ls</code>\n<samp>a</samp></pre>"), "{Mod+V}", "```\nls\na\n```"],
  ["a page's list as siblings", "- a‸", rich("<ol><li>x</li><li>y</li></ol>"), "{Mod+V}", "- a\n- x\n- y"],
  ["a URL as a link on the selection", "‸map‸", { text: "https://a.org" }, "{Mod+V}", "[map](https://a.org)"],
  ["no unsafe link", "", rich('<a href="javascript:x()">a</a>'), "{Mod+V}", "a"],
  ["text past a limit as it is", "", { text: `${"> ".repeat(200)}a` }, "{Mod+V}", `\\${"> ".repeat(200)}a`],
  ["as one undo step", "", { text: "*b*\n\n# c" }, "a{Mod+V}{Mod+Z}", "a"],
]

const COPIES = [
  ["Markdown", "# A\n\n- __b__", "{Mod+A}", "# A\n\n- **b**"],
  ["part of an item without its bullet", "- ‸a *b*‸", "", "a *b*"],
  ["bare text from a code block", "```js\n‸*a*‸\n```", "", "*a*"],
  ["bare text from a code span", "x `‸*a*‸`", "", "*a*"],
]

for (const host of ["readme", "tiptap"]) {
  for (const [name, source, clipboard, keys, expected] of PASTES) {
    test(`${host} pastes ${name}`, async ({ sharedPage: page }) => {
      await startIn(page, host, source)
      await fillClipboard(page, clipboard)
      await type(page, keys, clipboard)
      expect(await saved(page)).toBe(expected)
    })
  }

  for (const [name, source, keys, expected] of COPIES) {
    test(`${host} copies ${name}`, async ({ sharedPage: page }) => {
      await startIn(page, host, source)
      await type(page, `${keys}{Mod+C}`)
      expect(await clipboardText(page)).toBe(expected)
    })
  }
}

test("in Tiptap, pasted tasks keep their ticks among bullets", async ({ sharedPage: page }) => {
  await startIn(page, "tiptap", "- ‸a\n- b")
  await fillClipboard(page, { text: "- [x] x\n- [ ] y" })
  await type(page, "{Mod+V}")
  expect(await saved(page)).toBe("- [x] x\n- [ ] y\n\n* a\n* b")
})

for (const html of [undefined, editorHtml("# x")]) {
  test(`a host's hooks see a Markdown paste ${html ? "with" : "without"} HTML`, async ({ sharedPage: page }) => {
    await openHost(page, "hooks")
    await fillClipboard(page, { text: "# x", html })
    await type(page, "{Mod+V}")
    const seen = ["text: # x", 'slice: <heading("y")>', 'paste: <heading("y")>']
    expect([await page.evaluate(() => window.seen), await saved(page)]).toEqual([seen, "# y"])
  })
}

test("paste and copy can be switched off", async ({ sharedPage: page }) => {
  await openHost(page, "no-clipboard")
  await fillClipboard(page, { text: "*a* " })
  await type(page, "{Mod+V}**b**{Mod+A}{Mod+C}")
  expect(await clipboardText(page)).toBe("*a* b")
})
