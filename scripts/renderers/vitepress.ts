// VitePress's Markdown renderer, then Vue's template compiler. What Vue would evaluate shows as an element.

import { tmpdir } from "node:os"
import { compile, NodeTypes, parse } from "@vue/compiler-dom"
import { createMarkdownRenderer } from "vitepress"
import { eachPage, element, escapeHtml } from "./renderer.ts"

const markdown = await createMarkdownRenderer(tmpdir(), {
  // A snippet's file is not there, and colours say nothing about the page.
  config: (md) => md.disable("snippet"),
  highlight: (code, language, rest) => element("pre", { "v-pre": "", language, rest }, escapeHtml(code)),
})

function toHtml(node): string {
  if (node.type === NodeTypes.TEXT) return escapeHtml(node.content)
  if (node.type === NodeTypes.INTERPOLATION) return element("vue-code", { value: node.content.content }, "")
  const content = node.children?.map(toHtml).join("") ?? ""
  if (node.type !== NodeTypes.ELEMENT) return content
  const attributes = node.props.map(({ rawName, name, value, exp }) => [rawName ?? name, (value ?? exp)?.content ?? ""])
  return element(node.tag, Object.fromEntries(attributes), content)
}

export const vitepress = eachPage(async (page) => {
  const template = markdown.render(page, { cleanUrls: true })
  compile(template, { prefixIdentifiers: true, onWarn() {} })
  // Each code group gets ids of its own.
  return toHtml(parse(template, { whitespace: "preserve" })).replace(/"(group|tab)-[\w-]+"/g, '"$1"')
})
