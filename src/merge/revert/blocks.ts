// The nodes of the result: their types and attributes, and the containers around them.

import { Fragment, type Node, type NodeType } from "prosemirror-model"
import type { Placed } from "../../compare/tree.ts"
import { obtain } from "../../memo.ts"
import type { Comparisons } from "./links.ts"
import type { Strand } from "./strands.ts"
import { anyOf } from "./words.ts"

export type BlockStrand = Strand<Placed>

/** A block of the result, and where it stood in each document. */
export interface Leaf {
  node: Node
  strand: BlockStrand
}

export const nodesOf = ({ original, proposed, current }: BlockStrand): Strand<Node> => ({
  original: original?.node,
  proposed: proposed?.node,
  current: current?.node,
})

/** A node with the original's type and attributes, but for those that the person has changed. */
function markupOf(nodes: Strand<Node>): Node {
  const { original, proposed, current } = nodes
  if (!original || !proposed || !current || original.sameMarkup(proposed)) return anyOf(nodes)
  if (current.sameMarkup(proposed) || (current.type === proposed.type && original.type !== current.type))
    return original
  if (current.type !== proposed.type) return current
  const isOwn = ([name, value]: [string, unknown]): boolean =>
    JSON.stringify(value) !== JSON.stringify(proposed.attrs[name])
  const own = Object.fromEntries(Object.entries(current.attrs).filter(isOwn))
  return current.type.create({ ...original.attrs, ...own }, null, current.marks)
}

/** One of the given nodes if that is the same, so that what is unchanged stays the same object. */
export function withContent(nodes: Strand<Node>, content: Fragment): Node {
  const node = markupOf(nodes).copy(content)
  return [nodes.current, nodes.original].find((own) => own?.eq(node)) ?? node
}

/** A code block cannot hold a link, so the type gives way to the text. */
export function textblockOf(nodes: Strand<Node>, content: Fragment): Node {
  const node = withContent(nodes, content)
  if (node.type.validContent(content)) return node
  const others = [nodes.current, nodes.original].flatMap((own) => own?.copy(content) ?? [])
  const types = Object.values(node.type.schema.nodes)
  const plain = types.find((type) => type.isTextblock && !type.hasRequiredAttrs() && type.validContent(content))
  return others.find(({ type }) => type.validContent(content)) ?? plain?.create(null, content) ?? node
}

/** Children that a type can hold. One that it cannot is wrapped, or else gives way to its own children. */
export function fitted(type: NodeType, children: readonly Node[]): Fragment {
  const nodes: Node[] = []
  let match = type.contentMatch
  function add(child: Node): void {
    const own = Fragment.from(child)
    const filler = match.fillBefore(own)
    if (filler) {
      match = match.matchFragment(filler.append(own)) ?? match
      nodes.push(...filler.content, child)
    } else if (child.firstChild?.isBlock) child.forEach(add)
    else {
      const wrappers = match.findWrapping(child.type)
      if (wrappers) add(wrappers.reduceRight((inner, wrapper) => wrapper.create(null, inner), child))
      else nodes.push(child)
    }
  }
  children.forEach(add)
  return Fragment.fromArray(nodes).append(match.fillBefore(Fragment.empty, true) ?? Fragment.empty)
}

/** Gives the containers of a block, outermost first. Those that the proposal has put around old blocks are gone. */
function pathFinder(comparisons: Comparisons): (strand: BlockStrand) => BlockStrand[] {
  const strands = new Map<Placed, BlockStrand>()
  function strandOf(block: Placed | undefined, stage: keyof Comparisons | "proposed"): BlockStrand | undefined {
    const proposed = stage === "proposed" ? block : block && comparisons[stage].matchOf(block)?.olds[0]
    if (!proposed) return block && obtain(strands, block, () => ({ [stage]: block }))
    const [original, current] = [comparisons.original, comparisons.current].map((own) => own.matchOf(proposed)?.news[0])
    return obtain(strands, proposed, () => ({ original, proposed, current }))
  }
  const wrappers = new Map<Placed, boolean>()
  const isWrapper = ({ proposed }: BlockStrand): boolean =>
    proposed !== undefined && obtain(wrappers, proposed, () => comparisons.original.fateOf(proposed) === "unwrapped")

  function parentOf(strand: BlockStrand): BlockStrand | undefined {
    const [original, proposed, current] = (["original", "proposed", "current"] as const).map((stage) =>
      strandOf(strand[stage]?.parent, stage),
    )
    const parent = original && (!current || current === proposed) ? original : (current ?? proposed)
    if (!parent || !isWrapper(parent)) return parent
    // A new block in a wrapper goes where the block before it goes.
    const siblings = strand.current?.parent?.children ?? []
    const above = strandOf(siblings[siblings.indexOf(strand.current as Placed) - 1], "current")
    return parentOf(above ?? parent)
  }
  return (strand) => {
    const path: BlockStrand[] = []
    // Two containers may have been moved into each other.
    for (let own = parentOf(strand); own && !path.includes(own); own = parentOf(own)) path.unshift(own)
    return path.filter((own) => anyOf(own).parent)
  }
}

/** The blocks in their containers. Neighbours that have one container share a node. */
export function nested(comparisons: Comparisons, leaves: readonly Leaf[]): Node[] {
  const pathOf = pathFinder(comparisons)
  type Entry = { node: Node; path: BlockStrand[] }
  function build(entries: readonly Entry[], depth: number): Node[] {
    const groups: [Entry, ...Entry[]][] = []
    for (const entry of entries) {
      const group = groups.at(-1)
      if (entry.path[depth] && group?.[0].path[depth] === entry.path[depth]) group?.push(entry)
      else groups.push([entry])
    }
    return groups.flatMap((group) => {
      const container = group[0].path[depth]
      if (!container) return group[0].node
      const [nodes, children] = [nodesOf(container), build(group, depth + 1)]
      const { type } = markupOf(nodes)
      const startsNested = (first?: Node | null): boolean => first?.firstChild?.type === type && first.type !== type
      // An item whose first line has gone gives way to the items that were nested in it.
      if (startsNested(children[0]) && !Object.values(nodes).some((own) => startsNested(own?.firstChild)))
        return [
          ...(children.shift()?.children ?? []),
          ...(children.length > 0 ? [withContent(nodes, fitted(type, children))] : []),
        ]
      return withContent(nodes, fitted(type, children))
    })
  }
  return build(
    leaves.map(({ node, strand }) => ({ node, path: pathOf(strand) })),
    0,
  )
}
