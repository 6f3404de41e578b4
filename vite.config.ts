import { readFileSync } from "node:fs"
import { dirname, resolve } from "node:path"
import { fileURLToPath } from "node:url"
import { defineConfig } from "vitest/config"

const source = (path: string): string => fileURLToPath(new URL(`src/${path}`, import.meta.url))

/** A style sheet with those that it imports in their places. */
const withImports = (path: string): string =>
  readFileSync(path, "utf8").replace(/^@import "(.*)";$/gm, (_, other) => withImports(resolve(dirname(path), other)))

const ENTRIES = [
  "index",
  "parts",
  "matcher/index",
  "typing/index",
  "syntax/index",
  "schema/index",
  "dialects/index",
  "tiptap/index",
  "views/index",
  "snippets/index",
  "snippets/bin",
]

/** `npm run test:lowest` has other versions of the peers in this folder. */
const { PEERS } = process.env
const peers = PEERS ? Object.keys(JSON.parse(readFileSync(`${PEERS}/package.json`, "utf8")).dependencies) : []

/** The demo, the examples and the tests import the package by name, as users do, and get its source. */
export const alias = [
  { find: /^prosemirror-live-markdown$/, replacement: source("index.ts") },
  { find: "prosemirror-live-markdown/parts", replacement: source("parts.ts") },
  { find: "prosemirror-live-markdown/style.css", replacement: source("schema/style.css") },
  { find: /^prosemirror-live-markdown\/(.+)$/, replacement: source("$1") },
  ...peers.map((name) => ({
    find: new RegExp(`^${name}$`),
    replacement: `${PEERS}/node_modules/${name}/dist/index.js`,
  })),
]

export default defineConfig({
  logLevel: "warn",
  resolve: { alias },
  plugins: [
    {
      name: "style-sheet",
      generateBundle() {
        this.emitFile({ type: "asset", fileName: "style.css", source: withImports(source("schema/style.css")) })
        // TypeScript checks that an import for its side effect resolves to types.
        this.emitFile({ type: "asset", fileName: "style.css.d.ts", source: "export {}\n" })
      },
    },
  ],
  build: {
    lib: { entry: Object.fromEntries(ENTRIES.map((name) => [name, source(`${name}.ts`)])), formats: ["es"] },
    minify: false,
    reportCompressedSize: false,
    target: "es2022",
    rolldownOptions: {
      external: /^(prosemirror-|@tiptap\/|node:|dompurify$)/,
      treeshake: { moduleSideEffects: false },
      // With a file for each module, a bundler can drop the features that an app does not import.
      output: { preserveModules: true, preserveModulesRoot: "src" },
    },
  },
  test: {
    include: ["{src,test,demo,examples}/**/*.test.ts"],
    server: { deps: { inline: PEERS ? [/prosemirror|tiptap/] : [] } },
    chaiConfig: { truncateThreshold: process.env.RUNS ? 0 : 200 },
    isolate: false,
    pool: "threads",
    maxWorkers: 2,
    testTimeout: process.env.RUNS ? 0 : 60_000,
  },
})
