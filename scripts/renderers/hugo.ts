// Hugo builds the pages as one site, in which each shortcode shows what it was given.

import { spawnSync } from "node:child_process"
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs"
import { tmpdir } from "node:os"
import { dirname, join } from "node:path"
import type { Rendered, Renderer } from "./renderer.ts"

const CONFIG = {
  disableKinds: ["home", "section", "taxonomy", "term", "RSS", "sitemap"],
  markup: { goldmark: { renderer: { unsafe: true }, parser: { attribute: { block: true } } } },
}

/** A shortcode has to be closed if its template uses what it encloses. */
function shortcodesOf(pages: readonly string[]): [path: string, template: string][] {
  const tags = [...pages.join("\n").matchAll(/\{\{[<%]\s*(\/\s*)?(\w[\w/-]*)(?=([^}]*\/\s*[>%]\}\})?)/g)]
  const closed = new Set(tags.filter(([, isEnd, , isEmpty]) => isEnd || isEmpty).map(([, , name]) => name))
  return tags.map(([, , name]) => [
    `layouts/shortcodes/${name}.html`,
    `{{ .Name }}-{{ md5 (jsonify .Params) }}${closed.has(name) ? "{{ .Inner }}" : ""}`,
  ])
}

/** Front matter can move a page or keep it from being built. */
const bodyOf = (page: string): string => `---\n---\n${page.replace(/^(---|\+\+\+)\n[\s\S]*?^\1$/my, "")}`

function build(pages: readonly string[]): Rendered[] {
  const site = mkdtempSync(join(tmpdir(), "hugo-"))
  try {
    for (const [path, text] of new Map([
      ["config.json", JSON.stringify(CONFIG)],
      ["layouts/_default/single.html", "<div>{{ .Content }}</div>"],
      ...shortcodesOf(pages),
      ...pages.map((page, index): [string, string] => [`content/${index}.md`, bodyOf(page)]),
    ])) {
      mkdirSync(dirname(join(site, path)), { recursive: true })
      writeFileSync(join(site, path), text)
    }
    const { status, stdout, stderr, error } = spawnSync("hugo", ["--source", site], { encoding: "utf8" })
    if (error) throw error
    const read = (index: number): string => readFileSync(join(site, `public/${index}/index.html`), "utf8")
    if (status === 0) return pages.map((_, index) => ({ html: read(index).slice("<div>".length, -"</div>".length) }))
    // One page stops the whole build, so the search for it goes by halves.
    const half = pages.length >> 1
    return half ? [...build(pages.slice(0, half)), ...build(pages.slice(half))] : [{ error: stderr || stdout }]
  } finally {
    rmSync(site, { recursive: true })
  }
}

export const hugo: Renderer = async (pages) => build(pages)
