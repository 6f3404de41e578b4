// Which edges of a pasted slice are text, to be joined with the text at the caret. All other edges are closed.

import { Fragment, type Node, Slice } from "prosemirror-model"
import { holdsLines, onlyLineOf } from "../host/lines.ts"
import type { Roles } from "../host/roles.ts"
import { filled, isInItem, isTask, underMarks } from "../host/structure.ts"
import { onlyTableOf, withTableAround } from "../insert/cells.ts"
import { type Destination, takesLineInline } from "../insert/destination.ts"

/** An empty item gets another's text, and stays what it is. A task and code bring more than text. */
function fillsItem(roles: Roles, { $from }: Destination, block: Node): boolean {
  const isFirstLine = isInItem(roles, $from) && $from.index(-1) === 0
  return isFirstLine && !block.type.spec.code && !(block.firstChild && isTask(roles, block.firstChild))
}

/** One line is text, unless it is a heading, an item or the like that lands in an empty paragraph. */
function asOneLine(roles: Roles, block: Node, line: Node, at: Destination): Slice {
  const { paragraph = line.type } = roles.nodes
  const isCode = holdsLines(roles, line) && line.textContent.includes("\n")
  if (isCode) return new Slice(Fragment.from(line), 0, 0)
  if (block.type !== paragraph && !takesLineInline(roles, at) && !fillsItem(roles, at, block))
    return new Slice(Fragment.from(block), 0, 0)
  const content = line.children.map((node) => underMarks(node, at.marks))
  return new Slice(
    Fragment.from(block.type === paragraph ? block.copy(Fragment.from(content)) : paragraph.create(null, content)),
    1,
    1,
  )
}

/** How far an edge is open, if that leads into prose. */
function depthOfProse(roles: Roles, content: Fragment, open: number, side: "firstChild" | "lastChild"): number {
  let depth = 1
  for (let node = content[side]; node && depth <= open; node = node[side], depth++) {
    if (node.type.spec.code || node.type === roles.nodes.table) break
    if (node.isTextblock) return depth
  }
  return 0
}

/** ProseMirror opens another program's HTML as far as it can. There, only a paragraph at an edge is running text. */
export function withEdges(roles: Roles, slice: Slice, at: Destination, isForeign: boolean): Slice {
  const content = withTableAround(roles, slice.content)
  const { openStart, openEnd } = slice
  const first = content.firstChild
  if (!first || first.isInline) return slice
  // One cell is its content.
  const row = onlyTableOf(roles, content)?.childCount === 1 && first.child(0)
  if (row && row.childCount === 1) return withEdges(roles, Slice.maxOpen(row.child(0).content), at, isForeign)
  const line = content.childCount === 1 && onlyLineOf(first)
  if (line && openStart > 0 && openEnd > 0) return asOneLine(roles, first, line, at)
  const whole = Fragment.from(content.content.map(filled))
  const edge = (open: number, side: "firstChild" | "lastChild"): number =>
    isForeign && content[side]?.type !== roles.nodes.paragraph ? 0 : depthOfProse(roles, whole, open, side)
  return new Slice(whole, edge(openStart, "firstChild"), edge(openEnd, "lastChild"))
}

/** Several paragraphs in an empty item are an item each. */
export function asItems(roles: Roles, slice: Slice, { $from, $to }: Destination): Slice {
  const lines = slice.content.content
  const isEmptyItem = isInItem(roles, $from) && $from.index(-1) === 0 && !$from.nodeBefore && !$to.nodeAfter
  if (!isEmptyItem || lines.length < 2 || lines.some(({ type }) => type !== roles.nodes.paragraph)) return slice
  const { type } = $from.node(-1)
  const attrs = isTask(roles, $from.node(-1)) ? roles.attrs(type, { checked: false }) : null
  return new Slice(
    Fragment.from($from.node(-2).copy(Fragment.from(lines.map((line) => type.create(attrs, line))))),
    0,
    0,
  )
}

/** Front matter is the first thing in a document. Anywhere else it is code. */
export function withFrontMatterFirst(roles: Roles, slice: Slice, { $from }: Destination): Slice {
  const { frontMatter, codeBlock } = roles.nodes
  const first = slice.content.firstChild
  if (!codeBlock || !first || first.type !== frontMatter || $from.pos <= Number($from.parent.isTextblock)) return slice
  const code = codeBlock.create(roles.attrs(codeBlock, { language: "yaml" }), first.content)
  return new Slice(slice.content.replaceChild(0, code), slice.openStart, slice.openEnd)
}
