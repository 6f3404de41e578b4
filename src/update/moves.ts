import { Fragment, type Node, type ResolvedPos } from "prosemirror-model"
import { type Selection, TextSelection, type Transaction } from "prosemirror-state"
import { type Mappable, Transform } from "prosemirror-transform"
import { obtain } from "../memo.ts"
import { applyEdits, type Edit } from "./edits.ts"
import type { Equivalence } from "./equivalence.ts"
import { inlineEdits } from "./inline.ts"
import { areAlike } from "./pairs.ts"

/** Past this many blocks that were taken out, only equal ones are looked for among them. */
const MAX_CANDIDATES = 50

/** For a block that was moved and edited, the edit. */
const histories = new WeakMap<Node, Transform>()

/** A moved block is deleted and inserted. This inserts the old node instead of its parse, so that it keeps its id and marks. */
export function withMovedBlocks(equivalence: Equivalence, edits: readonly Edit[], removed: readonly Node[]): Edit[] {
  const isWhole = (node: Node): boolean => node.isTextblock || node.isLeaf
  const wholesOf = (node: Node): Node[] => (isWhole(node) ? [node] : node.children.flatMap(wholesOf))
  const keyOf = (node: Node): string => node.type.name + equivalence.keyOf(node)
  const removedByKey = new Map<string, Node[]>()
  for (const node of removed.flatMap(wholesOf)) obtain(removedByKey, keyOf(node), () => []).push(node)

  function edited(next: Node): Node | undefined {
    const isLike = ([old]: Node[]): boolean => old?.type === next.type && areAlike(old, next)
    const old =
      next.isTextblock && removedByKey.size <= MAX_CANDIDATES
        ? [...removedByKey.values()].find(isLike)?.shift()
        : undefined
    if (!old) return undefined
    const tr = new Transform(old)
    applyEdits(tr, inlineEdits(equivalence, old, 0, next))
    const moved = next.type.create(equivalence.markupFor(old, next).attrs, tr.doc.content)
    histories.set(moved, tr)
    return moved
  }

  const restored = ({ content }: Fragment): Fragment =>
    Fragment.fromArray(
      content.map((node) =>
        isWhole(node)
          ? (removedByKey.get(keyOf(node))?.shift() ?? edited(node) ?? node)
          : node.copy(restored(node.content)),
      ),
    )
  return edits.map((edit) =>
    edit.kind === "replace" && edit.content.firstChild?.isBlock ? { ...edit, content: restored(edit.content) } : edit,
  )
}

/** Where a position in a deleted text block is, if that block was inserted elsewhere. */
export function findAgain(doc: Node, { parent, parentOffset }: ResolvedPos): number | undefined {
  let found: number | undefined
  doc.descendants((node, pos) => {
    const edit = histories.get(node)
    if (node === parent) found ??= pos + 1 + parentOffset
    else if (edit?.before === parent) found ??= pos + 1 + edit.mapping.map(parentOffset)
    return !node.isTextblock
  })
  return found
}

/** Takes a selection along with its blocks. `mapping` leads from its document to the transaction's. */
export function followMovedBlocks(tr: Transaction, { $anchor, $head }: Selection, mapping: Mappable): void {
  const isDeleted = ($pos: ResolvedPos): boolean => $pos.parent.isTextblock && mapping.mapResult($pos.pos).deletedAcross
  const [anchor, head] = [$anchor, $head].map(($pos) => (isDeleted($pos) ? findAgain(tr.doc, $pos) : undefined))
  if (head !== undefined) tr.setSelection(TextSelection.create(tr.doc, anchor ?? head, head))
}
