// prosemirror-flat-list has no lists, only items that stand side by side. Markdown is read and written with lists.

import type { Node, NodeSpec, NodeType, Schema } from "prosemirror-model"
import type { Roles } from "./roles.ts"

/** The types that stand in for the flat one. A kind that Markdown lacks gets a type with no role, and so is reported. */
export function listSpecs({ name, spec }: NodeType): Record<string, NodeSpec> {
  const group = `${spec.group} ${name}`
  const item = { content: spec.content }
  return {
    bulletList: { group, content: "(listItem | taskItem | toggle)+", isFlat: true },
    orderedList: { group, content: "listItem+", attrs: { start: { default: 1 } } },
    listItem: item,
    taskItem: { ...item, attrs: { checked: { default: false } } },
    toggle: item,
  }
}

export function listItemOf(roles: Roles, { nodes }: Schema, flat: Node, content: readonly Node[]): Node {
  const kind = roles.read(flat, "kind")
  const name = kind === "task" ? "taskItem" : kind === "toggle" ? "toggle" : "listItem"
  return (nodes[name] as NodeType).create({ checked: Boolean(roles.read(flat, "checked")) }, content)
}

/** The items of one list, or one other block. */
interface Run {
  list: NodeType | undefined
  start: number
  members: Node[]
}

/** Siblings, with each run of items in a list. `convert` gives a node of the schema with lists. */
export function grouped(
  roles: Roles,
  { nodes }: Schema,
  siblings: readonly Node[],
  convert: (node: Node) => Node,
): Node[] {
  const runs: Run[] = []
  for (const node of siblings) {
    const last = runs.at(-1)
    const isOrdered = roles.read(node, "kind") === "ordered"
    const list = node.type === roles.nodes.flatList ? nodes[isOrdered ? "orderedList" : "bulletList"] : undefined
    const number = isOrdered ? (roles.read(node, "start") as number | null) : null
    const continues = list && last?.list === list && (number === null || number === last.start + last.members.length)
    if (continues) last.members.push(convert(node))
    else runs.push({ list, start: number ?? 1, members: [convert(node)] })
  }
  return runs.flatMap(({ list, start, members }) => list?.create({ start }, members) ?? members)
}

/** A list's items as flat ones. A first number is spelled out unless it is the one that would be counted anyway. */
export function flattened(
  roles: Roles,
  list: Node,
  above: Node | undefined,
  contentOf: (item: Node) => Node[],
): Node[] {
  const type = roles.nodes.flatList as NodeType
  const isOrdered = list.type.name === "orderedList"
  const start = isOrdered && (list.attrs.start !== 1 || above?.type === list.type) ? list.attrs.start : null
  return list.children.map((item, index) => {
    const kind = isOrdered ? "ordered" : item.type.name === "taskItem" ? "task" : "bullet"
    const values = { kind, start: index === 0 ? start : null, checked: Boolean(item.attrs.checked) }
    return type.create(roles.attrs(type, values), contentOf(item))
  })
}
