// The changes between a document and its original. They are an update's edits, in groups that can be taken back alone.

import { Fragment, type Node } from "prosemirror-model"
import { Transform } from "prosemirror-transform"
import { type Comparison, compare } from "../compare/compare.ts"
import { wordDifferences } from "../compare/diff.ts"
import { EXACT } from "../compare/equivalence.ts"
import { blocksAt, type Placed } from "../compare/tree.ts"
import { obtain } from "../memo.ts"
import { editsIn } from "../update/blocks.ts"
import { applyEdits, type Edit } from "../update/edits.ts"
import { EVERYTHING } from "../update/equivalence.ts"
import { changesInText } from "./phrases.ts"
import { inOrder, type Reversal } from "./reversal.ts"
import { tiedTogether } from "./ties.ts"

/** Small edits, unless the schema refuses one. Edits of text alone it cannot. */
function exactEdits(comparison: Comparison): Edit[] {
  const { old, next } = comparison
  // The person's words are in both documents, and have to be found there.
  const edits = editsIn(EVERYTHING, comparison, "words of one block", wordDifferences)
  if (edits.every(({ kind }) => kind !== "markup" && kind !== "rewrap" && kind !== "split")) return edits
  const tr = new Transform(old.node)
  applyEdits(tr, edits)
  return tr.doc.content.eq(next.node.content) ? edits : editsIn(EVERYTHING, comparison, "whole blocks")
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
function smallestChanges({ old, matchOf }: Comparison, edits: readonly Edit[]): Reversal[][] {
  const inText = new Map<Placed, Edit[]>()
  const others = edits.filter((edit) => {
    const block = old.node.inlineContent ? old : blocksAt(old, edit).at(-1)
    const isInText = block?.node.inlineContent && block.pos < edit.from && edit.to < block.end && edit.kind !== "split"
    if (isInText) obtain(inText, block, () => []).push(edit)
    return !isInText
  })
  const replacedWhole = new Set<number>()
  const phrases = [...inText].flatMap(([block, own]): Reversal[][] => {
    const { node, pos, end } = block
    const partners = matchOf(block)?.news ?? []
    const original = (partners.find(({ parent }) => parent === matchOf(block.parent ?? block)?.news[0]) ?? partners[0])
      ?.node as Node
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
  const groups = smallestChanges(comparison, exactEdits(comparison))
  return tiedTogether(comparison, groups).map(inOrder)
}
