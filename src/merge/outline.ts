// The three versions as flat lists of parts. A block has one part in all lists, wherever each side has put it:
//
//   base     - a        [list [item a item] list]
//   theirs   > a        [quote a quote]

import type { Node } from "prosemirror-model"
import { type Comparison, compareTrees } from "../compare/compare.ts"
import { Placed } from "../compare/tree.ts"
import { isItem, isList } from "../host/structure.ts"
import { obtain } from "../memo.ts"
import { mapVersions, SIDES, type Side, type Versions } from "./chunks.ts"
import { mergeMarkup } from "./keys.ts"
import type { Merge } from "./session.ts"

/**
 * A block that is merged as a whole, or an edge of a container that is merged block by block. A version that lacks it has no
 * blocks, and one that has split it has several.
 */
export interface Part extends Versions<Placed[]> {
  kind: "whole" | "start" | "end"
}

export interface Outline {
  /** Each list begins with the start of the document. */
  parts: Versions<Part[]>
  /** The start of the container that a block is in. */
  parentOf(block: Placed): Part
  hasMoved(side: Side, block: Placed): boolean
}

type Comparisons = Record<Side, Comparison>
type Visit = [block: Placed, kind: Part["kind"]]

/** The part that has the blocks of all of these. */
export const united = (parts: readonly Part[]): Part => ({
  ...mapVersions(parts[0] as Part, (_, version) =>
    parts.flatMap((part) => part[version]).sort((a, b) => a.pos - b.pos),
  ),
  kind: (parts[0] as Part).kind,
})

/** Whether a container is unchanged, or gone, or in conflict as a whole. */
function staysWhole({ roles }: Merge, comparisons: Comparisons, old: Placed): boolean {
  const base = old.node
  const [mine, theirs] = SIDES.map((side) => comparisons[side].matchOf(old)?.news[0].node)
  if (mine && theirs) return (mine.eq(base) && theirs.eq(base)) || !mergeMarkup({ base, mine, theirs })
  const survivor = mine ?? theirs
  const removals = SIDES.filter((side) => comparisons[side].fateOf(old) === "removed").length
  // Of a list that one side has deleted, only the edited items are in conflict.
  if (!survivor || isList(roles, base.type)) return removals === 2
  // A callout that one side has unwrapped would lose the kind that the other has given it.
  return removals === 1 || (!survivor.sameMarkup(base) && !isItem(roles, base.type))
}

function visitsIn(block: Placed, isWhole: (block: Placed) => boolean): Visit[] {
  const inside = block.children.flatMap((child): Visit[] =>
    child.isLeaf || isWhole(child) ? [[child, "whole"]] : visitsIn(child, isWhole),
  )
  return [[block, "start"], ...inside, [block, "end"]]
}

export function outlineOf(merge: Merge, parents: Versions<Node>): Outline {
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

  const partOf = new Map<Placed, Part>()
  mapVersions(visits, (own, version) => {
    for (const [block, kind] of own)
      if (kind !== "end") partOf.set(block, { base: [], mine: [], theirs: [], [version]: [block], kind })
  })
  // A block inside a whole has no part, so a move into one or out of one counts as a deletion and an addition.
  for (const [old] of visits.base.filter(([, kind]) => kind !== "end")) {
    const matches = SIDES.flatMap((side) => comparisons[side].matchOf(old) ?? [])
    const blocks = [old, ...matches.flatMap(({ olds, news }) => [...olds, ...news])]
    const part = united([...new Set(blocks.flatMap((block) => partOf.get(block) ?? []))])
    for (const block of [...part.base, ...part.mine, ...part.theirs]) partOf.set(block, part)
  }

  const ends = new Map<Part, Part>()
  function partAt([block, kind]: Visit): Part {
    const part = partOf.get(block) as Part
    return kind === "end" ? obtain(ends, part, () => ({ ...part, kind })) : part
  }
  return {
    parts: mapVersions(visits, (own) => [...new Set(own.map(partAt))].slice(0, -1)),
    parentOf: (block) => partOf.get(block.parent ?? block) as Part,
    hasMoved: (side, block) => Boolean(comparisons[side].matchOf(block)?.isMoved),
  }
}
