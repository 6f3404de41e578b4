import { mkdtempSync, rmSync } from "node:fs"
import { tmpdir } from "node:os"
import { join } from "node:path"
import { fileURLToPath } from "node:url"
import { build, preview } from "vite"

const here = (path) => fileURLToPath(new URL(path, import.meta.url))

/** Builds the demo and the pages of other hosts and of the monkey, and serves them as static files, away from the server's root. */
export default async function serveSite() {
  const outDir = mkdtempSync(join(tmpdir(), "live-markdown-"))
  const configFile = here("../demo/vite.config.ts")
  for (const [root, path] of [
    ["../demo", "any/base"],
    ["hosts", "hosts"],
    ["monkey", "monkey"],
  ]) {
    await build({ configFile, root: here(root), logLevel: "error", build: { outDir: join(outDir, path) } })
  }
  const server = await preview({
    configFile: false,
    appType: "mpa",
    build: { outDir },
    preview: { host: "127.0.0.1", port: 0 },
  })
  process.env.SITE = server.resolvedUrls.local[0]
  return async () => {
    await server.close()
    rmSync(outDir, { recursive: true })
  }
}
