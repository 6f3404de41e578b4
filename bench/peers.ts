// Builds page.ts as an app would, and runs it in Chromium.

import { cpus } from "node:os"
import { fileURLToPath } from "node:url"
import { chromium } from "@playwright/test"
import { build, preview } from "vite"
import { findChromium } from "../e2e/browsers.ts"
import { corpus } from "./corpus.ts"

const site = { root: fileURLToPath(new URL(".", import.meta.url)), configFile: false, logLevel: "error" } as const
// The package and the peers each have ProseMirror installed, and an app has it once.
await build({
  ...site,
  resolve: {
    dedupe: ["gapcursor", "model", "state", "tables", "transform", "view"].map((name) => `prosemirror-${name}`),
  },
})
const server = await preview({ ...site, preview: { host: "127.0.0.1", port: 0 } })
const browser = await chromium.launch({ executablePath: findChromium(), args: ["--js-flags=--expose-gc"] })
try {
  const page = await browser.newPage()
  // The peers render raw HTML, and a README's badges are not to be fetched.
  await page.route(
    (url) => url.hostname !== "127.0.0.1",
    (route) => route.abort(),
  )
  await page.goto(server.resolvedUrls?.local[0] ?? "")
  await page.waitForFunction("window.compare")
  const results = await page.evaluate((texts) => window.compare(texts), corpus())
  console.log(`${results.corpus}. Chromium ${browser.version()}, ${cpus()[0]?.model}`)
  console.table(results.rows)
} finally {
  await browser.close()
  await server.close()
}
