import { Fragment, type Node } from "prosemirror-model"
import { Transform } from "prosemirror-transform"
import { obtain } from "../memo.ts"
import { applyEdits, type Edit } from "./edits.ts"
import type { Equivalence } from "./equivalence.ts"
import { inlineEdits } from "./inline.ts"
import { areAlike } from "./pairs.ts"

/** Past this many blocks that were taken out, only equal ones are looked for among them. */
const MAX_SPARE = 50

/** Puts the old text blocks and leaves that have moved in the place of their parses, with all that the host gave them. */
export function withMoves(equivalence: Equivalence, edits: readonly Edit[], removed: readonly Node[]): Edit[] {
  const isWhole = (node: Node): boolean => node.isTextblock || node.isLeaf
  const wholesOf = (node: Node): Node[] => (isWhole(node) ? [node] : node.children.flatMap(wholesOf))
  const keyOf = (node: Node): string => node.type.name + equivalence.keyOf(node)
  const spare = new Map<string, Node[]>()
  for (const node of removed.flatMap(wholesOf)) obtain(spare, keyOf(node), () => []).push(node)

  function edited(next: Node): Node | undefined {
    const isLike = ([old]: Node[]): boolean => old?.type === next.type && areAlike(old, next)
    const old = next.isTextblock && spare.size <= MAX_SPARE ? [...spare.values()].find(isLike)?.shift() : undefined
    if (!old) return undefined
    const tr = new Transform(old)
    applyEdits(tr, inlineEdits(equivalence, old, 0, next))
    return next.type.create(equivalence.markupFor(old, next).attrs, tr.doc.content)
  }

  const restored = ({ content }: Fragment): Fragment =>
    Fragment.fromArray(
      content.map((node) =>
        isWhole(node) ? (spare.get(keyOf(node))?.shift() ?? edited(node) ?? node) : node.copy(restored(node.content)),
      ),
    )
  return edits.map((edit) =>
    edit.kind === "replace" && edit.content.firstChild?.isBlock ? { ...edit, content: restored(edit.content) } : edit,
  )
}
