// The examples in node/ check themselves with assertions. Those in browser/ run in e2e/hosts.spec.ts.

import { readdirSync, readFileSync } from "node:fs"
import { expect, test } from "vitest"
import { markdown } from "../test/documents.ts"

const here = (path) => new URL(path, import.meta.url)

test.each(readdirSync(here("node")))("%s runs", async (name) => {
  await expect(import(here(`node/${name}`).href)).resolves.toBeDefined()
})

const PAGES = [
  "README.md",
  ...readdirSync(here("../docs"))
    .filter((name) => name.endsWith(".md"))
    .map((name) => `docs/${name}`),
]

test.each(PAGES)("each code block of %s comes from an example", (page) => {
  const blocks = markdown
    .parse(readFileSync(here(`../${page}`), "utf8"))
    .children.filter(({ type }) => type.name === "code_block")
  expect(blocks.map(({ attrs }) => attrs.params).filter((info) => !/file=(\.\.\/)?examples\//.test(info))).toEqual([])
})
