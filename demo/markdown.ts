import { createMarkdown, type Markdown } from "prosemirror-live-markdown"
import {
  chat,
  docusaurus,
  github,
  hugo,
  jekyll,
  marks,
  mkdocs,
  nodes,
  obsidian,
  vitepress,
} from "prosemirror-live-markdown/dialects"
import { balanced, commonmark, slack } from "prosemirror-live-markdown/matcher"
import { type Definition, pattern, sticky } from "prosemirror-live-markdown/syntax"
import { Schema } from "prosemirror-model"

export const schema: Schema = new Schema({
  nodes: {
    ...nodes,
    mention: {
      inline: true,
      group: "inline",
      attrs: { id: {} },
      leafText: ({ attrs }) => `@${attrs.id}`,
      parseDOM: [{ tag: "span[data-mention]", getAttrs: (dom) => ({ id: dom.dataset.mention }) }],
      toDOM: ({ attrs }) => ["span", { "data-mention": attrs.id }, `@${attrs.id}`],
    },
  },
  marks,
})

const syntax: Definition[] = [
  sticky("==", { mark: "highlight" }),
  pattern(/@(\w+)/, { node: "mention", attrs: (m) => ({ id: m[1] }), write: (node) => `@${node.attrs.id}` }),
]

export const POLICIES = { balanced, commonmark, slack }
export type PolicyName = keyof typeof POLICIES

export const PRESETS = { none: { syntax }, github, chat, obsidian, docusaurus, vitepress, hugo, jekyll, mkdocs }
export type PresetName = keyof typeof PRESETS

const instances: Record<string, Markdown> = {}

export function markdownFor(policy: PolicyName, preset: PresetName = "none", html = false): Markdown {
  const key = `${policy} ${preset} ${html}`
  instances[key] ??= createMarkdown(schema, { ...PRESETS[preset], policy: POLICIES[policy], html, onLoss() {} })
  return instances[key]
}
