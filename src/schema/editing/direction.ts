// Blocks take their direction from their text. `dir="auto"` cannot say that, since a list would not look into its items.

import { keymap } from "prosemirror-keymap"
import type { Node } from "prosemirror-model"
import { type Command, NodeSelection, type Plugin, Selection } from "prosemirror-state"
import { obtain } from "../../memo.ts"

export type Direction = "ltr" | "rtl" | null

const RIGHT_TO_LEFT = /[\p{sc=Arab}\p{sc=Hebr}\p{sc=Syrc}\p{sc=Thaa}\p{sc=Nkoo}\p{sc=Adlm}]/u

const directions = new WeakMap<Node, Direction>()
const directionOf = (node: Node): Direction => obtain(directions, node, byFirstLetter)

/** Code has no say. */
function byFirstLetter(node: Node): Direction {
  if (node.type.spec.code || node.marks.some(({ type }) => type.spec.code)) return null
  const letter = /\p{L}/u.exec(node.text ?? "")?.[0]
  if (letter) return RIGHT_TO_LEFT.test(letter) ? "rtl" : "ltr"
  const first = node.children.find(directionOf)
  return first ? directionOf(first) : null
}

/** Items and cells follow their list or table. */
export function directionIn(node: Node, inherited: Direction): Direction {
  const isPart = /item|row|cell|header/i.test(node.type.name)
  return node.type.spec.code ? "ltr" : (!isPart && directionOf(node)) || inherited
}

/** ProseMirror takes Left for backward at a cell's edge and on a selected block, whatever the direction there. */
function crossRightToLeft(side: "left" | "right"): Command {
  return (state, dispatch, view) => {
    const { selection, doc } = state
    const { $from, $head, from, to } = selection
    const isBlock = selection instanceof NodeSelection && selection.node.isBlock
    const isInTable = selection.empty && $head.depth > 3 && $head.node(-3).type.spec.tableRole === "table"
    const context = isBlock ? ($from.nodeBefore ?? $from.parent) : isInTable && $head.node(-3)
    if (
      !context ||
      directionOf(context) !== "rtl" ||
      !(isBlock || view?.endOfTextblock(side === "left" ? "forward" : "backward"))
    )
      return false
    const edges = isBlock ? [from, to] : [$head.before(), $head.after()]
    const next = Selection.findFrom(doc.resolve(edges[Number(side === "left")] as number), side === "left" ? 1 : -1)
    if (next) dispatch?.(state.tr.setSelection(next).scrollIntoView())
    return next !== null
  }
}

export const rightToLeftKeys = (): Plugin =>
  keymap({ ArrowLeft: crossRightToLeft("left"), ArrowRight: crossRightToLeft("right") })
