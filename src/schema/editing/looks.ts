// The decorations that a block gets from its own content. After a change, only the changed top-level blocks are looked at.

import type { Node } from "prosemirror-model"
import { Plugin } from "prosemirror-state"
import { Decoration, DecorationSet } from "prosemirror-view"
import { mappingOf } from "../../host/history.ts"
import type { Roles } from "../../host/roles.ts"
import { type Direction, directionIn } from "./direction.ts"
import { labelsOf } from "./labels.ts"

/** Only a block whose direction differs from its parent's needs one. */
function decorationsIn(roles: Roles, node: Node, pos: number, inherited: Direction, found: Decoration[]): void {
  const dir = directionIn(node, inherited)
  if (dir && dir !== inherited) found.push(Decoration.node(pos, pos + node.nodeSize, { dir }))
  if (node.inlineContent) found.push(...labelsOf(roles, node, pos))
  else
    node.forEach((child, offset) => {
      decorationsIn(roles, child, pos + 1 + offset, dir, found)
    })
}

/** The set with new decorations for the top-level blocks between two positions. */
function refreshed(roles: Roles, set: DecorationSet, doc: Node, from: number, to: number): DecorationSet {
  const [olds, news]: [Decoration[], Decoration[]] = [[], []]
  doc.nodesBetween(Math.max(0, from - 1), Math.min(doc.content.size, to + 1), (node, pos) => {
    if (node.isInline) return false
    for (const old of set.find(pos + 1, pos + node.nodeSize - 1)) olds.push(old)
    decorationsIn(roles, node, pos, "ltr", news)
    return false
  })
  return set.remove(olds).add(doc, news)
}

export const blockLooks = (roles: Roles): Plugin =>
  new Plugin<DecorationSet>({
    state: {
      init: (_config, { doc }) => refreshed(roles, DecorationSet.empty, doc, 0, doc.content.size),
      apply(tr, set) {
        const from = tr.docChanged ? tr.before.content.findDiffStart(tr.doc.content) : null
        if (from === null) return tr.docChanged ? set.map(mappingOf(tr), tr.doc) : set
        const to =
          Math.max(from, tr.before.content.findDiffEnd(tr.doc.content)?.b ?? from) +
          Math.max(0, tr.doc.nodeSize - tr.before.nodeSize)
        return refreshed(roles, set.map(mappingOf(tr), tr.doc), tr.doc, from, to)
      },
    },
    props: {
      decorations(state) {
        return this.getState(state)
      },
    },
  })
