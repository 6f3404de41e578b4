// Part of a document as a text with one character for each position, so that two parts can be compared as texts are.

import type { Node } from "prosemirror-model"
import { OPAQUE } from "../grammar/characters.ts"

export const OPEN = "\u0002"
export const CLOSE = "\u0003"

export function positionText(parent: Node, from = 0, to: number = parent.content.size): string {
  let text = ""
  parent.nodesBetween(from, to, (node, pos) => {
    const [start, end] = [Math.max(0, from - pos), Math.min(node.nodeSize, to - pos)]
    if (node.isLeaf) text += node.text?.slice(start, end) ?? OPAQUE
    else {
      const inner = positionText(node, Math.max(0, start - 1), Math.min(end - 1, node.content.size))
      text += (start === 0 ? OPEN : "") + inner + (end === node.nodeSize ? CLOSE : "")
    }
    return false
  })
  return text
}
