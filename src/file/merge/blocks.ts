// A three-way merge of blocks. Each block of the base is merged with what it has become on the two sides, and theirs and
// my new blocks go between those. Where a block does not merge, both versions stay, and that is noted as a clash.

import { Fragment, type Node } from "prosemirror-model"
import { mapVersions, type Side, type Versions } from "../../align/chunks.ts"
import { isCell, isItem, isList, isRow } from "../../host/structure.ts"
import { align } from "./alignment.ts"
import { mergeInline } from "./inline.ts"
import { mergeInserted } from "./insertions.ts"
import { changedOne, mergeAttrs } from "./keys.ts"
import { withMovesMerged } from "./moves.ts"
import type { Merge } from "./session.ts"
import { withSameColumns } from "./tables.ts"

/** Both versions, mine first. They are copies, so that their identity marks the place. */
function keepBoth(merge: Merge, given: Versions<Node | Node[] | undefined>, rest?: Node[]): Node[] {
  const blocks = mapVersions(given, (own) => [own ?? []].flat())
  const contentOf = ({ children }: Node, index: number): readonly Node[] =>
    rest ? children.slice(0, 1).concat(index > 0 ? rest : []) : children
  const kept = [...blocks.mine, ...blocks.theirs].map((node, index) =>
    node.type.create(node.attrs, contentOf(node, index), node.marks),
  )
  merge.clashes.push({ blocks, kept, rest })
  return kept
}

/** The merged type and attributes, as a node that holds this content, if it can. */
function withContent(blocks: Versions<Node>, content: readonly Node[] | null): Node | null {
  const { base, mine, theirs } = blocks
  const isRetyped = mine.type !== base.type || theirs.type !== base.type
  const markup = changedOne(blocks, ({ type, attrs }) => type.name + JSON.stringify(attrs))
  const attrs = isRetyped ? markup?.attrs : mergeAttrs(mapVersions(blocks, (node) => node.attrs))
  const { type } = markup ?? theirs
  const fragment = content && Fragment.fromArray(content)
  return attrs && fragment && type.validContent(fragment) ? type.create(attrs, fragment) : null
}

const childrenOf = (blocks: Versions<Node>, from = 0): Versions<Node[]> =>
  mapVersions(blocks, ({ children }) => children.slice(from))

/** The children at one index. It is `null` if they do not merge into one node. */
function mergeChild(merge: Merge, blocks: Versions<Node>, index: number): Node | null {
  const [only, second] =
    mergeOrNull(
      merge,
      mapVersions(blocks, (node) => node.child(index)),
    ) ?? []
  return only && !second ? only : null
}

function mergeContent(merge: Merge, blocks: Versions<Node>): Node[] | null {
  const { roles } = merge
  const all = [blocks.base, blocks.mine, blocks.theirs]
  if (all.every((node) => node.inlineContent)) return mergeInline(merge, blocks)
  if (all.some((node) => node.inlineContent)) return null
  if (all.every(({ type }) => isRow(roles, type) || isCell(roles, type))) {
    const cells = blocks.base.children.map((_, index) =>
      all.every((node) => node.childCount === blocks.base.childCount) ? mergeChild(merge, blocks, index) : null,
    )
    return cells.includes(null) ? null : (cells as Node[])
  }
  const shaped = all.every(({ type }) => type === roles.nodes.table) ? withSameColumns(blocks) : blocks
  const areOfAKind = all.every(({ type }) => type.compatibleContent(blocks.base.type))
  return shaped && areOfAKind ? mergeSiblings(merge, childrenOf(shaped)) : null
}

/** Two versions of an item's first block become two items, and what else the item holds goes with the second. */
function mergeItem(merge: Merge, items: Versions<Node>): Node[] {
  const lead = mergeChild(merge, items, 0)
  const rest = mergeSiblings(merge, childrenOf(items, 1))
  const merged = withContent(items, lead && [lead, ...rest])
  return merged ? [merged] : keepBoth(merge, items, rest)
}

