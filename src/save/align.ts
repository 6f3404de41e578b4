import type { Node } from "prosemirror-model"
import { obtain } from "../memo.ts"
import type { Block } from "../parse/block.ts"

/** A node of the document, and the block of the source that it came from. */
export interface Pairing {
  node: Node
  /** The index of that block among its siblings, or -1 for a new node. */
  origin: number
  /** Markdown cannot tell the two apart. */
  same: boolean
}

/** A node's Markdown out of context. Equal keys mean equal nodes, but for what Markdown cannot say. */
export type KeyOf = (node: Node) => string

/** A block takes on a node that equals its own, so that the next save finds it by identity. */
export function isSame(block: Block | undefined, node: Node | undefined): boolean {
  if (!block || !node || (block.node !== node && !block.node?.eq(node))) return false
  block.node = node
  return true
}

/** Pairs nodes with blocks: by identity, then by equality, then by position and likeness. Empty nodes are left out. */
export function align(blocks: readonly Block[], nodes: readonly Node[], keyOf: KeyOf): Pairing[] {
  const unused = new Set(blocks.keys())
  const byNode = new Map(blocks.map(({ node }, index) => [node, index]))
  const pairings = nodes.map((node): Pairing => {
    const origin = byNode.get(node) ?? -1
    return unused.delete(origin) ? { node, origin, same: true } : { node, origin: -1, same: false }
  })
  const keyAt = (index: number): string => keyOf(blocks[index]?.node as Node)

  /** Offers each unpaired node the block that stands where it does. */
  function pairEqual(find: (node: Node, expected: number) => number | undefined): void {
    let expected = 0
    for (const pairing of pairings) {
      const origin = pairing.same ? undefined : find(pairing.node, expected)
      if (origin !== undefined && unused.delete(origin)) Object.assign(pairing, { origin, same: true })
      expected = pairing.same ? pairing.origin + 1 : expected + 1
    }
  }
  pairEqual((node, expected) => (unused.has(expected) && isSame(blocks[expected], node) ? expected : undefined))

  const byKey = new Map<string, number[]>()
  for (const index of [...unused].reverse()) obtain(byKey, keyAt(index), () => []).push(index)
  pairEqual((node, expected) => {
    if (unused.has(expected) && keyAt(expected) === keyOf(node)) return expected
    const equal = byKey.get(keyOf(node)) ?? []
    while (equal.length > 0 && !unused.has(equal.at(-1) ?? -1)) equal.pop()
    return equal.at(-1)
  })

  const written = pairings.filter(({ same, node }) => same || keyOf(node))
  for (let start = 0, end = 0; start < written.length; start = ++end) {
    while (written[end]?.same === false) end++
    const candidates: number[] = []
    for (let index = (written[start - 1]?.origin ?? -1) + 1; start < end && unused.has(index); index++) {
      candidates.push(index)
    }
    const likeness = (node: Node, index: number): number =>
      areAkin(node, blocks[index]?.node) ? sharedEdges(keyOf(node), keyAt(index)) + 1 : 0
    pairAlike(written.slice(start, end), candidates, likeness, unused)
  }
  return written
}

const areAkin = (a: Node, b: Node | null | undefined): boolean =>
  a.type === b?.type || (a.isTextblock && Boolean(b?.isTextblock) && !a.type.spec.code && !b?.type.spec.code)

function sharedEdges(a: string, b: string): number {
  const limit = Math.min(a.length, b.length)
  let [start, end] = [0, 0]
  while (start < limit && a[start] === b[start]) start++
  while (start + end < limit && a.at(-1 - end) === b.at(-1 - end)) end++
  return start + end
}

/** How far from its own position an edited node is looked for. */
const MAX_DRIFT = 20

function pairAlike(
  pairings: readonly Pairing[],
  candidates: readonly number[],
  likeness: (node: Node, index: number) => number,
  unused: Set<number>,
): void {
  const options = pairings.flatMap((pairing, position) =>
    candidates.slice(Math.max(0, position - MAX_DRIFT), position + MAX_DRIFT).map((origin) => {
      const drift = Math.abs(origin - (candidates[0] ?? 0) - position)
      return { pairing, origin, drift, score: likeness(pairing.node, origin) }
    }),
  )
  for (const { pairing, origin, score } of options.sort((a, b) => b.score - a.score || a.drift - b.drift)) {
    if (score > 0 && pairing.origin < 0 && unused.delete(origin)) pairing.origin = origin
  }
}
