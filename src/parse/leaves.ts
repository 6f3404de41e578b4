// The leaves of a source and their text, which a save and a source map both follow.

import type { Node } from "prosemirror-model"
import { OPAQUE } from "../grammar/characters.ts"
import { countUpTo } from "../grammar/sorted.ts"
import { obtain } from "../memo.ts"
import { cellsOfRow } from "./block/kinds/table.ts"
import { type Block, createBlock } from "./block.ts"
import { type Spelled, spellingOf } from "./offsets.ts"
import type { Parsed } from "./parser.ts"

/** A block with no others in it, or a cell. */
export interface Leaf {
  block: Block
  /** Its node, or the text block that its cell holds. */
  node: Node
  /** Where its text starts in the source's `text`. */
  start: number
  spelled?: Spelled
}

export interface SourceIndex {
  parsed: Parsed
  root: Block
  parents: { get(block: Block): Block | undefined }
  cells: Map<Block, Block[]>
  leaves: Leaf[]
  /** The text of all leaves, each between two `BOUNDARY`s. */
  text: string
  starts: number[]
}

/** No parsed text has this character. */
export const BOUNDARY = "\0"

/** One character for each position of inline content. */
export const textOf = (content: readonly Node[]): string => content.map(({ text }) => text ?? OPAQUE).join("")

/** In a schema of one text block, all blocks are that one. */
export function topBlocks({ joined, blocks, doc }: Parsed): readonly Block[] {
  if (!joined) return blocks
  const whole = createBlock("paragraph", blocks[0]?.from ?? 0, blocks.at(-1)?.to ?? 0)
  return blocks.length > 0 ? [{ ...whole, children: blocks, node: doc.inlineContent ? doc : doc.firstChild }] : []
}

export function indexSource(parsed: Parsed, blocks: readonly Block[]): SourceIndex {
  const root = { ...createBlock("root", 0, parsed.source.clean.length), children: blocks }
  const parents = new Map<Block, Block>()
  const source: SourceIndex = {
    parsed,
    root,
    parents,
    cells: new Map(),
    leaves: [],
    text: BOUNDARY,
    starts: [],
  }
  function add(block: Block, parent: Block): void {
    const node = block.node as Node
    parents.set(block, parent)
    const inner = block.name === "tableCell" && !node.isTextblock ? node.child(0) : node
    const children = block.name === "tableRow" ? cellsOf(block, node) : block.children
    if (!inner.isTextblock && children.length > 0) {
      for (const child of children) add(child, block)
      return
    }
    source.leaves.push({ block, node: inner, start: source.text.length })
    source.starts.push(source.text.length)
    source.text += (inner.isTextblock ? textOf(inner.children) : "") + BOUNDARY
  }
  function cellsOf(row: Block, { children }: Node): Block[] {
    const cells = cellsOfRow(parsed, row, children.length).map((cell, column) => ({
      ...cell,
      node: children[column] ?? null,
    }))
    source.cells.set(row, cells)
    return cells
  }
  for (const block of blocks) add(block, root)
  return source
}

/** The leaf whose text has the character at `index`. */
export const leafAt = ({ leaves, starts }: SourceIndex, index: number): Leaf =>
  leaves[countUpTo(starts, index) - 1] as Leaf

/** The leaves of the blocks that stand between two offsets. */
export const leavesBetween = ({ leaves }: SourceIndex, from: number, to: number): Leaf[] =>
  leaves.slice(firstFrom(leaves, from), firstFrom(leaves, to + 1))

export const leafOf = (source: SourceIndex, block: Block): Leaf | undefined =>
  leavesBetween(source, block.from, block.from).find((leaf) => leaf.block === block)

function firstFrom(leaves: readonly Leaf[], offset: number): number {
  let [low, high] = [0, leaves.length]
  while (low < high) {
    const middle = (low + high) >> 1
    if ((leaves[middle] as Leaf).block.from < offset) low = middle + 1
    else high = middle
  }
  return low
}

export function spelledLeaf({ parsed }: SourceIndex, leaf: Leaf): Spelled {
  leaf.spelled ??= parsed.joined ? spelledAsOne(parsed, leaf) : spellingOf(parsed, leaf.block, leaf.node.type)
  return leaf.spelled
}

/** What parts two blocks is spelled by the two breaks that stand for it. */
function spelledAsOne(parsed: Parsed, { block, node }: Leaf): Spelled {
  const all: Spelled = { spellings: [], spans: [] }
  for (const [index, child] of block.children.entries()) {
    const gap = { from: block.children[index - 1]?.to ?? 0, to: child.from }
    const atom = { ...gap, first: all.spellings.length, length: 2, mark: null }
    if (index > 0) all.spellings.push({ ...gap, atom }, { ...gap, atom })
    const shift = all.spellings.length
    const { spellings, spans } = spellingOf(parsed, child, node.type)
    for (const { from, to, atom, label } of spellings)
      all.spellings.push({ from, to, label, atom: atom && { ...atom, first: atom.first + shift } })
    for (const span of spans) all.spans.push({ ...span, from: span.from + shift, to: span.to + shift })
  }
  return all
}

const places = new WeakMap<Block, Map<Block, number>>()

/** The sibling after a block. */
export function blockAfter({ parents }: SourceIndex, block: Block): Block | undefined {
  const parent = parents.get(block)
  const indexes =
    parent && obtain(places, parent, ({ children }) => new Map(children.map((child, index) => [child, index])))
  return parent?.children[(indexes?.get(block) ?? -2) + 1]
}
