// Blocks take their direction from their text. `dir="auto"` cannot say that, since a list would not look into its items.

import { keydownHandler } from "prosemirror-keymap"
import type { Node } from "prosemirror-model"
import { type Command, NodeSelection, Plugin, Selection } from "prosemirror-state"
import { Decoration, DecorationSet } from "prosemirror-view"
import { mappingOf } from "../../host/history.ts"
import { obtain } from "../../memo.ts"

type Direction = "ltr" | "rtl" | null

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

/** Only a block that differs from its parent needs one. Items and cells follow their list or table. */
function decorationsIn(node: Node, pos: number, inherited: Direction, found: Decoration[]): void {
  const isPart = /item|row|cell|header/i.test(node.type.name)
  const dir = node.type.spec.code ? "ltr" : (!isPart && directionOf(node)) || inherited
  if (dir && dir !== inherited) found.push(Decoration.node(pos, pos + node.nodeSize, { dir }))
  if (!node.inlineContent)
    node.forEach((child, offset) => {
      decorationsIn(child, pos + 1 + offset, dir, found)
    })
}

/** The set with new decorations for the top-level blocks between two positions. */
function refreshed(set: DecorationSet, doc: Node, from: number, to: number): DecorationSet {
  const [olds, news]: [Decoration[], Decoration[]] = [[], []]
  doc.nodesBetween(Math.max(0, from - 1), Math.min(doc.content.size, to + 1), (node, pos) => {
    if (node.isInline) return false
    for (const old of set.find(pos + 1, pos + node.nodeSize - 1)) olds.push(old)
    decorationsIn(node, pos, "ltr", news)
    return false
  })
  return set.remove(olds).add(doc, news)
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

export const blockDirections = (): Plugin =>
  new Plugin<DecorationSet>({
    state: {
      init: (_config, { doc }) => refreshed(DecorationSet.empty, doc, 0, doc.content.size),
      apply(tr, set) {
        const from = tr.docChanged ? tr.before.content.findDiffStart(tr.doc.content) : null
        if (from === null) return tr.docChanged ? set.map(mappingOf(tr), tr.doc) : set
        const to =
          Math.max(from, tr.before.content.findDiffEnd(tr.doc.content)?.b ?? from) +
          Math.max(0, tr.doc.nodeSize - tr.before.nodeSize)
        return refreshed(set.map(mappingOf(tr), tr.doc), tr.doc, from, to)
      },
    },
    props: {
      handleKeyDown: keydownHandler({ ArrowLeft: crossRightToLeft("left"), ArrowRight: crossRightToLeft("right") }),
      decorations(state) {
        return this.getState(state)
      },
    },
  })
