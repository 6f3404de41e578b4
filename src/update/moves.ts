// A step cannot move a block, so it is deleted and inserted. What is inserted is made of the old nodes, which keep their ids and marks.

import { Fragment, type Node } from "prosemirror-model"
import { Transform } from "prosemirror-transform"
import type { Comparison } from "../compare/compare.ts"
import type { Placed } from "../compare/tree.ts"
import { applyEdits } from "./edits.ts"
import { inlineEdits, type Planning } from "./inline.ts"
import { piecesOf } from "./regroup.ts"

/** A new block, with as much in it of the old document as it has come from. */
export function restored(planning: Planning, comparison: Comparison, block: Placed): Node {
  const { node, pos } = block
  const match = comparison.matchOf(block)
  const old = match?.olds.length === 1 && match.olds[0].node.type === node.type ? match.olds[0].node : undefined
  if (old && comparison.fateOf(block) === "kept") return old
  if (!node.inlineContent) {
    const children = new Map(block.children.map((child) => [child.pos, restored(planning, comparison, child)]))
    const content: Node[] = []
    node.forEach((child, offset) => void content.push(children.get(pos + 1 + offset) ?? child))
    return node.copy(Fragment.fromArray(content))
  }
  if (!match || !old) return node
  const isSplit = match.news.length > 1
  const own = isSplit ? (piecesOf(comparison, match)[match.news.indexOf(block)]?.old as Node) : old
  const tr = new Transform(own)
  if (!applyEdits(tr, inlineEdits(planning, own, 0, node))) return node
  return node.type.create(isSplit ? node.attrs : planning.equivalence.markupFor(old, node).attrs, tr.doc.content)
}
