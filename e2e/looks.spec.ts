// What `style.css` makes of the presets' constructs.

import { expect } from "@playwright/test"
import { startIn, type } from "./editor.ts"
import { test } from "./shared-page.ts"

const stylesOf = (page, selector, name, pseudo) =>
  page
    .locator(selector)
    .evaluateAll((all, [own, part]) => all.map((one) => getComputedStyle(one, part)[own]), [name, pseudo])

const CALLOUTS = {
  github: (kind) => `> [!${kind.toUpperCase().replace("DANGER", "CAUTION")}]\n> a`,
  obsidian: (kind) => `> [!${kind}] T\n> a`,
  docusaurus: (kind) => `:::${kind}\na\n:::`,
  mkdocs: (kind) => `!!! ${kind} inline\n\n    a`,
}

for (const host of ["correcting", "correcting-tiptap"]) {
  test.describe(host, () => {
    for (const [preset, write] of Object.entries(CALLOUTS)) {
      test(`each kind of ${preset}'s callouts has its own colour`, async ({ sharedPage: page }) => {
        await startIn(page, `${host}=${preset}`, ["note", "tip", "warning", "danger"].map(write).join("\n\n"))
        expect(new Set(await stylesOf(page, "[data-alert], [data-kind]", "backgroundColor")).size).toBe(4)
      })
    }

    test("code shows its language and its title, also after they are changed", async ({ sharedPage: page }) => {
      const infos = ['js {1} title="a b.js"', "sh [npm]", "ts{1,2}", ""]
      await startIn(
        page,
        host,
        `${infos.map((info) => `~~~${info}\na\n~~~`).join("\n\n")}`.replace(/a\n~~~$/, "a‸\n~~~"),
      )
      const labels = () => stylesOf(page, "pre", "content", "::before")
      expect(await labels()).toEqual(['"js · a b.js"', '"sh · npm"', '"ts"', "none"])
      await type(page, "{Mod+K}py{Enter}")
      expect((await labels()).at(-1)).toBe('"py"')
    })

    for (const [preset, id] of [
      ["vitepress", "{#id}"],
      ["docusaurus", "{#id}"],
      ["docusaurus", "{/*id*/}"],
    ]) {
      test(`${preset}: ${id} is dimmed in a heading alone`, async ({ sharedPage: page }) => {
        await startIn(page, `${host}=${preset}`, `# a ${id}\n\n# b \`{#code}\`\n\nc ${id}`)
        await expect(page.locator(".markdown-heading-id")).toHaveText([id])
      })
    }

    test("a wide table and long code scroll by themselves", async ({ page }) => {
      await page.setViewportSize({ width: 390, height: 800 })
      await startIn(page, host, `|${" wide |".repeat(20)}\n|${" - |".repeat(20)}\n\n~~~\n${"long ".repeat(40)}\n~~~`)
      const widths = await page.evaluate(() =>
        [document.documentElement, document.querySelector(".tableWrapper, table"), document.querySelector("code")].map(
          (one) => one.scrollWidth > one.clientWidth,
        ),
      )
      expect(widths).toEqual([false, true, true])
    })
  })
}
