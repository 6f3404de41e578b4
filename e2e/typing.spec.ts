import { expect } from "@playwright/test"
import { expectPane, openDemo, settle, startIn, type } from "./editor.ts"
import { test } from "./shared-page.ts"

test("nothing changes while a composition is open", async ({ sharedPage: page }) => {
  await openDemo(page)
  const session = await page.context().newCDPSession(page)
  await session.send("Input.imeSetComposition", { text: "*oak*", selectionStart: 5, selectionEnd: 5 })
  await settle(page)
  await expect(page.locator(".ProseMirror")).toHaveText("*oak*")
  await session.send("Input.insertText", { text: "*oak*" })
  await expect(page.locator(".ProseMirror em")).toHaveText("oak")
})

for (const [name, source, keys, saved] of [
  ["Enter continues a task list", "", "[x] a{Enter}b{Enter}{Enter}c", "- [x] a\n- [ ] b\n\nc\n"],
  ["Tab nests an item", "", "- a{Enter}{Tab}b", "- a\n  - b\n"],
  ["Down leaves a code block", "", "```{Enter}a{Down}b", "```\na\n```\n\nb\n"],
  ["Right leaves a code span", "", "{Mod+E}a{Right}b", "`a`b\n"],
  ["Enter adds a table row", "a|b\n-|-\n", "{Enter}**c**{Down}d", "a|b\n-|-\n|  | **c** |\n\nd\n"],
  ["Enter ends a URL", "", "www.a.org{Enter}b", "[www.a.org](http://www.a.org)\n\nb\n"],
  ["the demo has highlights and mentions", "", "==a== @bob, hi", "==a== @bob, hi\n"],
]) {
  test(name, async ({ sharedPage: page }) => {
    await openDemo(page, source)
    await type(page, keys)
    await expectPane(expect, page, saved)
  })
}

for (const [name, source, keys, saved] of [
  ["a marker marks a selection that spans marks", "‸a `b` c‸", "**", "**a `b` c**\n"],
  ["a dead key marks the selection", "a ‸b‸ c", "{Compose:`}", "a `b` c\n"],
  ["the arrows step out of a mark in right-to-left text", "**שלום‸**", "{Left}x", "**שלום**x\n"],
]) {
  test(name, async ({ sharedPage: page }) => {
    await startIn(page, "readme", source)
    await page.evaluate(() => window.editor.view.dom.setAttribute("dir", "auto"))
    await type(page, keys)
    expect(await page.evaluate(() => window.editor.getMarkdown())).toBe(saved)
  })
}

test("Backspace restores markers when it arrives as on Android, with no key of its own", async ({
  sharedPage: page,
}) => {
  await startIn(page, "readme")
  await type(page, "*a*")
  const session = await page.context().newCDPSession(page)
  const key = { type: "rawKeyDown", key: "Unidentified", windowsVirtualKeyCode: 229, commands: ["deleteBackward"] }
  await session.send("Input.dispatchKeyEvent", key)
  await expect(page.locator(".ProseMirror")).toHaveText("*a*")
})
