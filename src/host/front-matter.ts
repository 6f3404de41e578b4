// A document opens with the caret after its front matter, so that the first key does not break that.

import type { Node, NodeType } from "prosemirror-model"
import { Plugin, Selection } from "prosemirror-state"
import { replacesAll } from "./history.ts"
import type { Roles } from "./roles.ts"

export const frontMatterTypes = (
  { nodes }: Roles,
  rawBlocks: readonly { node?: NodeType; atStart?: boolean }[],
): NodeType[] =>
  [nodes.frontMatter, ...rawBlocks.map(({ node, atStart }) => atStart && node)].flatMap((type) => type || [])

/** The first place for text after the document's front matter, if it has both. */
export function afterFrontMatter(types: readonly NodeType[], doc: Node): Selection | null {
  const first = doc.firstChild
  return first && types.includes(first.type) ? Selection.findFrom(doc.resolve(first.nodeSize), 1, true) : null
}

export const caretAfterFrontMatter = (types: readonly NodeType[]): Plugin =>
  new Plugin({
    state: {
      // No transaction can change the selection that a state has by default, since that state has yet to be made.
      init(config, state) {
        const selection = !config.selection && afterFrontMatter(types, state.doc)
        if (selection && state.selection.eq(Selection.atStart(state.doc))) Object.assign(state, { selection })
      },
      apply() {},
    },
    // A shared document arrives in an empty editor.
    appendTransaction(trs, before, state) {
      const selection = before.doc.content.size <= 2 && trs.some(replacesAll) && afterFrontMatter(types, state.doc)
      return selection && state.selection.to < selection.from ? state.tr.setSelection(selection) : null
    },
  })
