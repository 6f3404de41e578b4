// Positions of the old document in the new one.

import { StepMap } from "prosemirror-transform"
import { positionText } from "../host/position-text.ts"
import type { Comparison } from "./compare.ts"
import { inOrder } from "./order.ts"
import { sharedEnds } from "./tokens.ts"
import type { Match, Placed } from "./tree.ts"
import { commonWords, wordsOf } from "./words.ts"

/** Positions that both documents have: `size` of them from `from` in the old one, and from `start` in the new one. */
interface Span {
  from: number
  start: number
  size: number
  /** The edge of a container may be out of order, as when its first block has been lifted out. */
  isEdge?: boolean
}

/** One character for each position from before the first block's content to the end of the last one's. */
function textAlong(blocks: Match["olds"]): string {
  const start = blocks[0].pos + 1
  return blocks.reduce((text, { node, pos }) => text.padEnd(pos + 1 - start, "\n") + positionText(node), "")
}

const isOneKey = (old: string, next: string): boolean =>
  Math.abs(old.length - next.length) === 1 && sharedEnds(old, next).some((length) => length > 0)

/** What stays of the text of a match. A word that only grows or shrinks keeps its other letters. */
function spansInText({ budget }: Comparison, { olds, news }: Match): Span[] {
  const [old, next] = [textAlong(olds), textAlong(news)]
  const [oldStart, newStart] = [olds[0].pos + 1, news[0].pos + 1]
  const spans: Span[] = []
  let [from, start] = [oldStart, newStart]
  function skipTo(to: number, end: number): void {
    const [head, tail] = sharedEnds(
      old.slice(from - oldStart, to - oldStart),
      next.slice(start - newStart, end - newStart),
    )
    spans.push({ from, start, size: head }, { from: to - tail, start: end - tail, size: tail })
  }
  // A stream mostly just adds to the end. Neither that nor a key calls for the words of a long block.
  const common = next.startsWith(old) || isOneKey(old, next) ? [] : commonWords(budget, wordsOf(olds), wordsOf(news))
  for (const [word, partner] of common) {
    const size = word.to - word.from
    if (size !== partner.to - partner.from || word.from < from || partner.from < start) continue
    if (word.from > from || partner.from > start) skipTo(word.from, partner.from)
    spans.push({ from: word.from, start: partner.from, size })
    from = word.to
    start = partner.to
  }
  skipTo(oldStart + old.length, newStart + next.length)
  return spans.filter(({ size }) => size > 0)
}

/** The spans of a block's match, between those of its two edges. */
function withEdges({ olds, news }: Match, spans: readonly Span[], isEdge: boolean): Span[] {
  const [old, next] = [olds.at(-1), news.at(-1)] as [Placed, Placed]
  return [
    { from: olds[0].pos, start: news[0].pos, size: 1, isEdge },
    ...spans,
    { from: old.end - 1, start: next.end - 1, size: 1, isEdge },
  ]
}

function spansOf(comparison: Comparison, block: Placed): Span[] {
  const match = comparison.matchOf(block)
  if (match && (match.isMoved || match.olds[0] !== block)) return []
  const { node, pos } = block
  if (match?.news[0].node.eq(node) && match.olds.length === match.news.length)
    return [{ from: pos, start: match.news[0].pos, size: node.nodeSize }]
  if (node.isLeaf) return []
  if (node.inlineContent) return match ? withEdges(match, spansInText(comparison, match), false) : []
  const inside = block.children.flatMap((child) => spansOf(comparison, child))
  return match ? withEdges(match, inside, Boolean(block.parent)) : inside
}

/** What lies between the spans has been replaced. */
function mapOf(spans: readonly Span[]): StepMap {
  const ranges: number[] = []
  let [taken, newTaken] = [0, 0]
  for (const { from, start, size } of spans) {
    if (from > taken || start > newTaken) ranges.push(taken, from - taken, start - newTaken)
    taken = from + size
    newTaken = start + size
  }
  return new StepMap(ranges)
}

/** For the positions in the text blocks of one match. */
export const textMapOf = (comparison: Comparison, match: Match): StepMap =>
  mapOf(withEdges(match, spansInText(comparison, match), false))

/** It keeps the order of positions, so a block that has moved counts as deleted. */
export function stepMapOf(comparison: Comparison): StepMap {
  const isSure = ({ isEdge }: Span): boolean => !isEdge
  // A join takes in text from beyond the edges of containers, so those can be out of order in the old document too.
  const spans = inOrder(spansOf(comparison, comparison.old), ({ from }) => from, isSure)
  return mapOf(inOrder(spans, ({ start }) => start, isSure))
}

/** The innermost block around a position. */
export function blockAt(block: Placed, pos: number): Placed {
  const child = block.children.find((one) => one.pos < pos && pos < one.end)
  return child ? blockAt(child, pos) : block
}

/** Where a position in a text block is now, also if that block has moved. It is `undefined` if the block has gone. */
export function follow(comparison: Comparison, pos: number, side = 1): number | undefined {
  const block = blockAt(comparison.old, pos)
  const match = block.node.inlineContent ? comparison.matchOf(block) : undefined
  return match?.news[0].node.inlineContent ? textMapOf(comparison, match).map(pos, side) : undefined
}
