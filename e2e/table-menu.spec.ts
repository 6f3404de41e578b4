import AxeBuilder from "@axe-core/playwright"
import { expect } from "@playwright/test"
import { documentOf, settle, startIn, type } from "./editor.ts"
import { test } from "./shared-page.ts"

const TABLE = "| a | b | c |\n| --- | --: | --- |\n| d | e | f |\n| g | h‸ | i |\n| j | k | l |\n\nend"
const WIDE = `| a‸ |${" unbreakable |".repeat(12)}\n|${" --- |".repeat(13)}\n\nend`
const HEBREW = "| א | ב‸ | ג |\n| --- | --- | --- |\n\nend"

const opener = (page) => page.getByRole("button", { name: "Edit table" })
const item = (page, name) => page.getByRole("menu").getByText(name, { exact: true })
const saveOf = (page) => page.evaluate(() => window.editor.getMarkdown())
const cellBox = (page, text) => page.locator("td, th").getByText(text, { exact: true }).locator("..").boundingBox()
const overlaps = (a, b) => a.x < b.x + b.width && b.x < a.x + a.width && a.y < b.y + b.height && b.y < a.y + a.height

async function choose(page, name) {
  await opener(page).click()
  await item(page, name).click()
}

/** The first block without its padding, with `/` between rows. */
const outline = (text) =>
  text
    .split("\n\n")[0]
    .replace(/ |-(?=-)/g, "")
    .replace(/^\||\|$/gm, "")
    .replaceAll("\n", " / ")

/** After each, an `x` is typed. */
const RESULTS = {
  "Add row above": "a|b|c / -|-:|- / d|e|f / |x| / g|h|i / j|k|l",
  "Add row below": "a|b|c / -|-:|- / d|e|f / g|h|i / |x| / j|k|l",
  "Move row up": "a|b|c / -|-:|- / g|hx|i / d|e|f / j|k|l",
  "Move row down": "a|b|c / -|-:|- / d|e|f / j|k|l / g|hx|i",
  "Remove row": "a|b|c / -|-:|- / d|e|f / j|kx|l",
  "Add column before": "a||b|c / -|-|-:|- / d||e|f / g|x|h|i / j||k|l",
  "Add column after": "a|b||c / -|-:|-|- / d|e||f / g|h|x|i / j|k||l",
  "Move column left": "b|a|c / -:|-|- / e|d|f / hx|g|i / k|j|l",
  "Move column right": "a|c|b / -|-|-: / d|f|e / g|i|hx / j|l|k",
  "Remove column": "a|c / -|- / d|f / gx|i / j|l",
  Center: "a|b|c / -|:-:|- / d|e|f / g|hx|i / j|k|l",
  Default: "a|b|c / -|-|- / d|e|f / g|hx|i / j|k|l",
  "Delete table": "xend",
}

const readsBack = (page) =>
  page.evaluate(() => {
    const { markdown } = window.editor.storage?.liveMarkdown ?? window.editor
    return markdown.parse(window.editor.getMarkdown()).eq(window.editor.view.state.doc)
  })

