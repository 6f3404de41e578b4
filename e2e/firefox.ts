// The typing table in Firefox. Playwright drives only its own build, so this uses Puppeteer, over WebDriver BiDi.
// BiDi has no way to compose, so those cases are left out.

import puppeteer from "puppeteer-core"
import { schema } from "../src/schema.ts"
import { fromHtml, meaning } from "../test/documents.ts"
import { findFirefox } from "./browsers.ts"
import { documentOf, emptyDemo, TYPING_CASES, type } from "./editor.ts"
import serveSite from "./site.ts"

const cases = TYPING_CASES.filter(({ keys }) => !keys.includes("{Compose:"))
const executablePath = findFirefox()
const stop = await serveSite()
const browser = await puppeteer.launch({ browser: "firefox", executablePath })
let failed = 0
try {
  const page = await browser.newPage()
  for (const { keys, expect: html } of cases) {
    await emptyDemo(page)
    await type(page, keys)
    const [actual, expected] = [schema.nodeFromJSON(await documentOf(page)), fromHtml(html)].map((doc) => meaning(doc))
    if (actual === expected) continue
    failed++
    console.error(`${keys}\n  expected ${expected}\n  received ${actual}`)
  }
} finally {
  await browser.close()
  await stop()
}
console.log(`Firefox: ${cases.length - failed} passed, ${failed} failed`)
process.exitCode = failed > 0 ? 1 : 0
