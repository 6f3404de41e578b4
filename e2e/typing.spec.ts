import { expect } from "@playwright/test"
import { schema } from "../src/schema.ts"
import { fromHtml, meaning } from "../test/documents.ts"
import { documentOf, emptyDemo, openDemo, settle, TYPING_CASES, type } from "./editor.ts"
import { test } from "./shared-page.ts"

for (const [index, { group, keys, expect: html }] of TYPING_CASES.entries()) {
  test(`${index} ${group}: ${keys.slice(0, 50)}`, async ({ sharedPage: page }) => {
    await emptyDemo(page)
    await type(page, keys)
    expect(meaning(schema.nodeFromJSON(await documentOf(page)))).toBe(meaning(fromHtml(html)))
  })
}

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
    await expect(page.locator("#markdown")).toHaveValue(saved)
  })
}
