// A stretch of a document, as blocks that can stand anywhere.

import { Fragment, type Node, type ResolvedPos } from "prosemirror-model"
import type { Roles } from "../host/roles.ts"
import { firstNumber, isItem, isList } from "../host/structure.ts"

/** A list's markup for its items from `index` on, which keep their numbers. */
export function startingAt(roles: Roles, list: Node, index: number): Node {
  if (list.type !== roles.nodes.orderedList) return list
  return list.type.create({ ...list.attrs, ...roles.attrs(list.type, { start: firstNumber(roles, list) + index }) })
}

/** A title without its container is a paragraph. */
function standingAlone({ schema, nodes }: Roles, node: Node): Node {
  const fits = !node.isTextblock || schema.topNodeType.contentMatch.findWrapping(node.type)?.length === 0
  return fits || node.type.spec.group || !nodes.paragraph ? node : nodes.paragraph.create(null, node.content)
}

/**
 * What the node at `depth` has between two positions, with that node around it if `keepsOuter`. An item whose first line is
 * left out, and a container whose title is, give only their blocks.
 */
export function excerptOf(roles: Roles, $from: ResolvedPos, to: number, depth: number, keepsOuter: boolean): Node[] {
  const [node, start, index] = [$from.node(depth), $from.start(depth), $from.index(depth)]
  const cut = node.cut($from.pos - start, Math.min(to - start, node.content.size))
  if (node.inlineContent || node.type === roles.nodes.table) return [cut]
  const head = depth < $from.depth ? excerptOf(roles, $from, to, depth + 1, true) : cut.children.slice(0, 1)
  const rest = cut.children.slice(1)
  const last = head.at(-1)
  const around = (outer: Node, content: readonly Node[]): Node[] =>
    content.length > 0 ? [outer.copy(Fragment.from(content))] : []
  if (isList(roles, node.type)) {
    if (last && isItem(roles, last.type)) return around(startingAt(roles, node, index), [...head, ...rest])
    // The first item has given its blocks. A list among those goes on with the other items.
    if (last?.type === node.type) return [...head.slice(0, -1), ...around(last, [...last.children, ...rest])]
    return [...head, ...around(startingAt(roles, node, index + 1), rest)]
  }
  const content = [...head, ...rest]
  const startsInList = depth < $from.depth && isList(roles, $from.node(depth + 1).type)
  const isHeadless = (index > 0 || startsInList) && isItem(roles, node.type)
  return keepsOuter && !isHeadless && node.type.validContent(Fragment.from(content))
    ? around(node, content)
    : content.map((child) => standingAlone(roles, child))
}
