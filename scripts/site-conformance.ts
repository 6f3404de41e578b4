// Each preset's real renderer judges what the preset writes: text has to show as it was entered, and pages as they did.

import fc from "fast-check"
import { parseHTML } from "linkedom"
import { docusaurus, github, hugo, jekyll, mkdocs, schema, vitepress } from "../dist/dialects/index.js"
import { createMarkdown } from "../dist/index.js"
import cases from "../test/cases/sites.json" with { type: "json" }
import { joined, pieces, runs } from "../test/generators.ts"
import { lookOf } from "../test/reference.ts"
import { RENDERERS } from "./renderers/index.ts"

const PRESETS = { github, docusaurus, vitepress, hugo, jekyll, mkdocs }
const node = (type: string, ...content) => schema.node(type, null, content)
const paragraph = (text) => node("paragraph", text)
const CONTAINERS = { github: "details", docusaurus: "directive", vitepress: "directive", mkdocs: "admonition" }

const PLACES = {
  paragraph,
  heading: (text) => schema.node("heading", { level: 2 }, text),
  item: (text) => node("bullet_list", node("list_item", paragraph(text))),
  cell: (text) =>
    node(
      "table",
      node("table_row", node("table_header", paragraph(schema.text("Head")))),
      node("table_row", node("table_cell", paragraph(text))),
    ),
  title: (text, preset: string) =>
    schema.node(CONTAINERS[preset], { kind: "tip" }, [node("title", text), paragraph(schema.text("Body"))]),
}

export interface Entry {
  text: string
  link?: boolean
  places?: string[]
}

/** The elements and the text of some HTML. Sites curl quotes and join dashes and dots, in any text. */
function shown(html: string): string {
  const { body } = parseHTML(`<html><body>${html}</body></html>`).document
  const text = body.textContent
    .replace(/[\u200b\s]+/g, " ")
    .replace(/[‘’]/g, "'")
    .replace(/[“”]/g, '"')
    .replaceAll("…", "...")
    .replace(/[-–—]+/g, "-")
  return `${[...body.querySelectorAll("*")].map(({ localName }) => localName).join()}: ${text.trim()}`
}

/** The entries that do not show as a plain word does in their place. */
export async function misshown(
  preset: string,
  entries: readonly Entry[],
): Promise<{ total: number; failures: string[] }> {
  const { serialize } = createMarkdown(schema, { ...PRESETS[preset], strict: true })
  const write = (place: string, text: string, href?: string): string =>
    serialize(node("doc", PLACES[place](schema.text(text, href ? [schema.mark("link", { href })] : []), preset)))
  const tries = entries.flatMap(({ text, link, places = ["paragraph", "heading", "item", "cell"] }) =>
    places
      .filter((place) => place !== "title" || preset in CONTAINERS)
      .map((place) => ({ text, page: write(place, text, link && text), model: write(place, "Oak", link && "/a") })),
  )
  const models = [...new Set(tries.map(({ model }) => model))]
  const results = await RENDERERS[preset]([...models, ...tries.map(({ page }) => page)])
  const failures = tries.flatMap(({ text, page, model }, index) => {
    const { html, error } = results[models.length + index]
    const entered = text.replace(/[&<]/g, (char) => `&#${char.charCodeAt(0)};`)
    const expected = shown(results[models.indexOf(model)].html.replace(/(?<=>[^<]*)Oak/, () => entered))
    const actual = error ? `stops the build: ${error.slice(0, 80)}` : shown(html)
    return actual === expected
      ? []
      : [`${JSON.stringify(text)} as ${JSON.stringify(page)} shows ${JSON.stringify(actual)}`]
  })
  return { total: tries.length, failures }
}

export const SITE_CASES: Entry[] = cases

const WORDS = ["a", "oak", "T", "1", "é", "下雨", "export", "import", "x1", "www", "http", "amp"]
const PUNCTUATION = [..."!\"#$%&'()*+,-./:;<=>?@[\\]^_`{|}~"]
const PAIRS = ["{{", "}}", "{%", "%}", "{:", "{{<", "**", "__", "~~", "==", ":::", "!!!", "](", "<!--", "<b>", "&amp;"]

/** In a dialect these are no text: a template, a list of attributes, a formula, an emoji, a row or an address. */
const SPELLS_CONSTRUCT = /^\|.*\|$|www\.|\{[{%].*\w.*[%}]\}|\{.*[.#=:].*\}|\$.*\w.*\$|:\w+:/u
/** A title is Markdown source. */
const IS_MARKDOWN = /[*_~`].*[*_~`]|\\|&\w+;|\]\(|<!--/

/** A seeded run of punctuation and words. */
export function randomEntries(): Entry[] {
  const text = joined(pieces(WORDS, PUNCTUATION, PUNCTUATION, PAIRS, [" "]), 7).map((all) =>
    all.trim().replace(/ +/g, " "),
  )
  const texts = fc.sample(
    text.filter((all) => all && !SPELLS_CONSTRUCT.test(all)),
    runs(300),
  )
  return texts.map((text) => ({
    text,
    places: Object.keys(PLACES).filter((place) => place !== "title" || !IS_MARKDOWN.test(text)),
  }))
}

const URLS = [
  "https://example.org/a",
  "http://localhost:1313/",
  "https://a.org/Foo_(bar)",
  "me@example.org",
  "a_b@corp.internal",
]
const AROUND_URLS = [
  "URL",
  "see URL.",
  "(URL)",
  '"URL"',
  "x:URL",
  "**URL**",
  "URL* x",
  "URL  \nx",
  "- URL",
  "URL or [a](/b)",
]

/** Bare URLs, of which each site links some and leaves others as text. */
export const BARE_PAGES: { name: string; text: string }[] = URLS.flatMap((url) =>
  AROUND_URLS.map((page) => page.replaceAll("URL", url)).map((text) => ({
    name: JSON.stringify(text),
    text: `${text}\n`,
  })),
)

/** The pages that look different after a plain serialize of their JSON. */
export async function changedPages(
  preset: string,
  pages: readonly { name: string; text: string }[],
): Promise<string[]> {
  const { parse, serialize } = createMarkdown(schema, { ...PRESETS[preset], onLoss() {} })
  const texts = pages.map(({ text }) => text)
  const before = await RENDERERS[preset](texts)
  const after = await RENDERERS[preset](texts.map((text) => serialize(schema.nodeFromJSON(parse(text).toJSON()))))
  return pages.flatMap(({ name }, index) => {
    const error = before[index].error ?? after[index].error
    if (error) return [`${name} stops the build: ${error.slice(0, 200)}`]
    // The empty comment that ends a bare URL does not show.
    const [old, written] = [before, after].map((all) => lookOf(all[index].html.replaceAll("<!---->", "")))
    return old === written ? [] : [name]
  })
}
