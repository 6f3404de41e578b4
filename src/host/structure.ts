// What a node is among its neighbours, whatever the schema calls it.

import type { Mark, Node, NodeType, ResolvedPos } from "prosemirror-model"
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

export const isTablePart = (roles: Roles, type: NodeType): boolean =>
  type === roles.nodes.table || isRow(roles, type) || isCell(roles, type)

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

/** What a leaf shows, by ProseMirror's `leafText` or Tiptap's `toText`. */
export function leafText(node: Node): string {
  const { leafText, toText } = node.type.spec
  return String(leafText?.(node) ?? toText?.({ node, pos: 0, parent: node, index: 0, range: { from: 0, to: 1 } }) ?? "")
}

/** All text of a node, with that of its leaves. */
export const visibleText = (node: Node): string =>
  node.text ?? (node.isLeaf ? leafText(node) : node.textBetween(0, node.content.size, " ", leafText))

/** The text block that a cell holds, which may be of a type of its own. */
export function paragraphIn({ nodes: { paragraph } }: Roles, { contentMatch }: NodeType): NodeType | undefined {
  const own = contentMatch.defaultType
  return own?.isTextblock && !(paragraph && contentMatch.matchType(paragraph)) ? own : paragraph
}

/** Flat lists of several bullets are `joined`, since nothing keeps them apart. Tasks with a list of their own are `parted` from other items. */
export type Bullets = "joined" | "parted" | undefined

export function bulletsOf({ nodes: { bulletList, taskList, taskItem } }: Roles): Bullets {
  if (bulletList?.spec.isFlat) return "joined"
  return taskList && taskItem && !bulletList?.contentMatch.matchType(taskItem) ? "parted" : undefined
}

/** Whether a list has no blank lines between its items. */
export const isTight = (roles: Roles, list: Node): boolean =>
  roles.read(list, "tight") !== false && String(roles.read(list, "spread")) !== "true"

/** Whether a node and all inside it have the content that their types demand. One that was cut open may not. */
export const isWhole = (node: Node): boolean => node.type.validContent(node.content) && node.children.every(isWhole)

/** A node that was cut open, with what its type demands, such as a paragraph after a title. */
export function filled(node: Node): Node {
  if (isWhole(node) || node.inlineContent) return node
  return node.type.createAndFill(node.attrs, node.children.map(filled), node.marks) ?? node
}

/** Whether a node has neither text nor a leaf in it. */
export const isEmpty = (node: Node | null): boolean => Boolean(node && !node.isLeaf && node.children.every(isEmpty))

/** A node with the marks around it too. Its own win over those that they exclude. */
export const underMarks = (node: Node, around: readonly Mark[]): Node =>
  node.mark(node.marks.reduce((set, mark) => mark.addToSet(set), around))

/** The marks that are in each of these sets. */
export const commonMarks = (sets: readonly (readonly Mark[])[]): readonly Mark[] =>
  sets[0]?.filter((mark) => sets.every((set) => mark.isInSet(set))) ?? []

/** In Markdown, a column has one alignment and a table one width. */
export function isUneven(roles: Roles, { type, children }: Node): boolean {
  const alignmentsOf = (row: Node): string => row.children.map((cell) => roles.read(cell, "align") || "").join()
  return type === roles.nodes.table && new Set(children.map(alignmentsOf)).size > 1
}
