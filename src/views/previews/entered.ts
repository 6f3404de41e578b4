// What the selection does to previews.

import type { Node } from "prosemirror-model"
import { NodeSelection, type Selection } from "prosemirror-state"
import { Decoration } from "prosemirror-view"
import { tagsIn } from "../../host/tags/tags.ts"

interface NodeAt {
  node: Node
  pos: number
}

const isHalfOfPair = (node: Node | null): node is Node =>
  Boolean(node?.isInline && node.isLeaf && tagsIn(node).some(({ kind }) => kind === "start" || kind === "end"))

/** The nodes that the selection is at. A key beside a tag that is a leaf would delete it unseen, so that counts too. */
export function enteredNodes(selection: Selection): NodeAt[] {
  if (selection instanceof NodeSelection) return [{ node: selection.node, pos: selection.from }]
  const { $from, $to, empty } = selection
  const { nodeBefore, nodeAfter, pos } = $from
  return [
    ...[$from, $to].flatMap(($pos) => ($pos.depth > 0 ? { node: $pos.parent, pos: $pos.before() } : [])),
    ...(empty && isHalfOfPair(nodeBefore) ? [{ node: nodeBefore, pos: pos - nodeBefore.nodeSize }] : []),
    ...(empty && isHalfOfPair(nodeAfter) ? [{ node: nodeAfter, pos }] : []),
  ]
}

/** A browser paints no selection on a preview that has no text. */
function selectedTags({ $from, from, to }: Selection): NodeAt[] {
  const found: NodeAt[] = []
  $from.doc.nodesBetween(from, to, (node, pos) => {
    if (from <= pos && pos + node.nodeSize <= to && tagsIn(node).length > 0) found.push({ node, pos })
  })
  return found
}

export function selectionDecorations(selection: Selection, hasPreview: (node: Node) => boolean): Decoration[] {
  const decorate = (all: NodeAt[], ...look: [attrs: { class?: string }, spec?: object]): Decoration[] =>
    all
      .filter(({ node }) => hasPreview(node))
      .map(({ node, pos }) => Decoration.node(pos, pos + node.nodeSize, ...look))
  return [
    ...decorate(enteredNodes(selection), {}, { showsSource: true }),
    ...decorate(selection.empty ? [] : selectedTags(selection), { class: "markdown-selected" }),
  ]
}
