import { expect } from "@playwright/test"
import { customSchema } from "../test/custom.ts"
import { blocks } from "../test/documents.ts"
import { documentOf, openHost, startIn, type } from "./editor.ts"
import { test } from "./shared-page.ts"

const getMarkdown = (page, options) => page.evaluate((given) => window.editor.getMarkdown(given), options)

test.describe("Tiptap", () => {
  test("takes Markdown as content, and gives it back", async ({ sharedPage: page }) => {
    await openHost(page, "starter-kit")
    await expect(page.locator("h1")).toHaveText("Plan")
    await type(page, "{End}s")
    expect(await getMarkdown(page)).toBe("# Plans\n\nbuy **salt**\n")
    expect(await getMarkdown(page, { source: "Plan\n====\n\nbuy __salt__\n" })).toBe("Plans\n====\n\nbuy __salt__\n")
    await page.evaluate(() => window.editor.commands.setContent("> *new*"))
    await expect(page.locator("blockquote em")).toHaveText("new")
  })

  test("still takes HTML as content", async ({ sharedPage: page }) => {
    await openHost(page, "html-content")
    expect(await getMarkdown(page)).toBe("a **b** \\*c\\*\n")
  })

  test("makes a task of an item that has a nested list", async ({ sharedPage: page }) => {
    await startIn(page, "tiptap", "- ‸a\n  - b")
    await type(page, "[ ] ")
    expect(await getMarkdown(page)).toBe("- [ ] a\n\n* b\n")
    await startIn(page, "nested-tasks", "- ‸a\n  - b")
    await type(page, "[ ] ")
    expect(await getMarkdown(page)).toBe("- [ ] a\n  - b\n")
  })

  test("pastes by our rules alone", async ({ sharedPage: page }) => {
    await openHost(page, "tiptap")
    await page.evaluate(() => navigator.clipboard.writeText("2 * 3 * 4 is **24**\n\n- [x] done"))
    await type(page, "{Mod+V}")
    expect(await getMarkdown(page)).toBe("2 * 3 * 4 is **24**\n\n- [x] done\n")
  })
})

test("beside prosemirror-example-setup, each marker converts once", async ({ sharedPage: page }) => {
  await openHost(page, "example-setup")
  await type(page, "# A *b*{Enter}> - **c**{Backspace}")
  expect(await getMarkdown(page)).toBe("# A *b*\n\n> - \\*\\*c\\*\\*\n")
})

for (const [keys, expected] of [
  ["==a==", 'paragraph(highlight("a"))'],
  ["%% a %%", 'paragraph(comment(" a "))'],
  ["x{++a++}", 'paragraph("x", insertion("a"))'],
  ['<abbr title="b">a</abbr>', 'paragraph(abbr{"title":"b"}("a"))'],
  ["$a *b* c$", 'paragraph(math("a *b* c"))'],
  ["a -> b", 'paragraph("a → b")'],
  ["@bob, hi", 'paragraph(mention{"id":"bob"}, ", hi")'],
  [":::note{Enter}a", 'callout(paragraph("a"))'],
  ["```mermaid{Enter}a", 'diagram("a")'],
]) {
  test(`custom syntax: ${keys}`, async ({ sharedPage: page }) => {
    await openHost(page, "custom")
    await type(page, keys)
    expect(blocks(customSchema.nodeFromJSON(await documentOf(page)))).toBe(expected)
  })
}

for (const name of ["editor", "own-schema", "tiptap", "tiptap-kit", "yjs"]) {
  test(`the ${name} example of the docs works`, async ({ sharedPage: page }) => {
    await openHost(page, `example-${name}`)
    await page.locator("h1").click()
    await type(page, "{End} on *oaks*")
    expect(await getMarkdown(page)).toMatch(/^# Notes on \*oaks\*\n/)
  })
}
