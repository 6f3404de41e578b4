import type { Node } from "prosemirror-model"
import { leafText } from "./structure.ts"

/** The attributes in which leaves hold their source. */
const SOURCE_ATTRS = ["html", "latex", "tex", "value"]

export function sourceOf(node: Node): string {
  if (!node.isLeaf) return node.textContent
  return SOURCE_ATTRS.map((name) => node.attrs[name]).find((value) => typeof value === "string") ?? leafText(node)
}
