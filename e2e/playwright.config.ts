import { defineConfig } from "@playwright/test"
import { findChromium } from "./browsers.ts"

export default defineConfig({
  globalSetup: "./site.ts",
  outputDir: "../test-results",
  // The tests share one clipboard, and one keyboard focus.
  workers: 1,
  timeout: 90_000,
  forbidOnly: Boolean(process.env.CI),
  reporter: "dot",
  use: {
    permissions: ["clipboard-read", "clipboard-write"],
    launchOptions: { executablePath: findChromium(), args: ["--disable-quic"] },
  },
})
