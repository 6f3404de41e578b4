// Runs the unit tests on the lowest version that each peer range allows.

import { execFileSync } from "node:child_process"
import { mkdirSync, readFileSync, writeFileSync } from "node:fs"
import { fileURLToPath } from "node:url"

const { peerDependencies } = JSON.parse(readFileSync(new URL("../package.json", import.meta.url), "utf8"))
const folder = fileURLToPath(new URL("../node_modules/.cache/lowest", import.meta.url))

const lowest = Object.entries<string>(peerDependencies)
  .filter(([name]) => name.startsWith("prosemirror-"))
  .map(([name, range]) => [name, range.slice("^".length)])
mkdirSync(folder, { recursive: true })
const dependencies = Object.fromEntries(lowest)
writeFileSync(`${folder}/package.json`, JSON.stringify({ dependencies, overrides: dependencies }))

const run = (command: string, args: string[], options: object) =>
  execFileSync(command, args, { stdio: "inherit", ...options })
run("npm", ["install", "--no-package-lock", "--no-audit", "--no-fund"], { cwd: folder })
run("npx", ["vitest", "run", ...process.argv.slice(2)], { env: { ...process.env, PEERS: folder } })
