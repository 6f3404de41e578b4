// The build ships its own copy of the tokenizer, because that takes 18 KiB less after gzip. The source
// works with the libraries as they are published, too. The conformance script runs on the built copy.

import { readFileSync } from "node:fs"
import { characterEntities } from "character-entities"
import type { Plugin } from "vite"

/**
 * markdown-exit's parser refers to all of its rules, its renderer and its URL normalisers, so no bundler can drop them.
 * These are the files that this package never runs, by the names that the library's bundle keeps as region comments.
 */
const UNUSED = [
  /^parser\/core\//,
  /^parser\/inline\/rules\/(?!autolink|backticks|entity|html_inline)/,
  /^parser\/helpers\/parse_link_label/,
  /^parser\/utils\/link/,
  /^(presets\/|renderer|core|index\.core)/,
]

const REGION = /^\/\/#region src\/(.*)\n[\s\S]*?^\/\/#endregion$/gm
const DECLARATION = /^(?:function|const|let|var) ([\w$]+)/gm
/** Only the emphasis rules call it, and it brings a table of Unicode punctuation. */
const SCAN_DELIMITERS = /^\tscanDelims\([\s\S]*?^\t}$/m

function withoutUnusedRules(code: string): string {
  const files = [...code.matchAll(REGION)].map(([, file = ""]) => file)
  if (!SCAN_DELIMITERS.test(code) || !UNUSED.every((pattern) => files.some((file) => pattern.test(file)))) {
    throw new Error("markdown-exit's bundle has changed. Update the patterns in scripts/vendor.ts.")
  }
  const stubs = (region: string): string =>
    [...region.matchAll(DECLARATION)].map(([, name]) => `function ${name}() {}`).join("\n")
  return code
    .replace(SCAN_DELIMITERS, "")
    .replace(REGION, (region, file) => (UNUSED.some((pattern) => pattern.test(file)) ? stubs(region) : region))
}

/** Runs in the built package. An entry is the step from the previous code point, any second code point, and a name. */
function unpack(packed: string): Record<string, string> {
  let first = 0
  const entries = [...packed.matchAll(/(\d*)(?:\+(\d+))?([^ ]+) /g)].map(([, step, second, name]) => {
    first += Number(step || 1)
    return [name, second ? String.fromCodePoint(first, Number(second)) : String.fromCodePoint(first)]
  })
  return Object.fromEntries(entries)
}

/** HTML's entity table. In the order of their code points, the characters need not be spelled out. */
function packedEntities(): string {
  const points = Object.entries(characterEntities).map(([name, text]) => {
    const [first = 0, second] = [...text].map((char) => char.codePointAt(0))
    return { name, first, second }
  })
  const packed = points
    .sort((a, b) => a.first - b.first)
    .map(({ name, first, second }, index) => {
      const step = first - (points[index - 1]?.first ?? 0)
      return `${step === 1 ? "" : step}${second ? `+${second}` : ""}${name} `
    })
    .join("")
  const unpacked = unpack(packed)
  if (Object.entries(characterEntities).some(([name, text]) => unpacked[name] !== text))
    throw new Error("An entity was packed wrongly")
  return `export const characterEntities = /* @__PURE__ */ (${unpack})(${JSON.stringify(packed)})`
}

const LICENCES = ["markdown-exit/LICENSE", "character-entities/license"]

export const vendor: Plugin = {
  name: "vendor",
  apply: "build",
  transform(code, id) {
    if (id.includes("markdown-exit/dist/index.core-")) return withoutUnusedRules(code)
    return id.endsWith("character-entities/index.js") ? packedEntities() : null
  },
  generateBundle() {
    const texts = LICENCES.map(
      (path) => `${path}\n\n${readFileSync(new URL(`../node_modules/${path}`, import.meta.url))}`,
    )
    this.emitFile({ type: "asset", fileName: "THIRD-PARTY-LICENSES", source: texts.join("\n") })
  },
}
