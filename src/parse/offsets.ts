// Where each character of a text block stands in the source. It is worked out on demand, by reading the block again.

import type { Mark, NodeType } from "prosemirror-model"
import { countUpTo } from "../grammar/sorted.ts"
import type { Block } from "./block.ts"
import { withShares } from "./inline/crossing.ts"
import { inlineNodes } from "./inline/nodes.ts"
import { scanInline } from "./inline/read.ts"
import type { Span } from "./inline/scan.ts"
import { contentOf, contentOffsets } from "./lines.ts"
import { type Reader, rereader } from "./reader.ts"
import { ownText } from "./source.ts"

/** Positions that are spelled as one, markers and all: a code span, an autolink, or an entity. */
export interface Atom {
  from: number
  to: number
  first: number
  length: number
  /** The mark that it gives them. */
  mark: Mark | null
}

/** The source of one position's character or inline node: itself, an escape, an entity, or a line end. */
export interface Spelling {
  from: number
  to: number
  atom?: Atom
  /** Those of the text that a raw node holds. */
  inner?: Spelling[]
  /** The label that an image refers to. */
  label?: string
}

export interface Spelled {
  /** One for each position of the content. */
  spellings: Spelling[]
  /** Outermost first. Here `from` and `to` are positions. */
  spans: Span[]
}

const eachOf = (offsets: readonly number[], from: number, length: number): Spelling[] =>
  Array.from({ length }, (_, index) => ({
    from: offsets[from + index] as number,
    to: offsets[from + index + 1] as number,
  }))

/** How the content of a text block of this type is spelled. */
export function spellingOf(reader: Reader, block: Block, type: NodeType): Spelled {
  if (reader.literal.has(block)) return { spellings: literalSpellings(reader, block), spans: [] }
  if (block.name === "foreign") return { spellings: foreignSpellings(block), spans: [] }
  const offsets = contentOffsets(reader.lines, block)
  if (!type.spec.code) return inlineSpelling(reader, block, type, offsets)
  const content = contentOf(reader.lines, block)
  // An HTML block's node has no white space at its edges.
  const [from, length] = block.name === "html" ? [content.search(/\S/), content.trim().length] : [0, content.length]
  return { spellings: eachOf(offsets, from, length), spans: [] }
}

/** Only its own reader knows where its text stands, so none of it has a spelling to copy. */
const foreignSpellings = ({ from, to, node }: Block): Spelling[] => {
  const length = node?.content.size ?? 0
  const atom = { from, to, first: 0, length, mark: null }
  return Array.from({ length }, () => ({ from, to, atom }))
}

/** Each line of the node is the end of a line of the source. */
function literalSpellings({ source: { clean } }: Reader, { from, to }: Block): Spelling[] {
  const own = ownText(clean, from, to)
  const offsets: number[] = []
  let lineEnd = from - 1
  for (const line of own.split("\n")) {
    const next = clean.indexOf("\n", lineEnd + 1)
    lineEnd = next < 0 || next > to ? to : next
    for (let at = lineEnd - line.length; at <= lineEnd; at++) offsets.push(at)
  }
  return eachOf(offsets, 0, own.trimEnd().length)
}

function inlineSpelling(reader: Reader, block: Block, type: NodeType, offsets: readonly number[]): Spelled {
  const scan = withShares(scanInline(rereader(reader), block, type))
  // Of two spans with the same runs, the one that paired later is outside.
  const spans = [...scan.spans].reverse().sort((a, b) => a.from - b.from || b.to - a.to)
  // This settles which pieces are nodes.
  inlineNodes(scan)
  const spellings: Spelling[] = []
  const pieceStarts: number[] = []
  for (const { from, to, start, text, node, mark, label } of scan.pieces) {
    const whole = { from: offsets[from] as number, to: offsets[to] as number }
    const length = node ? (node.text?.length ?? 1) : text.length
    const last = spellings.at(-1)
    // What stands for nothing, such as the line end after a `<br>`, goes with what is before it.
    if (length === 0 && start < 0 && last?.to === whole.from) (last.atom ?? last).to = whole.to
    const isItself = !node && start >= 0
    const atom = mark || (!isItself && length > 1) ? { ...whole, first: spellings.length, length, mark } : undefined
    const inner =
      node?.inlineContent && start >= 0 ? eachOf(offsets, start, Math.min(node.content.size, to - start)) : undefined
    for (const own of isItself ? eachOf(offsets, start, length) : Array.from({ length }, () => whole)) {
      spellings.push({ ...own, atom, inner, label })
      pieceStarts.push(from)
    }
  }
  return {
    spellings,
    spans: spans.map((span) => ({
      ...span,
      from: countUpTo(pieceStarts, span.from),
      to: countUpTo(pieceStarts, span.to - 1),
    })),
  }
}
