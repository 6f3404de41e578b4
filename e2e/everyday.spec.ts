import { expect } from "@playwright/test"
import { EVERYDAY_CASES, fillClipboard, startIn, type } from "./editor.ts"
import { test } from "./shared-page.ts"

for (const host of ["correcting", "correcting-tiptap"]) {
  for (const [index, { group, dialect, doc, clipboard, keys, saved }] of EVERYDAY_CASES.entries()) {
    if (group === "kit" && host === "correcting") continue
    test(`${host} ${index} ${group}: ${keys.slice(0, 50)}`, async ({ sharedPage: page }) => {
      await startIn(page, dialect ? `${host}=${dialect}` : host, doc)
      if (clipboard) await fillClipboard(page, clipboard)
      await type(page, keys)
      expect(await page.evaluate(() => window.editor.getMarkdown())).toBe(`${saved}\n`)
    })
  }
}
