// The three versions as flat lists of strands. A block has one strand in all lists, wherever each side has put it:
//
//   base     - a        [list [item a item] list]
//   theirs   > a        [quote a quote]

import type { Node } from "prosemirror-model"
import { type Comparison, compareTrees } from "../../compare/compare.ts"
import { haveTradedWords } from "../../compare/splits.ts"
import { leavesOf, Placed } from "../../compare/tree.ts"
import { isList } from "../../host/structure.ts"
import { obtain } from "../../memo.ts"
import { mapVersions, SIDES, type Side, type Versions } from "../chunks.ts"
import { mergeMarkup } from "../keys.ts"
import type { Merge } from "../session.ts"

/**
 * A block that is merged as a whole, or an edge of a container that is merged block by block. A version that lacks it has no
 * blocks, and one that has split it has several.
 */
export interface Strand extends Versions<Placed[]> {
  kind: "whole" | "start" | "end"
}

export interface Lineup {
  /** Each list begins with the start of the document. */
  strands: Versions<Strand[]>
  /** The start of the container that a block is in. */
  parentOf(block: Placed): Strand
  hasMoved(side: Side, block: Placed): boolean
}

type Comparisons = Record<Side, Comparison>
type Visit = [block: Placed, kind: Strand["kind"]]

export const blocksOf = ({ base, mine, theirs }: Strand): Placed[] => [...base, ...mine, ...theirs]

/** The strand that has the blocks of all of these. */
export const united = (strands: readonly Strand[]): Strand => ({
  ...mapVersions(strands[0] as Strand, (_, version) =>
    strands.flatMap((strand) => strand[version]).sort((a, b) => a.pos - b.pos),
  ),
  kind: (strands[0] as Strand).kind,
})

/** Whether no block has come into a container or gone out of it to another place. */
function isSelfContained({ matchOf }: Comparison, old: Placed): boolean {
  const leaves = new Set([old, ...(matchOf(old)?.news ?? [])].flatMap(leavesOf))
  const matches = [...leaves].flatMap((leaf) => matchOf(leaf) ?? [])
  return matches.every(({ olds, news }) => [...olds, ...news].every((leaf) => leaves.has(leaf)))
}

/** Whether a container is unchanged, or gone, or in conflict as a whole. */
function staysWhole({ roles }: Merge, comparisons: Comparisons, old: Placed): boolean {
  const base = old.node
  const [mine, theirs] = SIDES.map((side) => comparisons[side].matchOf(old)?.news[0].node)
  if (mine?.eq(base) && theirs?.eq(base)) return true
  // Of a list that one side has deleted, only the edited items are in conflict.
  const goesByBlocks =
    mine && theirs ? mergeMarkup({ base, mine, theirs }) : (mine ?? theirs) && isList(roles, base.type)
  return !goesByBlocks && SIDES.every((side) => isSelfContained(comparisons[side], old))
}

function visitsIn(block: Placed, isWhole: (block: Placed) => boolean): Visit[] {
  const inside = block.children.flatMap((child): Visit[] =>
    child.isLeaf || isWhole(child) ? [[child, "whole"]] : visitsIn(child, isWhole),
  )
  return [[block, "start"], ...inside, [block, "end"]]
}

export function lineupOf(merge: Merge, parents: Versions<Node>): Lineup {
  const trees = mapVersions(parents, (node) => new Placed(merge.equivalence, node))
  const comparisonWith = (side: Side): Comparison => compareTrees(trees.base, trees[side], merge.budget)
  const comparisons = { mine: comparisonWith("mine"), theirs: comparisonWith("theirs") }
  const wholes = new Map<Placed, boolean>()

  const visits = mapVersions(trees, (tree, version) =>
    visitsIn(tree, (block) => {
      const old = version === "base" ? block : comparisons[version].matchOf(block)?.olds[0]
      if (old) return obtain(wholes, old, () => staysWhole(merge, comparisons, old))
      return comparisons[version as Side].fateOf(block) === "added"
    }),
  )

  const strandOf = new Map<Placed, Strand>()
  mapVersions(visits, (own, version) => {
    for (const [block, kind] of own)
      if (kind !== "end") strandOf.set(block, { base: [], mine: [], theirs: [], [version]: [block], kind })
  })
  function unite(blocks: readonly Placed[]): void {
    const strand = united([...new Set(blocks.flatMap((block) => strandOf.get(block) ?? []))])
    for (const block of blocksOf(strand)) strandOf.set(block, strand)
  }
  for (const [index, [old, kind]] of visits.base.entries()) {
    if (kind === "end") continue
    const matches = SIDES.flatMap((side) => comparisons[side].matchOf(old) ?? [])
    const [above] = visits.base[index - 1] ?? []
    const isRebroken = above && SIDES.some((side) => haveTradedWords(comparisons[side].matchOf, above, old))
    unite([old, ...matches.flatMap(({ olds, news }) => [...olds, ...news]), ...(isRebroken ? [above] : [])])
  }

  const ends = new Map<Strand, Strand>()
  function strandAt([block, kind]: Visit): Strand {
    const strand = strandOf.get(block) as Strand
    return kind === "end" ? obtain(ends, strand, () => ({ ...strand, kind })) : strand
  }
  return {
    strands: mapVersions(visits, (own) => [...new Set(own.map(strandAt))].slice(0, -1)),
    parentOf: (block) => strandOf.get(block.parent ?? block) as Strand,
    hasMoved: (side, block) => Boolean(comparisons[side].matchOf(block)?.isMoved),
  }
}
