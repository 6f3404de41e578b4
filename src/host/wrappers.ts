// The nodes that a schema demands around its blocks, such as BlockNote's group and containers. They say nothing.

import type { Node, NodeType } from "prosemirror-model"
import type { Roles } from "./roles.ts"

export interface Wrapper {
  type: NodeType
  /** One of them holds all blocks. */
  isShared: boolean
}

const holdsMany = ({ contentMatch }: NodeType, child: NodeType): boolean =>
  Boolean(contentMatch.matchType(child)?.matchType(child))

/** Outermost first. Most schemas have none. */
export function wrappersOf({ schema, nodes: { paragraph }, roleOf }: Roles): Wrapper[] {
  const types = (paragraph && schema.topNodeType.contentMatch.findWrapping(paragraph)) ?? []
  if (!paragraph || types.some(roleOf)) return []
  return types.map((type, index) => ({ type, isShared: holdsMany(type, types[index + 1] ?? paragraph) }))
}

/** What the document holds once its wrappers are gone, as a content expression. */
export function contentInside({ schema, nodes }: Roles, wrappers: readonly Wrapper[]): string {
  const { contentMatch } = (wrappers.at(-1) as Wrapper).type
  const types = [nodes.paragraph as NodeType, ...Object.values(schema.nodes)].filter((type) =>
    contentMatch.matchType(type),
  )
  const many = wrappers.some(({ isShared }) => isShared) || holdsMany(schema.topNodeType, (wrappers[0] as Wrapper).type)
  return `(${[...new Set(types)].map(({ name }) => name).join(" | ")})${many ? "+" : ""}`
}

/** Siblings without their wrappers. A second shared one does say something, and stays. */
export function unwrapped(wrappers: readonly Wrapper[], siblings: readonly Node[]): Node[] {
  return siblings.flatMap((node, index) =>
    wrappers.some(({ type, isShared }) => type === node.type && (!isShared || index === 0))
      ? unwrapped(wrappers, node.children)
      : node,
  )
}

export function wrapped(wrappers: readonly Wrapper[], blocks: readonly Node[]): readonly Node[] {
  return wrappers.reduceRight(
    (nodes, { type, isShared }) =>
      isShared ? [type.create(null, nodes)] : nodes.map((node) => type.create(null, node)),
    blocks,
  )
}
