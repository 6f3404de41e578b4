// A stretch of a document as a text with one character for each position, so that texts' ways of comparing apply.

import type { Node } from "prosemirror-model"
import { OPAQUE } from "../grammar/characters.ts"

const [OPEN, CLOSE] = ["\u0002", "\u0003"]

export function positionText(parent: Node, from = 0, to: number = parent.content.size): string {
  let units = ""
  parent.nodesBetween(from, to, (node, pos) => {
    const [start, end] = [Math.max(0, from - pos), Math.min(node.nodeSize, to - pos)]
    if (node.isLeaf) units += node.text?.slice(start, end) ?? OPAQUE
    else {
      const inner = positionText(node, Math.max(0, start - 1), Math.min(end - 1, node.content.size))
      units += (start === 0 ? OPEN : "") + inner + (end === node.nodeSize ? CLOSE : "")
    }
    return false
  })
  return units
}