for (const host of ["table-menu", "table-menu-tiptap"]) {
  test.describe(host, () => {
    for (const [name, result] of Object.entries(RESULTS)) {
      test(`${name} gives a Markdown table, as one undo step`, async ({ sharedPage: page }) => {
        await startIn(page, host, TABLE)
        const before = await documentOf(page)
        await choose(page, name)
        expect(await readsBack(page)).toBe(true)
        await type(page, "x")
        expect(outline((await saveOf(page)).trim())).toBe(result)
        await type(page, "{Mod+Z}")
        expect(await documentOf(page)).not.toEqual(before)
        await type(page, "{Mod+Z}")
        expect(await documentOf(page)).toEqual(before)
      })
    }

    test("the keys open the menu, walk it, and return to the caret", async ({ sharedPage: page }) => {
      await startIn(page, host, TABLE)
      for (const [keys, name] of [
        ["{Alt+F10}", "Add row above"],
        ["{Up}", "Delete table"],
        ["{Down}{Down}", "Add row below"],
        ["{End}", "Delete table"],
        ["{Home}", "Add row above"],
      ]) {
        await type(page, keys)
        await expect(item(page, name)).toBeFocused()
      }
      await expect(opener(page)).toHaveAttribute("aria-expanded", "true")
      await expect(item(page, "Right")).toBeChecked()
      await type(page, "{Escape}x")
      await expect(page.getByRole("menu")).toHaveCount(0)
      await type(page, "{Alt+F10}{Down}{Down}{Enter}")
      expect(outline(await saveOf(page))).toBe(RESULTS["Move row up"])
    })

    test("a header stays the one row on top", async ({ sharedPage: page }) => {
      await startIn(page, host, "| a‸ |\n| --- |\n| b |\n\nend")
      await type(page, "{Alt+F10}{Enter}")
      await expect(page.getByRole("menuitem", { disabled: true })).toHaveText([
        "Add row above",
        "Move row up",
        "Move row down",
        "Move column left",
        "Move column right",
      ])
      await item(page, "Remove row").click()
      await choose(page, "Add column before")
      await expect(page.locator("th")).toHaveText(["", "b"])
    })

    test("left is left in a right-to-left table", async ({ sharedPage: page }) => {
      await startIn(page, host, HEBREW)
      const before = await cellBox(page, "ב")
      expect((await opener(page).boundingBox()).x).toBeCloseTo(before.x, 0)
      await choose(page, "Move column left")
      expect((await cellBox(page, "ב")).x).toBeLessThan(before.x)
    })

    test("the button shows only for a caret in a table that can be edited", async ({ sharedPage: page }) => {
      await startIn(page, host, TABLE)
      await choose(page, "Default")
      await page.getByText("end").click()
      await expect(opener(page)).toHaveCount(0)
      await page.getByText("h", { exact: true }).click()
      await opener(page).click()
      await page.evaluate(() => window.editor.view.setProps({ editable: () => false }))
      await expect(page.locator(".markdown-table-button, .markdown-table-menu")).toHaveCount(0)
      await page.evaluate(() => window.editor.view.setProps({ editable: () => true }))
    })

    test("the button follows a table that scrolls, and hides with its cell", async ({ page }) => {
      await page.setViewportSize({ width: 390, height: 700 })
      await startIn(page, host, WIDE)
      await page.addStyleTag({
        content: "body { margin: 80px } table { display: block; overflow-x: auto } th { white-space: nowrap }",
      })
      const scrollTo = (left) => page.locator("table").evaluate((table, own) => table.scrollTo(own, 0), left)
      await scrollTo(10)
      await settle(page)
      const [cell, button] = [await cellBox(page, "a"), await opener(page).boundingBox()]
      expect(button.x + button.width).toBeCloseTo(cell.x + cell.width, 0)
      await scrollTo(cell.width + 5)
      await expect(opener(page)).toBeHidden()
      await scrollTo(0)
      await expect(opener(page)).toBeVisible()
    })

    for (const colorScheme of ["light", "dark"]) {
      test(`by touch at 390 px, the menu fits, shifts nothing, and passes axe: ${colorScheme}`, async ({ browser }) => {
        const context = await browser.newContext({ colorScheme, hasTouch: true, viewport: { width: 390, height: 700 } })
        const page = await context.newPage()
        await startIn(page, host, TABLE.replace("‸", ""))
        await page.addStyleTag({ content: ":root { color-scheme: light dark }" })
        const cell = await cellBox(page, "h")
        await page.getByText("h", { exact: true }).tap()
        await opener(page).tap()
        const menu = await page.getByRole("menu").boundingBox()
        expect(await cellBox(page, "h")).toEqual(cell)
        const text = await page.getByText("h", { exact: true }).boundingBox()
        expect([menu, await opener(page).boundingBox()].filter((box) => overlaps(box, text))).toEqual([])
        expect(menu.x + menu.width).toBeLessThanOrEqual(390)
        const axe = new AxeBuilder({ page }).setLegacyMode().include(".markdown-table-menu, .markdown-table-button")
        expect((await axe.analyze()).violations).toEqual([])
        await item(page, "Remove row").tap()
        await expect(page.locator("tr")).toHaveCount(3)
        await context.close()
      })
    }
  })
}

test("the menu closes, and gives the focus back, when another writer deletes the table", async ({ page }) => {
  await startIn(page, "table-menu", TABLE)
  await type(page, "{Alt+F10}")
  await page.evaluate(() => {
    const { view, markdown } = window.editor
    view.dispatch(markdown.update(view.state.tr, "end"))
  })
  await expect(page.getByRole("menu")).toHaveCount(0)
  await expect(page.locator(".ProseMirror")).toBeFocused()
})

test("an app has its own key and words", async ({ page }) => {
  await startIn(page, "table-menu-german", TABLE)
  await type(page, "{F2}")
  await expect(page.getByRole("menu", { name: "Tabelle" })).toContainText("Zeile löschen")
})

test("the menu never covers its button, so a second tap closes it", async ({ page }) => {
  await page.setViewportSize({ width: 390, height: 400 })
  await startIn(page, "table-menu", `${"line\n\n".repeat(4)}${TABLE}`)
  const button = await opener(page).boundingBox()
  await opener(page).click()
  expect(overlaps(button, await page.getByRole("menu").boundingBox())).toBe(false)
  await page.mouse.click(button.x + button.width / 2, button.y + button.height / 2)
  await expect(page.getByRole("menu")).toHaveCount(0)
})
