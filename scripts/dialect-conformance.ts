// Whether a plain serialize keeps what a preset is for. Where micromark has an extension for a feature, it is the judge.

import { directiveFromMarkdown } from "mdast-util-directive"
import { fromMarkdown } from "mdast-util-from-markdown"
import { frontmatterFromMarkdown } from "mdast-util-frontmatter"
import { gfmFromMarkdown } from "mdast-util-gfm"
import { mathFromMarkdown } from "mdast-util-math"
import { mdxFromMarkdown } from "mdast-util-mdx"
import { cjkFriendlyExtension } from "micromark-extension-cjk-friendly"
import { directive } from "micromark-extension-directive"
import { frontmatter } from "micromark-extension-frontmatter"
import { gfm } from "micromark-extension-gfm"
import { math } from "micromark-extension-math"
import { mdxjs } from "micromark-extension-mdxjs"

/** Lists the constructs of one feature in a text. */
type Finder = (text: string) => string[]

const MATTER = ["yaml", "toml"] as const
const squeezed = (text: string): string => text.replace(/\s+/g, " ").trim()

function judged(types: RegExp, extension?: object, handlers?: object): Finder {
  return (text) => {
    const found: string[] = []
    const textOf = (node): string => node.value ?? node.children?.map(textOf).join("") ?? ""
    function walk(node): void {
      const { type, name, attributes, children = [] } = node
      const own = JSON.stringify([type, name, attributes], (key, value) =>
        /^(position|data)$/.test(key) ? undefined : value,
      )
      if (types.test(type)) found.push(`${squeezed(own.replaceAll("\\n", " "))} ${squeezed(textOf(node))}`)
      children.forEach(walk)
    }
    const extensions = [gfm(), frontmatter([...MATTER]), extension ?? []].flat()
    const mdastExtensions = [gfmFromMarkdown(), frontmatterFromMarkdown([...MATTER]), handlers ?? []].flat()
    walk(fromMarkdown(text, { extensions, mdastExtensions }))
    return found
  }
}

const matching =
  (pattern: RegExp): Finder =>
  (text) =>
    (text.match(pattern) ?? []).map(squeezed)

/** Reference links are written inline, so a template in a definition is there once for each use. */
const distinct =
  (find: Finder): Finder =>
  (text) =>
    [...new Set(find(text))].sort()

const tex = judged(/^(inlineMath|math)$/, math(), mathFromMarkdown())
/** micromark ends a block only at a line of nothing but `$$`, and would else take in the rest of the file. */
const formulas: Finder = (text) =>
  tex(text.replace(/^\$\$([^$]+)\$\$$/gm, (all, formula) => (all.includes("\n") ? `$$\n${formula}\n$$` : all)))
const strong = judged(/^strong$/, cjkFriendlyExtension())
const matter = judged(/^(yaml|toml)$/)
const jsx = judged(/^mdx/, mdxjs(), mdxFromMarkdown())
/** Docusaurus takes out comments and headings' ids, which MDX would refuse. */
const asMdx = (text: string): string => text.replace(/<!--[\s\S]*?-->|\{#[\w-]+\}/g, "")
const colons = matching(/^[ >]*:{3,}.*/gm)
const templates = distinct(matching(/\{\{[\s\S]*?\}\}|\{%[\s\S]*?%\}|\{[#:][^{}\n]*\}/g))

export const FINDERS: Record<string, Finder[]> = {
  github: [formulas, matching(/<\/?(?:details|summary|kbd|sub|sup)\b[^>]*>/g)],
  chat: [formulas, strong, matching(/\\\([\s\S]*?\\\)|\\\[[\s\S]*?\\\]/g)],
  obsidian: [formulas, matter, matching(/!?\\?\[\[.*?\]\]|%%[\s\S]*?%%|==\S.*?==/g), matching(/> ?\\?\[!.*/g)],
  docusaurus: [
    matter,
    colons,
    judged(/^(container|leaf)Directive$/, directive(), directiveFromMarkdown()),
    (text) => jsx(asMdx(text)),
  ],
  vitepress: [matter, colons, formulas, strong, templates],
  hugo: [matter, templates],
  jekyll: [matter, templates, matching(/\{% (highlight|raw)[\s\S]*?\{% end\1 %\}/g)],
  mkdocs: [matter, matching(/^ *\\?(?:!!!|\?\?\?|===).*/gm)],
}

/** The constructs of `text` that `written` lacks or has changed, and how many there are in all. */
export function lostConstructs(preset: string, text: string, written: string): { total: number; lost: string[] } {
  let total = 0
  const lost = (FINDERS[preset] ?? []).flatMap((find) => {
    const [before, after] = [find(text), find(written)]
    total += before.length
    return before.filter((construct) => {
      const index = after.indexOf(construct)
      if (index >= 0) after.splice(index, 1)
      return index < 0
    })
  })
  return { total, lost }
}
