// Checks the bundle sizes of the built package: minified and gzipped, with the ProseMirror peers left out.

import { fileURLToPath } from "node:url"
import { gzipSync } from "node:zlib"
import { build } from "vite"

/** `./typing` and `createMarkdown` are over the budgets that docs/performance.md gives. These keep them from growing unnoticed. */
const BUDGETS = [
  { name: "./matcher", file: "matcher/index.js", names: "*", kib: 3.5 },
  { name: "./typing", file: "typing/index.js", names: "*", kib: 15 },
  { name: "createMarkdown", file: "index.js", names: "{ createMarkdown }", kib: 105 },
  // An app bundles only the features that it imports, so neither may have a word of another.
  { name: "math", file: "dialects/index.js", names: "{ math }", kib: 0.6, lacks: /wikilink|directive|mdx_|toDOM/ },
  { name: "obsidian", file: "dialects/index.js", names: "{ obsidian }", kib: 1.1, lacks: /directive|mdx_|toDOM/ },
]

for (const { name, file, names, kib, lacks } of BUDGETS) {
  const entry = `export ${names} from ${JSON.stringify(fileURLToPath(new URL(`../dist/${file}`, import.meta.url)))}`
  const result = await build({
    configFile: false,
    logLevel: "error",
    plugins: [
      { name: "entry", resolveId: (id) => (id === "entry" ? id : null), load: (id) => (id === "entry" ? entry : null) },
    ],
    build: {
      write: false,
      rolldownOptions: { input: "entry", external: /^prosemirror-/, preserveEntrySignatures: "strict" },
    },
  })
  const [{ code }] = "output" in result ? result.output : []
  const size = gzipSync(code, { level: 9 }).length / 1024
  const problems = [
    size > kib && "over budget",
    lacks?.test(code) && "has features that were not imported",
    /\(\?<[=!]/.test(code) && "has a lookbehind, which older Safari refuses",
  ].filter(Boolean)
  console.log(`${name}: ${size.toFixed(2)} KiB of ${kib}`, ...problems)
  if (problems.length > 0) process.exitCode = 1
}
