// Checks the bundle sizes of the built package: minified and gzipped, with the ProseMirror peers left out.

import { fileURLToPath } from "node:url"
import { gzipSync } from "node:zlib"
import { build } from "vite"

const ROOMS = ["save", "update", "stream", "map", "insert", "clipboard", "typing", "file", "merge", "views", "autosave"]

/** A part may bundle nothing from the rooms that it does not name. */
const part = (names: string, kib: number, ...rooms: string[]) => ({
  name: names,
  file: "parts.js",
  names: `{ ${names} }`,
  kib,
  lacksRooms: ROOMS.filter((room) => !rooms.includes(room)),
})

const BUDGETS = [
  { name: "./matcher", file: "matcher/index.js", names: "*", kib: 3.5 },
  { name: "./typing", file: "typing/index.js", names: "*", kib: 17.5, lacksRooms: ["parse", "serialize"] },
  part("createCodec", 59),
  part("createCodec, markdownPlugins", 97, "typing", "clipboard", "insert", "file"),
  part("createCodec, save", 83, "save"),
  part("createCodec, update", 69, "update"),
  part("createCodec, open", 108, "file", "merge", "save", "update", "insert"),
  part("createCodec, open, autosave", 113, "file", "merge", "save", "update", "insert", "autosave"),
  part("createCodec, merge", 97, "merge", "save", "insert"),
  part("createCodec, stream", 85, "stream", "merge", "update", "insert"),
  part("createCodec, sourceMap", 67, "map"),
  { name: "createMarkdown", file: "index.js", names: "{ createMarkdown }", kib: 163 },
  {
    name: "previews",
    file: "views/index.js",
    names: "{ previews }",
    kib: 9,
    lacksRooms: ["parse", "serialize"],
    lacks: /ALLOWED_TAGS/,
  },
  // An app bundles only the features that it imports, so neither may have a word of another.
  { name: "math", file: "dialects/index.js", names: "{ math }", kib: 0.6, lacks: /wikilink|directive|mdx_|toDOM/ },
  { name: "obsidian", file: "dialects/index.js", names: "{ obsidian }", kib: 1.1, lacks: /directive|mdx_|toDOM/ },
]

for (const { name, file, names, kib, lacks, lacksRooms = [] } of BUDGETS) {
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
  const [{ code, modules }] = "output" in result ? result.output : []
  const size = gzipSync(code, { level: 9 }).length / 1024
  const bundled = Object.keys(modules).filter((path) => modules[path].renderedLength > 0)
  const problems = [
    ...lacksRooms
      .filter((room) => bundled.some((path) => path.includes(`/dist/${room}/`)))
      .map((room) => `has ${room}/`),
    size > kib && "over budget",
    lacks?.test(code) && "has features that were not imported",
    /\(\?<[=!]/.test(code) && "has a lookbehind, which older Safari refuses",
  ].filter(Boolean)
  console.log(`${name}: ${size.toFixed(2)} KiB of ${kib}`, ...problems)
  if (problems.length > 0) process.exitCode = 1
}
