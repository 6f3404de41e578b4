// Changes that group the same text differently: a split, a join, or other containers around it.

import { Fragment, type Node } from "prosemirror-model"
import type { Edit } from "./edits.ts"
import type { Equivalence } from "./equivalence.ts"
import { areAlike } from "./pairs.ts"

/** A block of the old document, and the position before it. */
export interface Placed {
  node: Node
  pos: number
}

export function placed(nodes: readonly Node[], start: number): Placed[] {
  let end = start
  return nodes.map((node) => {
    end += node.nodeSize
    return { node, pos: end - node.nodeSize }
  })
}

export const nodesIn = (blocks: readonly Placed[]): Node[] => blocks.map(({ node }) => node)

export interface Regrouping {
  edit: Edit
  /** The blocks that it leaves in place, each with what it becomes. */
  pairs: [Placed, Node][]
}

/** If two text blocks are the halves of a third: 1 where a space of it lies between them, or else 0. Otherwise -1. */
function gapBetweenHalves(equivalence: Equivalence, whole: Node, first: Node, second: Node): number {
  if (![whole, first, second].every((node) => node.isTextblock && node.childCount > 0) || whole.type !== first.type)
    return -1
  const [head, tail] = [first.content.size, whole.content.size - second.content.size]
  const isSame = (half: Node, from: number, to?: number): boolean =>
    half.type.validContent(whole.content.cut(from, to)) &&
    equivalence.keyOf(half.copy(whole.content.cut(from, to))) === equivalence.keyOf(half)
  const isGap = tail === head || (tail === head + 1 && whole.textBetween(head, tail) === " ")
  return isGap && isSame(first, 0, head) && isSame(second, tail) ? tail - head : -1
}

/** The node, its only child, and so on. */
const chainOf = (node: Node): Node[] => [
  node,
  ...(node.childCount === 1 && !node.isTextblock ? chainOf(node.child(0)) : []),
]

/** The same blocks in more or fewer containers, as when `a` becomes `> a`. The core is what the containers hold. */
function rewrap(olds: readonly Placed[], news: readonly Node[]): Regrouping | null {
  const [first, last] = [olds[0] as Placed, olds.at(-1) as Placed]
  // A step cannot wrap them if an invisible block stands between them.
  if (olds.reduce((end, { node }) => end + node.nodeSize, first.pos) !== last.pos + last.node.nodeSize) return null
  /** For `> - a`, the layers are the quote, its list, that list's item, and the paragraph. */
  const layersOf = (nodes: readonly Node[]): (readonly Node[])[] => [
    nodes,
    ...(nodes.length === 1
      ? chainOf(nodes[0] as Node).flatMap((node) => (node.isTextblock || node.isLeaf ? [] : [node.children]))
      : []),
  ]
  const newLayers = layersOf(news)
  for (const [depth, core] of layersOf(nodesIn(olds)).entries()) {
    const insert = newLayers.findIndex(
      (layer) =>
        layer.length === core.length &&
        layer[0]?.type === core[0]?.type &&
        core.every((node, index) => areAlike(node, layer[index] as Node)),
    )
    // With as many containers as before, a change of their types is enough.
    if (insert < 0 || insert === depth) continue
    const wrappers = chainOf(news[0] as Node).slice(0, insert)
    const shell = wrappers.reduceRight((inner, wrapper) => Fragment.from(wrapper.copy(inner)), Fragment.empty)
    return {
      edit: { kind: "rewrap", from: first.pos, to: first.pos, count: olds.length, depth, shell, insert },
      pairs: placed(core, first.pos + depth).map((old, index) => [old, newLayers[insert]?.[index] as Node]),
    }
  }
  return null
}

export function regroup(equivalence: Equivalence, olds: readonly Placed[], news: readonly Node[]): Regrouping | null {
  const [[old, below], [next, after]] = [olds, news]
  if (!old || !next) return null
  if (olds.length === 1 && after && news.length === 2) {
    const gap = gapBetweenHalves(equivalence, old.node, next, after)
    const from = old.pos + 1 + next.content.size
    if (gap >= 0) return { edit: { kind: "split", from, to: from + gap, block: after }, pairs: [] }
  }
  if (below && olds.length === 2 && news.length === 1) {
    const gap = gapBetweenHalves(equivalence, next, old.node, below.node)
    const { size } = old.node.content
    if (gap >= 0)
      return {
        edit: {
          kind: "replace",
          from: old.pos + 1 + size,
          to: below.pos + 1,
          content: next.content.cut(size, size + gap),
        },
        pairs: [],
      }
  }
  return old.node.type === next.type ? null : rewrap(olds, news)
}
