import { expect, test } from "@playwright/test"
import { openDemo, openHost, type } from "./editor.ts"

const put = (page, flavours) =>
  page.evaluate((entries) => {
    // A copy event can set any type, as code editors do.
    const fill = (event) => {
      for (const [mime, data] of Object.entries(entries)) event.clipboardData.setData(mime, data)
      event.preventDefault()
      event.stopPropagation()
    }
    addEventListener("copy", fill, { once: true, capture: true })
    document.execCommand("copy")
  }, flavours)

const copied = (page) => page.evaluate(() => navigator.clipboard.readText())
const editorHtml = (text) =>
  `<div style="font-family: monospace; white-space: pre"><div><span style="font-weight: bold">${text}</span></div></div>`

for (const [name, source, flavours, keys, saved] of [
  ["Markdown", "", { "text/plain": "# A\n\n- *b*" }, "{Mod+V}", "# A\n\n- *b*\n"],
  ["inline content into a line", "# ab\n", { "text/plain": " **x** " }, "{Left}{Mod+V}", "# a **x** b\n"],
  ["text with no Markdown, keeping its lines", "", { "text/plain": "a\nb 2 * 3" }, "{Mod+V}", "a\n\nb 2 * 3\n"],
  ["literally with Shift", "", { "text/plain": "*a*" }, "{Mod+Shift+V}", "\\*a\\*\n"],
  ["literally in a code block", "```\na\n```\n", { "text/plain": "*b*" }, "{Mod+V}", "```\na*b*\n```\n"],
  ["literally in a code span", "`ac`\n", { "text/plain": "*b*" }, "{Left}{Mod+V}", "`a*b*c`\n"],
  [
    "rich HTML as it is",
    "",
    { "text/plain": "*a* b", "text/html": "<p>*a* <b>b</b></p>" },
    "{Mod+V}",
    "\\*a\\* **b**\n",
  ],
  ["an editor's HTML as plain text", "", { "text/plain": "# A", "text/html": editorHtml("# A") }, "{Mod+V}", "# A\n"],
  [
    "an editor's code as a code block",
    "",
    { "text/plain": "# a\nb = 1", "text/html": editorHtml("# a"), "vscode-editor-data": '{"mode":"python"}' },
    "{Mod+V}",
    "```python\n# a\nb = 1\n```\n",
  ],
  [
    "a URL as a link on the selection",
    "map\n",
    { "text/plain": "https://a.org" },
    "{Shift+Home}{Mod+V}",
    "[map](https://a.org)\n",
  ],
  ["no unsafe link", "", { "text/plain": "a", "text/html": '<a href="javascript:x()">a</a>' }, "{Mod+V}", "a\n"],
  ["text past a limit as it is", "", { "text/plain": ">".repeat(200) }, "{Mod+V}", `\\${">".repeat(200)}\n`],
  ["as one undo step", "", { "text/plain": "*b*\n\n# c" }, "a{Mod+V}{Mod+Z}", "a\n"],
]) {
  test(`pastes ${name}`, async ({ page }) => {
    await openDemo(page, source)
    await put(page, flavours)
    await type(page, keys)
    await expect(page.locator("#markdown")).toHaveValue(saved)
  })
}

for (const [name, source, keys, expected] of [
  ["Markdown", "# A\n\n- __b__\n", "{Mod+A}", "# A\n\n- **b**"],
  ["part of an item without its bullet", "- a *b*\n", "{Shift+Home}", "a *b*"],
  ["two items as a list", "1. a\n2. b\n", "{Shift+Up}{Shift+Home}", "1. a\n2. b"],
  ["bare text from a code block", "```js\n*a*\n```\n", "{Shift+Home}", "*a*"],
  ["bare text from a code span", "x `*a*`\n", "{Shift+Left}{Shift+Left}{Shift+Left}", "*a*"],
]) {
  test(`copies ${name}`, async ({ page }) => {
    await openDemo(page, source)
    await type(page, `${keys}{Mod+C}`)
    expect(await copied(page)).toBe(expected)
  })
}

test("paste and copy can be switched off", async ({ page }) => {
  await openHost(page, "no-clipboard")
  await put(page, { "text/plain": "*a* " })
  await type(page, "{Mod+V}**b**{Mod+A}{Mod+C}")
  expect(await copied(page)).toBe("*a* b")
})
