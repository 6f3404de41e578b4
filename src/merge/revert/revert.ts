// A document less what a proposal has done to it, with all that the person has done since. It is a merge with no conflicts:
// where both wrote at one place, the result has the original and then the person's words.
//
// 1. `links.ts` finds each word of the proposed document in the original and in the current one.
// 2. `restored.ts` says which of the original's words come back.
// 3. `lines.ts` puts the words that stay in order, and into blocks.
// 4. `inline.ts`, `tables.ts` and `blocks.ts` build the nodes.
//
// Each word is placed once. So where a comparison goes wrong, a word counts as the person's, and stays.

import { Fragment, type Node } from "prosemirror-model"
import { type Comparison, compare, compareTrees } from "../../compare/compare.ts"
import { EXACT } from "../../compare/equivalence.ts"
import { Placed } from "../../compare/tree.ts"
import { type BlockStrand, fitted, nested, nodesOf, textblockOf, withContent } from "./blocks.ts"
import { contentFinder } from "./inline.ts"
import { type Line, linesOf } from "./lines.ts"
import { linkedWords } from "./links.ts"
import { type Restored, restoredIn } from "./restored.ts"
import { mapStages, type Stages } from "./strands.ts"
import { revertTable } from "./tables.ts"
import { anyOf } from "./words.ts"

/** A proposal is compared once, however often the person edits. */
const proposals = new WeakMap<Node, Comparison>()

function comparisonOf({ original, proposed }: Stages<Node>): Comparison {
  const known = proposals.get(proposed)
  const comparison = known?.next.node === original ? known : compare(EXACT, proposed, original)
  proposals.set(proposed, comparison)
  return comparison
}

const blocksOf = ({ start: { original, proposed, current } }: Line): BlockStrand => ({
  original: original?.block,
  proposed: proposed?.block,
  current: current?.block,
})

function nodeFinder(restored: Restored): (line: Line) => Node | undefined {
  const contentOf = contentFinder(restored)
  return (line) => {
    const { start, words } = line
    const nodes = nodesOf(blocksOf(line))
    const { original, proposed, current } = nodes
    if (start.isWhole) return original
    if (anyOf(nodes).inlineContent) {
      // A block whose last words go is left out, also if the person had written in it for a while.
      const isWanted = proposed
        ? original && current && !(start.original?.next && start.current?.next)
        : current || !start.original?.next
      return isWanted || words.length > 0 ? textblockOf(nodes, contentOf(line)) : undefined
    }
    if (!proposed) return current ?? (restored.returning.has(start) ? original : undefined)
    if (!current || current.eq(proposed)) return current && original
    if (original?.eq(proposed)) return current
    const isTable = current.type.spec.tableRole === "table"
    if (isTable) return revertTable({ original: original ?? proposed.copy(), proposed, current }, reverted)
    return withContent(nodes, current.content)
  }
}

function revertedBlocks(nodes: Stages<Node>): Node[] {
  const original = comparisonOf(nodes)
  const comparisons = { original, current: compareTrees(original.old, new Placed(EXACT, nodes.current)) }
  const words = linkedWords(comparisons)
  const restored = restoredIn(words)
  const nodeOf = nodeFinder(restored)
  const leaves = linesOf(words, restored).flatMap((line) => {
    const node = nodeOf(line)
    return node ? { node, strand: blocksOf(line) } : []
  })
  return nested(comparisons, leaves)
}

/** The three may be documents, or other blocks of one kind. */
export function reverted(nodes: Stages<Node>): Node {
  const { original, proposed, current } = nodes
  if (current.eq(proposed)) return original
  if (original.eq(proposed) || original.eq(current)) return current
  if (!current.inlineContent) return withContent(nodes, fitted(current.type, revertedBlocks(nodes)))
  const blocks = revertedBlocks(mapStages(nodes, (node) => node.copy(Fragment.from(node))))
  return withContent(nodes, Fragment.fromArray(blocks.flatMap(({ children }) => children)))
}
