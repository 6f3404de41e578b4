import { expect, test } from "@playwright/test"
import { expectPane, type } from "./editor.ts"

async function openDemo(page, preset, source) {
  await page.goto(`${process.env.SITE}any/base/`)
  await page.getByLabel("Preset").selectOption(preset)
  if (source !== undefined) await setSource(page, source)
  await page.locator(".ProseMirror").focus()
  await type(page, "{Mod+End}")
}

const setSource = (page, source) => page.getByLabel("Markdown text").fill(source)
const expectSource = (page, text) => expectPane(expect, page, text)

async function keys(page, ...strokes) {
  for (const stroke of strokes) {
    await (/^[A-Z]\w+$/.test(stroke) ? page.keyboard.press(stroke) : page.keyboard.type(stroke))
    // The view hears of a caret that the browser has moved a moment later.
    await page.evaluate(() => new Promise(requestAnimationFrame))
  }
}

test("a formula is rendered while the caret is outside it, and edited with the keyboard", async ({ page }) => {
  await openDemo(page, "github", "")
  await keys(page, "so $x_1$ b")
  await expect(page.locator(".katex")).toBeVisible()
  await keys(page, "ArrowLeft", "ArrowLeft", "ArrowLeft")
  await expect(page.locator(".katex")).toBeHidden()
  await keys(page, "*y*", "ArrowRight", "!")
  await expect(page.locator(".katex")).toBeVisible()
  await expectSource(page, "so $x_1*y*$! b\n")
})

test("the arrow keys reach every place in and around raw text", async ({ page }) => {
  await openDemo(page, "obsidian", "[[a]]$b$ c\n")
  await type(page, "{Home}")
  await keys(page, "1", "ArrowRight", "2", "ArrowRight", "3", "ArrowRight", "4", "ArrowRight", "5")
  await keys(page, "ArrowRight", "6", "ArrowRight", ".")
  await expectSource(page, "1[[2a3]]4$5b6$. c\n")
  await keys(page, "ArrowLeft", "ArrowLeft", "Backspace", "ArrowLeft", "Backspace", "ArrowLeft", "Backspace")
  await expectSource(page, "1[[2a3]]$b$. c\n")
})

test("End goes past a formula at the end of a line", async ({ page }) => {
  await openDemo(page, "github", "b $x$\n")
  await expect(page.locator(".katex")).toBeVisible()
  await type(page, "{Home}{End}Y")
  await expectSource(page, "b $x$Y\n")
})

test("a block formula is reached with the arrow keys", async ({ page }) => {
  await openDemo(page, "chat", "\\[\na\n\\]\n\nb\n")
  await keys(page, "ArrowUp", "End", "_1", "ArrowDown", "End", "c")
  await expectSource(page, "\\[\na_1\n\\]\n\nbc\n")
  await expect(page.locator(".katex-display")).toBeVisible()
})

test("a title is typed and edited in place", async ({ page }) => {
  await openDemo(page, "obsidian", "")
  await keys(page, "> [!tip]", "Enter", "body", "ArrowUp", "a *title*", "Enter", "my ")
  await expectSource(page, "> [!tip] a *title*\n> my body\n")
})

test("each preset has a sample, and the choice survives a reload", async ({ page }) => {
  await openDemo(page, "docusaurus")
  await expect(page.locator("[data-type=directive]")).toContainText("Frost")
  await page.getByLabel("Preset").selectOption("mkdocs")
  await page.reload()
  await expect(page.locator("[data-type=admonition]")).toHaveCount(2)
})

test("a change of preset keeps the person's own text", async ({ page }) => {
  await openDemo(page, "none", "[[a]]\n")
  await page.getByLabel("Preset").selectOption("obsidian")
  await expect(page.locator("[data-type=wikilink]")).toHaveText("a")
  await expectSource(page, "[[a]]\n")
})

test("copied constructs are pasted whole", async ({ page }) => {
  const source = "> [!tip]- T\n> $a$ [[b]]\n> c\n\n$$x$$\n\nend\n"
  await openDemo(page, "obsidian", source)
  for (const key of ["A", "X", "V"]) await page.keyboard.press(`ControlOrMeta+${key}`)
  await expectSource(page, source)
})
