import { readdirSync, readFileSync } from "node:fs"
import { join } from "node:path"
import { fileURLToPath } from "node:url"

const ROOT = fileURLToPath(new URL("../node_modules", import.meta.url))

/** The distinct READMEs of the installed packages: real documents by many authors. */
export function readmes() {
  const names = readdirSync(ROOT, { recursive: true, encoding: "utf8" }).filter(
    (name) => /(^|[\\/])readme\.md$/i.test(name) && !name.startsWith(".cache"),
  )
  const byText = new Map(names.sort().map((name) => [readFileSync(join(ROOT, name), "utf8"), name]))
  return [...byText].map(([text, name]) => ({ name, text }))
}
