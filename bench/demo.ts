// What a key costs in the demo with a long file, beside the same editor with no plugin and nothing attached.

import { withSitePage } from "../e2e/site-page.ts"
import { corpus } from "./corpus.ts"
import { documentOf } from "./documents.ts"
import { round } from "./timing.ts"

const KEYS = " and so it goes on for a while"
const text = `start\n\n${documentOf(corpus(), 1_000_000)}`
await withSitePage(async (page) => {
  const session = await page.context().newCDPSession(page)
  await session.send("Performance.enable")
  const busy = async (): Promise<number> =>
    1000 *
    ((await session.send("Performance.getMetrics")).metrics.find(({ name }) => name === "TaskDuration")?.value ?? 0)

  /** The main thread's time for each key, and then for what follows a pause. */
  async function typeIn(selector: string): Promise<object> {
    await page.locator(selector).first().click()
    await page.keyboard.type("warm")
    await page.waitForTimeout(3000)
    const start = await busy()
    await page.keyboard.type(KEYS, { delay: 30 })
    const typed = await busy()
    await page.waitForTimeout(3000)
    return { "a key (ms)": round((typed - start) / KEYS.length), "the pause (ms)": round((await busy()) - typed) }
  }

  await page.goto(`${process.env.SITE}any/base/`)
  await page.locator("#file").setInputFiles({ name: "long.md", mimeType: "text/markdown", buffer: Buffer.from(text) })
  await page
    .locator("#editor p", { hasText: /^start$/ })
    .first()
    .waitFor()
  const rows = { editor: await typeIn("#editor p"), pane: await typeIn("#pane .cm-line") }

  await page.goto(`${process.env.SITE}hosts/?bare`)
  await page.waitForFunction("window.start")
  await page.evaluate((source) => window.start(source), text)
  console.table({ "ProseMirror alone": await typeIn(".ProseMirror p"), ...rows })
})
