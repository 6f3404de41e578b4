// Changes that group the same text differently: a split, a join, or other containers around it.

import { Fragment, type Node } from "prosemirror-model"
import type { Comparison } from "../compare/compare.ts"
import { textMapOf } from "../compare/mapping.ts"
import type { Match, Placed } from "../compare/tree.ts"
import { blanksEnd, blanksStart } from "../grammar/characters.ts"
import { positionText } from "../host/position-text.ts"
import type { Edit } from "./edits.ts"

/** A part of the old text of a match, and what it becomes. */
export interface Piece {
  old: Node
  next: Node
  /** Where the old content starts. */
  start: number
  /** Where the piece starts in the content of the whole. */
  offset: number
}

/** One for each block of a split or a join. The whole is cut where they begin and end. */
export function piecesOf(comparison: Comparison, match: Match): Piece[] {
  const { olds, news } = match
  const isJoin = olds.length > 1
  const [[whole], parts] = isJoin ? [news, olds] : [olds, news]
  const map = textMapOf(comparison, match)
  const toWhole = isJoin ? map : map.invert()
  const base = whole.pos + 1
  const text = positionText(whole.node)
  return parts.map((part, index) => {
    // A space that came to stand at an edge would stay, as if the person had typed it.
    const from = index === 0 ? 0 : blanksEnd(text, toWhole.map(part.pos + 1, 1) - base)
    const to = index === parts.length - 1 ? text.length : blanksStart(text, toWhole.map(part.end - 1, -1) - base)
    const cut = whole.node.cut(from, Math.max(from, to))
    return isJoin
      ? { old: part.node, start: part.pos + 1, next: cut, offset: from }
      : { old: cut, start: base + from, next: part.node, offset: from }
  })
}

/** The block, its only child, and so on. */
const chainOf = (block: Placed): Placed[] => [
  block,
  ...(block.node.childCount === 1 && !block.isLeaf ? block.children.flatMap(chainOf) : []),
]

/** For `> - a`, the layers are the quote, its list, that list's item, and the paragraph. */
const layersOf = (blocks: readonly Placed[]): (readonly Placed[])[] => [
  blocks,
  ...(blocks.length === 1 ? chainOf(blocks[0] as Placed).flatMap((one) => (one.isLeaf ? [] : [one.children])) : []),
]

/** Whether blocks stand side by side, with no invisible one between them. One step can then take them all. */
export const areAdjacent = (blocks: readonly Placed[]): boolean =>
  blocks.every((block, index) => index === 0 || blocks[index - 1]?.end === block.pos)

/** The same blocks in more or fewer containers, as when `a` becomes `> a`. The core is what the containers hold. */
export function rewrap(
  { matchOf }: Comparison,
  olds: readonly Placed[],
  news: readonly Placed[],
): { edit: Edit; pairs: [Placed, Placed][] } | null {
  const [first] = olds
  if (!first || !news[0] || !areAdjacent(olds)) return null
  const newLayers = layersOf(news)
  const isPair = (old: Placed, next?: Placed): boolean =>
    Boolean(next && matchOf(old) && matchOf(old) === matchOf(next) && old.node.type === next.node.type)
  for (const [depth, core] of layersOf(olds).entries()) {
    const insert = newLayers.findIndex(
      (layer) => layer.length === core.length && core.every((old, index) => isPair(old, layer[index])),
    )
    if (insert < 0 || depth + insert === 0) continue
    const wrappers = chainOf(news[0]).slice(0, insert)
    const shell = wrappers.reduceRight((inner, { node }) => Fragment.from(node.copy(inner)), Fragment.empty)
    return {
      edit: { kind: "rewrap", from: first.pos, to: first.pos, count: olds.length, depth, shell, insert },
      pairs: core.map((old, index) => [old, newLayers[insert]?.[index] as Placed]),
    }
  }
  return null
}
