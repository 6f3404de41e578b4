// The tables in Firefox or WebKit. Playwright drives only its own builds of them, so Firefox is driven by Puppeteer and
// WebKit over WebDriver. Neither way can compose or fill the clipboard, so those cases are left out.

import puppeteer from "puppeteer-core"
import { schema } from "../src/schema/index.ts"
import { fromHtml, meaning } from "../test/documents.ts"
import { findFirefox } from "./browsers.ts"
import { CORRECTING_CASES, documentOf, EDITING_CASES, EVERYDAY_CASES, startIn, TYPING_CASES, type } from "./editor.ts"
import serveSite from "./site.ts"
import { launchWebKit } from "./webdriver.ts"

const BROWSERS = {
  Firefox: () => puppeteer.launch({ browser: "firefox", executablePath: findFirefox() }),
  WebKit: launchWebKit,
}

const name = process.argv[2]
const isPossible = ({ group, keys, clipboard }) => group !== "kit" && !clipboard && !/\{Compose:|Mod\+[CX]/.test(keys)
const cases = [
  ...[...TYPING_CASES, ...EDITING_CASES].filter(({ expect }) => expect),
  ...CORRECTING_CASES,
  ...EVERYDAY_CASES,
].filter(isPossible)
const stop = await serveSite()
const browser = await BROWSERS[name]()
let failed = 0
try {
  const page = await browser.newPage()
  for (const { doc, dialect, keys, expect: html, saved } of cases) {
    await startIn(page, html ? "readme" : `correcting${dialect ? `=${dialect}` : ""}`, doc)
    await type(page, keys)
    const [actual, expected] = html
      ? [schema.nodeFromJSON(await documentOf(page)), fromHtml(html)].map((doc) => meaning(doc))
      : [await page.evaluate(() => window.editor.getMarkdown()), `${saved}\n`]
    if (actual === expected) continue
    failed++
    console.error(`${keys}\n  expected ${expected}\n  received ${actual}`)
  }
} finally {
  await browser.close()
  await stop()
}
console.log(`${name}: ${cases.length - failed} passed, ${failed} failed`)
process.exitCode = failed > 0 ? 1 : 0
