import { createMarkdown, type Markdown } from "prosemirror-live-markdown"
import { balanced, commonmark, slack } from "prosemirror-live-markdown/matcher"
import { marks, nodes } from "prosemirror-live-markdown/schema"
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
  marks: { ...marks, highlight: { parseDOM: [{ tag: "mark" }], toDOM: () => ["mark", 0] } },
})

const syntax: Definition[] = [
  sticky("==", { mark: "highlight" }),
  pattern(/@(\w+)/, { node: "mention", attrs: (m) => ({ id: m[1] }), write: (node) => `@${node.attrs.id}` }),
]

export const POLICIES = { balanced, commonmark, slack }
export type PolicyName = keyof typeof POLICIES

const instances: Partial<Record<PolicyName, Markdown>> = {}

export function markdownFor(policy: PolicyName): Markdown {
  instances[policy] ??= createMarkdown(schema, { syntax, policy: POLICIES[policy], onLoss() {} })
  return instances[policy]
}
