// Positions in a document and offsets in its Markdown. The two are matched leaf by leaf, and within a leaf only on demand.

import { Fragment, type Node } from "prosemirror-model"
import { StepMap } from "prosemirror-transform"
import { type Codec, checkDocument, combine, internalsOf } from "../codec.ts"
import { type Comparison, compare } from "../compare/compare.ts"
import { type Equivalence, equivalenceBy } from "../compare/equivalence.ts"
import { textMapOf } from "../compare/mapping.ts"
import type { Match, Placed } from "../compare/tree.ts"
import { countUpTo } from "../grammar/sorted.ts"
import type { Spelling } from "../parse/offsets.ts"
import type { ParseOptions } from "../parse/options.ts"
import { meaningOf } from "../parse/recent.ts"
import { type SpelledLeaf, spelledLeaves } from "./spelled.ts"

export interface SourceMap {
  /** Where the character after a position starts or, with `side` -1, where the one before it ends. */
  offsetOf(pos: number, side?: -1 | 1): number
  /** The position before the character that an offset is in. */
  posOf(offset: number): number
}

/** A text block and the start of its content, or a leaf and the position before it. */
interface Leaf {
  node: Node
  pos: number
}

/** Leaves of the two that stand for each other. Most have one of each. */
interface Pair {
  match: Match
  own: Leaf[]
  spelled: SpelledLeaf[]
  points?: Points
}

/** Each matched position, and the offsets between which the character after it is spelled. */
type Points = Record<"positions" | "starts" | "ends", number[]>

function leavesOf(doc: Node): Leaf[] {
  const leaves: Leaf[] = doc.inlineContent ? [{ node: doc, pos: 0 }] : []
  doc.descendants((node, pos, parent) => {
    if (node.isInline) return false
    // An empty paragraph among others has no Markdown.
    const isDropped =
      node.childCount === 0 && node.type === parent?.type.contentMatch.defaultType && parent.childCount > 1
    if (node.isLeaf || (node.isTextblock && !isDropped)) leaves.push({ node, pos: pos + Number(node.isTextblock) })
    return !node.isTextblock
  })
  return leaves
}

const keyOf = (node: Node): string => node.textContent.trim() || `\0${node.type.name}`

/** Only text counts. The document may have another shape than its parse, and hold what Markdown cannot say. */
const BY_TEXT: Equivalence = { ...equivalenceBy(keyOf), isSealed: () => false }

/** `comparison` is of two documents that have just these leaves. */
function pairsIn(comparison: Comparison, own: readonly Leaf[], spelled: readonly SpelledLeaf[]): Pair[] {
  const indexes = new Map(comparison.next.children.map((block, index) => [block, index]))
  return comparison.old.children.flatMap((block, index) => {
    const match = comparison.matchOf(block)
    if (!match || match.isMoved || match.olds[0] !== block) return []
    const first = indexes.get(match.news[0]) as number
    return {
      match,
      own: own.slice(index, index + match.olds.length),
      spelled: spelled.slice(first, first + match.news.length),
    }
  })
}

/** The end of each leaf counts as one more character. */
function pointsOf(comparison: Comparison, { match, own, spelled }: Pair): Points {
  const spellings = new Map<number, Spelling>()
  for (const [index, leaf] of spelled.entries()) {
    const [all, start] = [leaf.spellings(), (match.news[index] as Placed).pos + 1]
    const end = all.at(-1)?.to ?? leaf.hole
    for (let at = 0; at <= leaf.node.content.size; at++) spellings.set(start + at, all[at] ?? { from: end, to: end })
  }
  const map = match.olds[0].node.isLeaf
    ? StepMap.offset(match.news[0].pos - match.olds[0].pos)
    : textMapOf(comparison, match)
  const points: Points = { positions: [], starts: [], ends: [] }
  let after = spellings.get(match.news[0].pos + 1)?.from ?? 0
  for (const [index, { node, pos }] of own.entries()) {
    for (let at = 0; at <= node.content.size; at++) {
      const place = map.mapResult((match.olds[index] as Placed).pos + 1 + at)
      // What is spelled as something else, as an emoji's node is, starts where the character before it ends.
      const { from = after, to = after } = (!place.deleted && spellings.get(place.pos)) || {}
      points.positions.push(pos + at)
      points.starts.push(from)
      points.ends.push(to)
      after = to
    }
  }
  return points
}

/** `text` is the document's source, or a save of it. */
export function sourceMap(codec: Codec, doc: Node, text: string, options: ParseOptions = {}): SourceMap {
  const internals = internalsOf(codec)
  checkDocument(internals, "sourceMap", doc)
  const meaning = meaningOf(combine(internals.defaults, options))
  // The parse of a save is not kept, since it could push out the source that the next save needs.
  const parsed = internals.recent.find(text, meaning) ?? internals.parse(text, meaning)
  const { source } = parsed
  const leaves = { own: leavesOf(doc), spelled: spelledLeaves(parsed) }
  const flat = (all: readonly { node: Node }[]): Node => doc.copy(Fragment.fromArray(all.map(({ node }) => node)))
  const comparison = compare(BY_TEXT, flat(leaves.own), flat(leaves.spelled))
  const pairs = pairsIn(comparison, leaves.own, leaves.spelled)
  const firstPositions = pairs.map(({ own }) => (own[0] as Leaf).pos)
  const firstOffsets = pairs.map(({ spelled }) => (spelled[0] as SpelledLeaf).from)
  const pointsIn = (pair: Pair): Points => (pair.points ??= pointsOf(comparison, pair))

  function offsetOf(pos: number, side: -1 | 1 = 1): number {
    const index = countUpTo(firstPositions, pos) - 1
    const [above, below] = [pairs[index], pairs[index + 1]]
    const end = above ? (pointsIn(above).positions.at(-1) as number) : Number.NEGATIVE_INFINITY
    const pair = below && pos - end >= (firstPositions[index + 1] as number) - pos ? below : above
    if (!pair) return source.bom.length
    const { positions, starts, ends } = pointsIn(pair)
    const point = Math.max(0, countUpTo(positions, pos) - 1)
    const looksBack = side < 0 && positions[point - 1] === pos - 1
    return source.original((looksBack ? ends[point - 1] : starts[point]) as number)
  }

  function posOf(original: number): number {
    const offset = source.cleaned(original)
    const index = countUpTo(firstOffsets, offset) - 1
    const [above, below] = [pairs[index], pairs[index + 1]]
    const end = above?.spelled.at(-1)?.to ?? Number.NEGATIVE_INFINITY
    const start = firstOffsets[index + 1] ?? Number.POSITIVE_INFINITY
    // The markers at the start of a line go with its text.
    const isOnNextLine = (): boolean =>
      source.place(offset).line === source.place(start).line && source.place(offset).line !== source.place(end).line
    const pair = below && offset > end && (start - offset < offset - end || isOnNextLine()) ? below : above
    if (!pair) return 0
    const { positions, starts, ends } = pointsIn(pair)
    const before = countUpTo(starts, offset) - 1
    const isInside = before >= 0 && (starts[before] === offset || offset < (ends[before] as number))
    // A marker goes with the character after it.
    return positions[isInside ? before : Math.min(before + 1, positions.length - 1)] as number
  }

  return { offsetOf, posOf }
}
