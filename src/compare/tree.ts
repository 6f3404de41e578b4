// A document as a comparison sees it. One node may stand in many places, so it is places that are matched.

import type { Node } from "prosemirror-model"
import type { Range } from "../host/steps.ts"
import type { Equivalence } from "./equivalence.ts"

/** A block at its place in a document. Its children are found when they are first asked for. */
export class Placed {
  readonly how: Equivalence
  readonly node: Node
  /** The position before it, which is -1 for the document. */
  readonly pos: number
  readonly parent: Placed | undefined
  readonly depth: number
  private known: Placed[] | undefined

  constructor(how: Equivalence, node: Node, pos = -1, parent?: Placed) {
    this.how = how
    this.node = node
    this.pos = pos
    this.parent = parent
    this.depth = parent ? parent.depth + 1 : 0
  }

  /** The position after it. */
  get end(): number {
    return this.pos + this.node.nodeSize
  }

  /** A text block, a block with no content, or a table. Any other block is a container. */
  get isLeaf(): boolean {
    return this.node.inlineContent || this.node.childCount === 0 || this.how.isSealed(this.node)
  }

  get children(): Placed[] {
    this.known ??= childrenOf(this)
    return this.known
  }
}

/** If all of them are invisible, one that can have content stays, to be filled or emptied. */
function childrenOf(parent: Placed): Placed[] {
  const { how } = parent
  const all: Placed[] = []
  const addBlocksOf = (container: Node, pos: number): void =>
    container.forEach((node, offset) => {
      if (how.isTransparent(node)) addBlocksOf(node, pos + 1 + offset)
      else all.push(new Placed(how, node, pos + 1 + offset, parent))
    })
  if (parent.node.firstChild?.isBlock) addBlocksOf(parent.node, parent.pos)
  const visible = all.filter(({ node }) => !how.isInvisible(node))
  return visible.length > 0 ? visible : all.filter(({ node }) => !node.isLeaf).slice(0, 1)
}

export const nodesIn = (blocks: readonly Placed[]): Node[] => blocks.map(({ node }) => node)

export const leavesOf = (block: Placed): Placed[] => (block.isLeaf ? [block] : block.children.flatMap(leavesOf))

/** The blocks that reach into a range, outermost first. */
export function blocksAt(parent: Placed, { from, to }: Range): Placed[] {
  const { children } = parent
  let [low, high] = [0, children.length]
  while (low < high) {
    const middle = (low + high) >> 1
    if ((children[middle] as Placed).end <= from) low = middle + 1
    else high = middle
  }
  const found: Placed[] = []
  for (let child = children[low]; child && child.pos < to; child = children[++low])
    found.push(child, ...blocksAt(child, { from, to }))
  return found
}

/** Old blocks and what they have become. A split text block has several new ones, and a join has several old ones. */
export interface Match {
  olds: [Placed, ...Placed[]]
  news: [Placed, ...Placed[]]
  /** It is out of order with the blocks that have stayed. One that is in order may still have another parent. */
  isMoved: boolean
}

/** The match of each block that has one, old or new. */
export type Matches = Map<Placed, Match>

export function link(matches: Matches, old: Placed, next: Placed, isMoved = false): Match {
  const match: Match = { olds: [old], news: [next], isMoved }
  matches.set(old, match).set(next, match)
  return match
}
