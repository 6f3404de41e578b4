// MDX with GFM and directives. A page is compiled but not run, so its imports need not exist.

import { compile } from "@mdx-js/mdx"
import remarkDirective from "remark-directive"
import remarkFrontmatter from "remark-frontmatter"
import remarkGfm from "remark-gfm"
import { eachPage, element, escapeHtml } from "./renderer.ts"

/** What Docusaurus does first, outside code: it brackets old-style titles, escapes headings' ids and drops comments. */
const prepared = (page: string): string =>
  page.replace(
    /^[ >]*(`{3,})[^`\n]*\n[\s\S]*?\1|(`+).*?\2|^([ >]*:{3,}\w+) +(\S.*)|^(#+ .*[^\\])(\{#[\w-]+\})$|(?<!\\)<!--[\s\S]*?-->/gm,
    (all, fence, code, head, title, heading, id) =>
      fence || code ? all : head ? `${head}[${title}]` : heading ? `${heading}\\${id}` : "",
  )

/** A directive shows as an element. Docusaurus shows one that is only a name, as in `a:b`, as text. */
function showDirectives(node): void {
  const { type, name, attributes = {}, children = [] } = node
  if (type === "textDirective" && children.length + Object.keys(attributes).length === 0) {
    Object.assign(node, { type: "text", value: `:${name}` })
  } else if (type.endsWith("Directive")) node.data = { hName: "aside", hProperties: { ...attributes, name } }
  children.forEach(showDirectives)
}

function toHtml({ type, value, tagName, name, properties, attributes, children = [] }): string {
  const content = children.map(toHtml).join("")
  if (type === "text") return escapeHtml(value)
  if (type === "root") return content
  if (type === "element") return element(tagName, properties, content)
  if (!attributes) return element("mdx-code", { value: value.replace(/\s+/g, " ") }, "")
  const given = attributes.map(({ name = "spread", value }) => [
    name,
    String(value?.value ?? value).replace(/\s+/g, " "),
  ])
  const tag = /^[a-z]\w*$/.test(name ?? "") ? name : type === "mdxJsxFlowElement" ? "section" : "mdx-jsx"
  return element(tag, { ...Object.fromEntries(given), ...(tag !== name && { "data-name": name }) }, content)
}

export const mdx = eachPage(async (page) => {
  let html = ""
  await compile(prepared(page), {
    remarkPlugins: [remarkFrontmatter, remarkGfm, remarkDirective, () => showDirectives],
    rehypePlugins: [
      () => (tree) => {
        html = toHtml(tree)
      },
    ],
  })
  return html
})
