import { expect } from "@playwright/test"
import { openHost, startIn, type } from "./editor.ts"
import { test } from "./shared-page.ts"

const saveOf = (page) => page.evaluate(() => window.editor.getMarkdown())

const run = (page, name, kind) =>
  page.evaluate(
    ([name, kind]) => {
      const { editor } = window
      if (editor.chain) return editor.chain().focus()[name](kind).run()
      const command = kind ? editor.commands[name](kind) : editor.commands[name]
      return command(editor.view.state, editor.view.dispatch)
    },
    [name, kind],
  )

async function edit(page, opening, text, applying) {
  await type(page, opening)
  await page.locator(".markdown-field :is(input, textarea)").fill(text)
  await type(page, applying)
}

const NOTES = "x[^a] **y[^a]**[^b]\n\n[^a]: one\n\n[^b]: two\n"

for (const host of ["toolbars", "toolbars-tiptap"]) {
  for (const [name, kind, source, expected] of [
    ["toggleContainer", "tip", "a ‸ b", "> [!tip]\n> a y+z b\n"],
    ["insertFootnote", "", "a‸ b", "a[^1] b\n\n[^1]: y+z\n"],
    ["insertFormula", "", "a ‸ b", "a $y+z$ b\n"],
    ["insertFormula", "", "‸", "$$\ny+z\n$$\n"],
    ["insertFrontMatter", "", "a‸", "---\ny+z\n---\n\na\n"],
  ]) {
    test(`${host}: typing goes on after ${name} in "${source}"`, async ({ sharedPage: page }) => {
      await startIn(page, host, source)
      await run(page, name, kind)
      await type(page, "y+z")
      expect(await saveOf(page)).toBe(expected)
    })
  }

  for (const [name, source, keys, label] of [
    ["at a reference", NOTES.replace("] ", "]‸ "), ["{Mod+K}", "[^c]", "{Enter}"], "c"],
    ["in its block", NOTES.replace("one", "one‸"), ["{Mod+/}", "[^c]: one", "{Mod+Enter}"], "c"],
    ["to a label that is taken", NOTES.replace("one", "one‸"), ["{Mod+/}", "[^b]: one", "{Mod+Enter}"], "b-2"],
  ]) {
    test(`${host}: the source field renames a footnote ${name}, in one undo`, async ({ sharedPage: page }) => {
      await startIn(page, host, source)
      await edit(page, ...keys)
      expect(await saveOf(page)).toBe(NOTES.replaceAll("^a", `^${label}`))
      await type(page, "{Mod+Z}")
      expect(await saveOf(page)).toBe(NOTES)
    })
  }
}

test("under Yjs, a renamed footnote reaches the peer, and is one undo", async ({ sharedPage: page }) => {
  await openHost(page, "yjs")
  const peerText = () =>
    page.evaluate(() => {
      const { sync, markdown, views } = window.editor
      sync()
      return markdown.serialize(views[1].state.doc)
    })
  await page.evaluate((text) => {
    const { views, markdown, sync } = window.editor
    views[1].dispatch(markdown.update(views[1].state.tr, text))
    sync()
    views[0].dispatch(views[0].state.tr.setNodeMarkup(views[0].state.doc.child(0).nodeSize, null, { label: "c" }))
  }, NOTES)
  expect(await peerText()).toBe(NOTES.replaceAll("^a", "^c"))
  await type(page, "{Mod+Z}")
  expect(await peerText()).toBe(NOTES)
})

test("the example's button makes an alert in the app's node view", async ({ sharedPage: page }) => {
  await openHost(page, "example-tiptap-toolbar")
  await page.getByRole("button", { name: "Tip" }).click()
  await expect(page.locator("aside.tip")).toHaveText("Water daily")
})
