// The text of a source's leaves, with the offsets of each position in it.

import type { Node } from "prosemirror-model"
import { tokensOf } from "../compare/tokens.ts"
import type { Block } from "../parse/block.ts"
import { headOf } from "../parse/block.ts"
import { indexSource, type Leaf, type SourceIndex, spelledLeaf, topBlocks } from "../parse/leaves.ts"
import { contentOffsets } from "../parse/lines.ts"
import type { Spelling } from "../parse/offsets.ts"
import type { Parsed } from "../parse/parser.ts"
import { titleTypeOf } from "../syntax/containers.ts"
import { TITLE_ENTITY } from "../syntax/titles.ts"

/** A text block or a leaf of the parse. */
export interface SpelledLeaf {
  node: Node
  /** Where its block stands, markers and all. */
  from: number
  to: number
  /** One for each position of its content. */
  spellings(): Spelling[]
  /** Where its content would stand, if it has none. */
  hole: number
}

function eachPosition(source: SourceIndex, leaf: Leaf): Spelling[] {
  if (!leaf.node.inlineContent) return []
  const { spellings } = spelledLeaf(source, leaf)
  let index = 0
  return leaf.node.children.flatMap((node): Spelling[] => {
    const own = spellings.slice(index, index + (node.text?.length ?? 1))
    index += own.length
    const [{ from = 0, to = 0, inner = [] } = {}] = own
    if (node.isLeaf) return own
    const inside = Array.from({ length: node.content.size }, (_, at) => inner[at] ?? { from, to })
    return [{ from, to: inside[0]?.from ?? from }, ...inside, { from: inside.at(-1)?.to ?? from, to }]
  })
}

/** Only its own reader knows where the text of a foreign block stands, so each word is looked for after the one before. */
function searched(text: string, { from, to, node: whole }: Block): SpelledLeaf[] {
  const own = text.slice(from, to)
  // Its first line has only its name and attributes.
  let at = Math.max(0, own.indexOf("\n"))
  const find = (word: string): Spelling[] => {
    const start = own.indexOf(word, at)
    const spellings = Array.from({ length: word.length }, (_, index) =>
      start < 0 ? { from: from + at, to: from + at } : { from: from + start + index, to: from + start + index + 1 },
    )
    if (start >= 0) at = start + word.length
    return spellings
  }
  function leavesOf(node: Node): SpelledLeaf[] {
    if (!node.isTextblock && !node.isLeaf) return node.children.flatMap(leavesOf)
    const words = node.children.flatMap(({ text, nodeSize }) => (text ? tokensOf(text) : "\0".repeat(nodeSize)))
    const spellings = words.flatMap((word) => (word === " " && own[at] === "\n" ? find("\n") : find(word)))
    return [{ node, from: spellings[0]?.from ?? from + at, to: from + at, spellings: () => spellings, hole: from + at }]
  }
  return whole?.isLeaf ? [{ node: whole, from, to, spellings: () => [], hole: from }] : leavesOf(whole as Node)
}

/** A container's title is its block's only line. */
function titleOf({ lines }: Parsed, block: Block): SpelledLeaf[] {
  const head = headOf(block)
  const node = block.node?.firstChild
  if (!head || !node || node.type !== titleTypeOf(head.syntax)) return []
  const offsets = contentOffsets(lines, block)
  const [hole = block.from] = offsets
  const spelled = head.values.title ?? ""
  // An entity is one character, unless it is the author's and so stands in the title.
  const ownEntities = (node.textContent.match(TITLE_ENTITY) ?? []).map((entity) => `(?!${entity})`).join("")
  const character = new RegExp(`${ownEntities}${TITLE_ENTITY.source}|.`, "gs")
  const spellings = [...spelled.matchAll(character)].map(({ 0: { length }, index }) => ({
    from: hole + index,
    to: hole + index + length,
  }))
  return [
    {
      node,
      from: block.from,
      to: block.from + head.text.length,
      spellings: () => spellings,
      hole: Math.min(hole, block.from + head.text.length),
    },
  ]
}

export function spelledLeaves(parsed: Parsed): SpelledLeaf[] {
  const source = indexSource(parsed, topBlocks(parsed))
  const titlesIn = (block: Block): SpelledLeaf[] => [...titleOf(parsed, block), ...block.children.flatMap(titlesIn)]
  const leaves = source.leaves.flatMap((leaf): SpelledLeaf | SpelledLeaf[] => {
    const { block, node } = leaf
    if (block.name === "foreign" && !parsed.literal.has(block)) return searched(parsed.source.clean, block)
    // An empty container has been filled with a text block.
    let inner = node
    while (!inner.inlineContent && inner.lastChild) inner = inner.lastChild
    const hole = node.isLeaf
      ? block.from
      : node.isTextblock && node.childCount === 0
        ? (contentOffsets(parsed.lines, block)[0] as number)
        : block.to
    return {
      node: inner,
      from: inner === node ? block.from : block.to,
      to: block.to,
      spellings: () => eachPosition(source, leaf),
      hole,
    }
  })
  return [...titlesIn(source.root), ...leaves].sort((a, b) => a.from - b.from)
}
