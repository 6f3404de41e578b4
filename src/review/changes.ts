// The changes between a document and its original. They are an update's edits, in groups that can be taken back alone.

import { Fragment, type Node } from "prosemirror-model"
import { Transform } from "prosemirror-transform"
import { fewestDifferences } from "../align/fewest.ts"
import { type Comparison, compare } from "../compare/compare.ts"
import { wordDifferences } from "../compare/diff.ts"
import { EXACT } from "../compare/equivalence.ts"
import { blocksAt, type Placed } from "../compare/tree.ts"
import { obtain } from "../memo.ts"
import { editsIn } from "../update/blocks.ts"
import type { Edit } from "../update/edits.ts"
import { EVERYTHING } from "../update/equivalence.ts"
import { changesInText } from "./phrases.ts"
import { inOrder, type Reversal, takeBack } from "./reversal.ts"
import { tiedTogether } from "./ties.ts"

/**
 * A comparison trusts equal blocks most, so one that has moved past three edited blocks seems to stay while those move. The
 * longest row of blocks in order makes fewer changes.
 */
function findFewestMoves(comparison: Comparison, block: Placed): void {
  const { matchOf, fateOf } = comparison
  const partner = matchOf(block)?.news[0]
  if (!partner || block.node.inlineContent || (block.parent && fateOf(block) === "kept")) return
  const [olds = [], news = []] = [block, partner].map(({ children }) => [
    ...new Set(children.flatMap((child) => matchOf(child) ?? [])),
  ])
  const moved = olds.filter(({ isMoved }) => isMoved).length
  const found = moved > 0 ? fewestDifferences(olds, news, 2 * moved) : null
  const fewest = new Set(found?.flatMap(({ from, to }) => olds.slice(from, to)))
  if (found && fewest.size < moved) for (const match of olds) match.isMoved = fewest.has(match)
  for (const child of block.children) findFewestMoves(comparison, child)
}

function asReversal(doc: Node, edit: Edit): Reversal {
  const $from = doc.resolve(edit.from)
  const node = $from.nodeAfter
  if (edit.kind === "rewrap") return { ...edit, to: $from.posAtIndex($from.index() + edit.count) }
  if (edit.kind !== "markup" || !node) return edit
  const range = { from: edit.from, to: edit.from + node.nodeSize }
  if (!node.isLeaf) return { ...edit, ...range }
  return { kind: "replace", ...range, content: Fragment.from(edit.type.create({ ...node.attrs, ...edit.attrs })) }
}

/** Each edit of blocks by itself, and those of text by phrases. */
function smallestChanges({ old }: Comparison, edits: readonly Edit[]): Reversal[][] {
  const inText = new Map<Placed, Edit[]>()
  const others = edits.filter((edit) => {
    const block = old.node.inlineContent ? old : blocksAt(old, edit).at(-1)
    const isInText = block && edit.into
    if (isInText) obtain(inText, block, () => []).push(edit)
    return !isInText
  })
  const replacedWhole = new Set<number>()
  const phrases = [...inText].flatMap(([block, own]): Reversal[][] => {
    const { node, pos, end } = block
    const original = own[0]?.into as Node
    if (node.type.validContent(original.content) && original.type.validContent(node.content))
      return changesInText(node, pos + 1, original, own)
    // Its type and its text cannot go back without each other, as when a paragraph with a link has become code.
    replacedWhole.add(pos)
    return [[{ kind: "replace", from: pos, to: end, content: Fragment.from(original) }]]
  })
  const ofBlocks = others.filter(({ kind, from }) => kind !== "markup" || !replacedWhole.has(from))
  return [...ofBlocks.map((edit) => [asReversal(old.node, edit)]), ...phrases]
}

export function changesBetween(doc: Node, original: Node): Reversal[][] {
  if (doc === original) return []
  const comparison = compare(EXACT, doc, original)
  findFewestMoves(comparison, comparison.old)
  // The person's words are in both documents, and have to be found there.
  const small = smallestChanges(comparison, editsIn(EVERYTHING, comparison, "words of one block", wordDifferences))
  // The schema may refuse a small edit.
  const isExact = takeBack(new Transform(doc), [{ reversals: small.flat() }]).doc.content.eq(original.content)
  const groups = isExact ? small : smallestChanges(comparison, editsIn(EVERYTHING, comparison, "whole blocks"))
  return tiedTogether(comparison, groups).map(inOrder)
}