/** One node, or none for a list with no items left. It is `null` if the block as a whole does not merge. */
function mergeOrNull(merge: Merge, blocks: Versions<Node>): Node[] | null {
  const { roles, keyOf, clashes } = merge
  const { base, mine, theirs } = blocks
  if (mine.eq(base) || mine.eq(theirs)) return [theirs]
  if (theirs.eq(base)) return [mine]
  const count = clashes.length
  const content = mergeContent(merge, blocks)
  if (content?.length === 0 && isList(roles, base.type)) return []
  const merged = withContent(blocks, content)
  if (merged) return [merged]
  // The clashes inside a block that does not merge are void.
  clashes.length = count
  const changed = changedOne(blocks, keyOf)
  return changed ? [changed] : null
}

/** An edit wins over a deletion. Of a list, only the edited items stay. */
function mergeDeleted(merge: Merge, base: Node, mine: Node | undefined, theirs: Node | undefined): Node[] {
  const survivor = mine ?? theirs
  if (!survivor || merge.keyOf(survivor) === merge.keyOf(base)) return []
  if (!isList(merge.roles, base.type) || !survivor.sameMarkup(base)) return keepBoth(merge, { base, mine, theirs })
  const items = mergeSiblings(merge, {
    base: base.children,
    mine: mine?.children ?? [],
    theirs: theirs?.children ?? [],
  })
  return items.length > 0 ? [survivor.copy(Fragment.from(items))] : []
}

export function mergeBlock(merge: Merge, base: Node, mine: Node | undefined, theirs: Node | undefined): Node[] {
  if (!mine || !theirs) return mergeDeleted(merge, base, mine, theirs)
  const blocks = { base, mine, theirs }
  const isEditedItem = isItem(merge.roles, base.type) && !changedOne(blocks, merge.keyOf)
  if (isEditedItem && [base, mine, theirs].every((item) => item.childCount > 0)) return mergeItem(merge, blocks)
  return mergeOrNull(merge, blocks) ?? keepBoth(merge, blocks)
}

export function mergeSiblings(merge: Merge, given: Versions<readonly Node[]>): Node[] {
  const { keyOf } = merge
  const lists = withMovesMerged(merge, given, mergeBlock)
  const { base } = lists
  const aligned = { mine: align(merge, base, lists.mine), theirs: align(merge, base, lists.theirs) }
  const merged = base.map((node, index) =>
    mergeBlock(merge, node, aligned.mine.partners[index], aligned.theirs.partners[index]),
  )

  /** The same new block may count as an edit of its neighbour on the other side, and is in the result already. */
  function newOn(side: Side, index: number): Node[] {
    const { partners, inserted } = aligned[side]
    const isPresent = (key: string, at: number): boolean =>
      Boolean(merged[at]?.some((node) => keyOf(node) === key)) &&
      ![base[at], partners[at]].some((node) => node && keyOf(node) === key)
    return (inserted[index] ?? []).filter(
      (node) => !isPresent(keyOf(node), index - 1) && !isPresent(keyOf(node), index),
    )
  }

  function insertedAt(index: number): Node[] {
    const [mine, theirs] = [newOn("mine", index), newOn("theirs", index)]
    if (mine.length === 0 || theirs.length === 0) return [...mine, ...theirs]
    const all = mergeInserted(merge, mine, theirs)
    let start = index
    while (start > 0 && !aligned.mine.partners[start - 1] && !aligned.theirs.partners[start - 1]) start--
    // Each side has put something else in the place of the same blocks.
    const areRivals = start < index && all.length === mine.length + theirs.length
    return areRivals ? keepBoth(merge, { base: base.slice(start, index), mine, theirs }) : all
  }
  return merged.flatMap((nodes, index) => [...insertedAt(index), ...nodes]).concat(insertedAt(base.length))
}
