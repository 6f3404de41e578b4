import { chromium } from "@playwright/test"
import { findChromium } from "./browsers.ts"
import serveSite from "./site.ts"

/** Runs a task with a page in Chromium that reaches the built site and nothing else, such as a README's badges. */
export async function withSitePage(task) {
  const stop = await serveSite()
  const browser = await chromium.launch({ executablePath: findChromium() })
  try {
    const page = await browser.newPage()
    await page.route(
      (url) => url.hostname !== "127.0.0.1",
      (route) => route.abort(),
    )
    return await task(page)
  } finally {
    await browser.close()
    await stop()
  }
}
