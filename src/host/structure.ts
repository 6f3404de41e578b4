// What a node is among its neighbours, whatever the schema calls it.

import type { Node, NodeType, ResolvedPos } from "prosemirror-model"
import type { Roles } from "./roles.ts"

export const isList = ({ nodes }: Roles, type: NodeType): boolean =>
  type === nodes.bulletList || type === nodes.orderedList || type === nodes.taskList

export const isItem = ({ nodes }: Roles, type: NodeType): boolean => type === nodes.listItem || type === nodes.taskItem

export const isBreak = ({ nodes }: Roles, type: NodeType): boolean =>
  type === nodes.hardBreak || type === nodes.softBreak

export const isRow = ({ nodes }: Roles, type: NodeType): boolean =>
  type === nodes.tableRow || type === nodes.tableHeaderRow

export const isCell = ({ nodes }: Roles, type: NodeType): boolean =>
  type === nodes.tableCell || type === nodes.tableHeader

/** Whether the position's text block stands directly in a list item. */
export const isInItem = (roles: Roles, $pos: ResolvedPos): boolean =>
  $pos.depth > 2 && $pos.parent.isTextblock && isItem(roles, $pos.node(-1).type)

/** Whether the position's text block is a table cell, or stands directly in one. */
export const isInCell = (roles: Roles, $pos: ResolvedPos): boolean =>
  $pos.depth > 2 && (isCell(roles, $pos.parent.type) || isCell(roles, $pos.node(-1).type))

export const isTask = (roles: Roles, item: Node): boolean => typeof roles.read(item, "checked") === "boolean"

export const firstNumber = (roles: Roles, list: Node): number => Number(roles.read(list, "start") ?? 1)

/** Whether two neighbours are lists of one kind. Numbers that skip ahead set a list apart. */
export function continuesList(roles: Roles, above: Node, below: Node): boolean {
  if (above.type !== below.type || !isList(roles, above.type)) return false
  return firstNumber(roles, below) <= firstNumber(roles, above) + above.childCount
}
