// A received change may be rejected or undone. The blocks that are then as they were get their former text back.

import type { Node } from "prosemirror-model"
import { differences } from "../align/differences.ts"
import type { Internals } from "../codec.ts"
import { compare } from "../compare/compare.ts"
import type { Equivalence } from "../compare/equivalence.ts"
import { textMapOf } from "../compare/mapping.ts"
import { leavesOf, type Placed } from "../compare/tree.ts"
import { type FormerText, formerTexts } from "../host/proposal.ts"
import type { Block } from "../parse/block.ts"
import type { ParseOptions } from "../parse/options.ts"
import type { Parsed } from "../parse/parser.ts"
import { habitsOf } from "../save/habits.ts"
import { withEquivalence } from "../update/update.ts"

/** Some top-level blocks of a text, and where they stand in it. */
interface Part {
  nodes: Node[]
  from: number
  to: number
}

const textOf = ({ source }: Parsed, { from, to }: Block): string => source.clean.slice(from, to)

function partOf({ blocks, source }: Parsed, first: number, end: number, withGaps: boolean): Part {
  const own = blocks.slice(first, end)
  const [from, to] = withGaps ? [blocks[first - 1]?.to, blocks[end]?.from] : [own[0]?.from, own.at(-1)?.to]
  return { nodes: own.flatMap(({ node }) => node ?? []), from: from ?? 0, to: to ?? source.clean.length }
}

function differingParts(one: Parsed, other: Parsed): [Part, Part][] {
  const [oldKey, newKey] = [(block: Block) => textOf(one, block), (block: Block) => textOf(other, block)]
  const found = differences(one.blocks, other.blocks, { oldKey, newKey, isSame: (a, b) => oldKey(a) === newKey(b) })
  return found.flatMap(({ from, to, start, end }): [Part, Part][] =>
    to - from === end - start
      ? Array.from({ length: to - from }, (_, at) => [
          partOf(one, from + at, from + at + 1, false),
          partOf(other, start + at, start + at + 1, false),
        ])
      : [[partOf(one, from, to, true), partOf(other, start, end, true)]],
  )
}

/** Gives how well a part of a text fits a document: the positions of it that the document has, less those that it lacks. */
function fitFinder(equivalence: Equivalence, parsed: Parsed, doc: Node): (part: Part) => number {
  const comparison = compare(equivalence, parsed.doc, doc)
  const placed = new Map(comparison.old.children.map((block) => [block.node, block]))
  function fitOf(block: Placed): number {
    const [match, { nodeSize }] = [comparison.matchOf(block), block.node]
    // A block that is the very same beats one that differs only in its marks.
    if (match && !match.isMoved && comparison.fateOf(block) === "kept") return nodeSize + Number(block.depth === 1)
    if (!block.node.inlineContent && block.children.length > 0 && leavesOf(block).some(comparison.matchOf))
      return block.children.reduce((sum, child) => sum + fitOf(child), 0)
    if (!match || match.isMoved) return -nodeSize
    let fit = nodeSize
    textMapOf(comparison, match).forEach((from, to) => {
      fit -= 2 * Math.max(0, Math.min(to, block.end) - Math.max(from, block.pos))
    })
    return fit
  }
  return ({ nodes }) => nodes.flatMap((node) => placed.get(node) ?? []).reduce((sum, block) => sum + fitOf(block), 0)
}

/** The preferred text, with the other's blocks wherever those fit the document better. */
function mixedText(equivalence: Equivalence, doc: Node, preferred: Parsed, other: Parsed): string {
  const [ownFit, otherFit] = [fitFinder(equivalence, preferred, doc), fitFinder(equivalence, other, doc)]
  const { source } = preferred
  let { text } = preferred
  for (const [own, rival] of differingParts(preferred, other).reverse()) {
    if (otherFit(rival) <= ownFit(own)) continue
    const lines = other.source.clean.slice(rival.from, rival.to).replaceAll("\n", habitsOf(preferred).lineEnd)
    text = text.slice(0, source.original(own.from)) + lines + text.slice(source.original(own.to))
  }
  return text
}

export interface Sources {
  /** A text has been received. `text` is the save of the document before it. */
  noteChange(before: Node, after: Node, text: string): void
  /** What a document is saved against, if `latest` is the file's text. */
  sourceFor(doc: Node, latest: Parsed): Parsed
}

/** A review says which former text a document has. Without one, only the last change can be undone with its spelling. */
export function createSources(codec: Internals, options: ParseOptions, parse: (text: string) => Parsed): Sources {
  let last: { before: Node; removed: Node[]; text: string } | undefined
  const mixes = new WeakMap<FormerText, { latest: Parsed; mixed: Parsed }>()

  function undoneIn(doc: Node): FormerText | undefined {
    const isBack = (node: Node): unknown => last?.removed.some((old) => old.nodeSize === node.nodeSize && old.eq(node))
    const isPreferred = last?.before.eq(doc) ?? false
    return last && (isPreferred || doc.children.some(isBack)) ? { text: last.text, isPreferred } : undefined
  }
  return {
    noteChange(before, after, text) {
      const left = new Set(after.children)
      last = before === after ? undefined : { before, removed: before.children.filter((node) => !left.has(node)), text }
    },
    sourceFor(doc, latest) {
      const former = formerTexts.get(doc) ?? undoneIn(doc)
      if (!former || former.text === latest.text) return latest
      const known = mixes.get(former)
      if (known?.latest === latest) return known.mixed
      const [preferred, other] = former.isPreferred ? [parse(former.text), latest] : [latest, parse(former.text)]
      const text = withEquivalence(codec, doc, options, (equivalence) =>
        mixedText(equivalence, codec.shape.plain(doc), preferred, other),
      )
      const mixed = text === preferred.text ? preferred : parse(text)
      mixes.set(former, { latest, mixed })
      return mixed
    },
  }
}
