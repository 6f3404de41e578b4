// The real renderer of each preset. They take many pages at once, since some take a second to start.

import { execFileSync } from "node:child_process"
import { fileURLToPath } from "node:url"
import { hugo } from "./hugo.ts"
import { mdx } from "./mdx.ts"
import type { Renderer } from "./renderer.ts"
import { vitepress } from "./vitepress.ts"

const run = (command: string, args: string[], input: string): string =>
  execFileSync(command, args, { input, encoding: "utf8", maxBuffer: 2 ** 30 })

const script =
  (command: string, file: string): Renderer =>
  async (pages) =>
    JSON.parse(run(command, [fileURLToPath(new URL(file, import.meta.url))], JSON.stringify(pages)))

const GFM = ["table", "strikethrough", "autolink", "tasklist", "footnotes"].flatMap((name) => ["--extension", name])

export const RENDERERS: Record<string, Renderer> = {
  github: async (pages) => pages.map((page) => ({ html: run("cmark-gfm", ["--unsafe", ...GFM], page) })),
  docusaurus: mdx,
  vitepress,
  hugo,
  jekyll: script("ruby", "jekyll.rb"),
  // Debian's packages are for Debian's own Python.
  mkdocs: script(process.env.PYTHON ?? "/usr/bin/python3", "python-markdown.py"),
}
