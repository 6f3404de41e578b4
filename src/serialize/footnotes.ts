import type { Fragment, Node } from "prosemirror-model"
import { type Labels, normalizeLabel } from "../grammar/labels.ts"
import type { Roles } from "../host/roles.ts"
import { labelOf } from "./attributes.ts"

/** The footnotes that blocks define. The blocks are only searched once the answer is needed. */
export function footnotesIn(roles: Roles, content: Fragment): Labels["footnotes"] {
  let labels: Set<string> | undefined
  return {
    has(label) {
      labels ??= new Set(footnoteLabels(roles, content.content))
      return labels.has(label)
    },
  }
}

export function footnoteLabels(roles: Roles, blocks: readonly Node[], labels: string[] = []): string[] {
  const { footnoteDefinition } = roles.nodes
  for (let index = 0; index < blocks.length; index++) {
    const node = blocks[index] as Node
    if (node.type === footnoteDefinition) labels.push(normalizeLabel(labelOf(roles, node)))
    if (!node.type.inlineContent) footnoteLabels(roles, node.content.content, labels)
  }
  return labels
}
