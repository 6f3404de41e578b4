import { defineConfig } from "@playwright/test"
import { findChromium } from "./browsers.ts"

export default defineConfig({
  globalSetup: "./site.ts",
  outputDir: "../test-results",
  // Each worker has a headless browser, with a clipboard of its own.
  workers: 2,
  fullyParallel: true,
  timeout: 90_000,
  forbidOnly: Boolean(process.env.CI),
  reporter: "dot",
  use: {
    permissions: ["clipboard-read", "clipboard-write"],
    launchOptions: { executablePath: findChromium(), args: ["--disable-quic", "--disable-gpu"] },
  },
})
