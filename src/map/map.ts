// Positions in a document and offsets in its Markdown. The two are matched leaf by leaf, and within a leaf only on demand.

import type { Node } from "prosemirror-model"
import { differences } from "../align/differences.ts"
import { traceEdits } from "../align/edits.ts"
import { type Codec, checkDocument, combine, internalsOf } from "../codec.ts"
import { countUpTo } from "../grammar/sorted.ts"
import { positionText } from "../host/position-text.ts"
import { BOUNDARY } from "../parse/leaves.ts"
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
interface Match {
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

const keyOf = ({ node }: { node: Node }): string => node.textContent.trim() || `${BOUNDARY}${node.type.name}`

function matchLeaves(own: readonly Leaf[], spelled: readonly SpelledLeaf[]): Match[] {
  const found = differences(own, spelled, { isSame: (a, b) => keyOf(a) === keyOf(b), oldKey: keyOf, newKey: keyOf })
  const matches: Match[] = []
  let [old, next] = [0, 0]
  for (const { from, to, start, end } of [...found, { from: own.length, to: 0, start: 0, end: 0 }]) {
    while (old < from) matches.push({ own: [own[old++] as Leaf], spelled: [spelled[next++] as SpelledLeaf] })
    if (from < to && start < end) matches.push({ own: own.slice(from, to), spelled: spelled.slice(start, end) })
    old = to
    next = end
  }
  return matches
}

/** The end of each leaf counts as one more character. */
function pointsOf({ own, spelled }: Match): Points {
  const textOf = (leaves: readonly { node: Node }[]): string =>
    leaves.map(({ node }) => positionText(node) + BOUNDARY).join("")
  const positions = own.flatMap(({ node, pos }) => Array.from({ length: node.content.size + 1 }, (_, at) => pos + at))
  const spellings = spelled.flatMap((leaf) => {
    const all = leaf.spellings()
    const end = all.at(-1)?.to ?? leaf.hole
    return Array.from({ length: leaf.node.content.size + 1 }, (_, at) => all[at] ?? { from: end, to: end })
  })
  const points: Points = { positions: [], starts: [], ends: [] }
  for (const [index, origin] of traceEdits(textOf(spelled), textOf(own)).entries()) {
    // What is spelled as something else, as an emoji's node is, starts where the character before it ends.
    const after = points.ends.at(-1) ?? spellings[0]?.from ?? 0
    const { from = after, to = after } = spellings[origin] ?? {}
    points.positions.push(positions[index] as number)
    points.starts.push(from)
    points.ends.push(to)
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
  const matches = matchLeaves(leavesOf(doc), spelledLeaves(parsed))
  const firstPositions = matches.map(({ own }) => (own[0] as Leaf).pos)
  const firstOffsets = matches.map(({ spelled }) => (spelled[0] as SpelledLeaf).from)
  const pointsIn = (match: Match): Points => (match.points ??= pointsOf(match))

  function offsetOf(pos: number, side: -1 | 1 = 1): number {
    const index = countUpTo(firstPositions, pos) - 1
    const [above, below] = [matches[index], matches[index + 1]]
    const end = above ? (pointsIn(above).positions.at(-1) as number) : Number.NEGATIVE_INFINITY
    const match = below && pos - end >= (firstPositions[index + 1] as number) - pos ? below : above
    if (!match) return source.bom.length
    const { positions, starts, ends } = pointsIn(match)
    const point = Math.max(0, countUpTo(positions, pos) - 1)
    const looksBack = side < 0 && positions[point - 1] === pos - 1
    return source.original((looksBack ? ends[point - 1] : starts[point]) as number)
  }

  function posOf(original: number): number {
    const offset = source.cleaned(original)
    const index = countUpTo(firstOffsets, offset) - 1
    const [above, below] = [matches[index], matches[index + 1]]
    const end = above?.spelled.at(-1)?.to ?? Number.NEGATIVE_INFINITY
    const start = firstOffsets[index + 1] ?? Number.POSITIVE_INFINITY
    // The markers at the start of a line go with its text.
    const isOnNextLine = (): boolean =>
      source.place(offset).line === source.place(start).line && source.place(offset).line !== source.place(end).line
    const match = below && offset > end && (start - offset < offset - end || isOnNextLine()) ? below : above
    if (!match) return 0
    const { positions, starts, ends } = pointsIn(match)
    const before = countUpTo(starts, offset) - 1
    const isInside = before >= 0 && (starts[before] === offset || offset < (ends[before] as number))
    // A marker goes with the character after it.
    return positions[isInside ? before : Math.min(before + 1, positions.length - 1)] as number
  }

  return { offsetOf, posOf }
}
