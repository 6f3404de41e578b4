// A long list is one top-level block, and one edit should not make a save write all of it. So a changed range is narrowed
// to the ranges inside its long containers, at any depth. After an edit of `d`:
//
//   - a          the range at the top is the outer list,
//     - b        and it is narrowed to the third item of the inner one
//     - c
//     - d
//     - …
//
// A short container is written whole, since more of its spelling can then follow a move.

import { Fragment, type Node } from "prosemirror-model"
import { type Difference, differences } from "../align/differences.ts"
import { isRow } from "../host/structure.ts"
import type { Block } from "../parse/block.ts"
import type { Key } from "../serialize/keys.ts"
import type { Writer } from "../serialize/writer.ts"
import { touchesAlike } from "./block/gaps.ts"
import { isRenumbered } from "./block/numbers.ts"
import { type ChangedRange, hasOwnWriter } from "./session.ts"

export interface Narrowing {
  writer: Writer
  /** The top-level blocks, and those of them that have to be written again although their content is untouched. */
  blocks: readonly Block[]
  stale: ReadonlySet<Block>
  key(node: Node): Key
}

/** A container is long if it has more blocks than this, at any depth. */
const LONG = 100

/** It stops counting once it is past `limit`. */
function countBlocks(node: Node, limit: number): number {
  let count = node.inlineContent ? 0 : node.childCount
  for (let index = 0; count > 0 && count <= limit && index < node.childCount; index++)
    count += countBlocks(node.child(index), limit - count)
  return count
}

export const isLong = (node: Node): boolean => countBlocks(node, LONG) > LONG

/** What a node is looked up by among its siblings: its key, or its size if it is too long to be written for that. */
export const outlineOf = ({ key }: Narrowing, node: Node): string | number =>
  isLong(node) ? node.nodeSize : key(node).text

/** The children of a container's node that stand before those of its block, such as a title. `null` if the two do not line up. */
export function leadOf({ node, children }: Block): Node[] | null {
  const length = (node as Node).childCount - children.length
  const linesUp = length >= 0 && node?.maybeChild(length) === children[0]?.node
  return linesUp ? (node as Node).children.slice(0, length) : null
}

/** A row's key does not show its merged cells, nor which cells are headers. */
function isSame({ writer, key }: Narrowing, old: Node, node: Node): boolean {
  if (old.eq(node)) return true
  if (old.type !== node.type || isRow(writer.roles, node.type) || isLong(old) || isLong(node)) return false
  return key(old).text === key(node).text && key(node).losses.length === 0 && touchesAlike(old, node)
}

/** Whether two containers have the same markers and spacing. A host may have given one an id, which Markdown does not show. */
function areWrittenAlike({ writer, key }: Narrowing, old: Node, node: Node): boolean {
  if (old.type !== node.type || hasOwnWriter(writer, node)) return false
  if (old.sameMarkup(node)) return true
  const sample = Fragment.fromArray([old.child(0), old.child(0)])
  const { text, losses } = key(node.copy(sample))
  return text === key(old.copy(sample)).text && losses.length === 0
}

/** Whether a cell of a table's header stood in another column. Rows that are equal to their source then need other padding. */
function movesColumns({ name, children }: Block, table: Node): boolean {
  const olds = (name === "table" && children[0]?.node?.children) || []
  const columnsOf = ({ content }: Node): number[] =>
    olds.flatMap((old, index) => (old.content.eq(content) ? index : []))
  const hasMoved = (columns: number[], index: number): boolean => columns.length > 0 && !columns.includes(index)
  return table.firstChild?.children.map(columnsOf).some(hasMoved) ?? false
}

/** Differences with so few siblings between them are one, so that items which change places can swap their numbers. */
const NEAR = 2

function joinNear(found: readonly Difference[]): Difference[] {
  const joined: Difference[] = []
  for (const difference of found) {
    const { from, to, end } = difference
    const last = joined.at(-1)
    if (last && from - last.to <= NEAR) Object.assign(last, { to, end })
    // The child that has become the first takes over the start of a numbered list.
    else joined.push(end === 0 ? { ...difference, to: to + 1, end: 1 } : difference)
  }
  return joined
}

/** Where items are renumbered, a difference goes on until they are back in their places, or to the end of the list. */
function withShiftedItems(found: readonly Difference[], oldLength: number, newLength: number): Difference[] {
  const joined: Difference[] = []
  for (const { from, to, start, end } of found) {
    const first = from === start ? { from, start } : (joined.pop() as Difference)
    joined.push(to === end ? { ...first, to, end } : { ...first, to: oldLength, end: newLength })
  }
  return joined
}

const sourceLength = ({ parent, first, end }: ChangedRange): number =>
  parent?.children.slice(first, end).reduce((sum, { from, to }) => sum + to - from, 0) ?? 0

/** The changed ranges inside a block that a node stands for. It is `null` if the node has to be written whole. */
function rangesInside(narrowing: Narrowing, parent: Block, node: Node): ChangedRange[] | null {
  const lead = narrowing.stale.has(parent) ? null : leadOf(parent)
  const keepsLead = lead?.every((old, index) => node.maybeChild(index)?.eq(old))
  if (!lead || !keepsLead || !areWrittenAlike(narrowing, parent.node as Node, node)) return null
  if (movesColumns(parent, node)) return null
  const children = node.children.slice(lead.length)
  const found = differences(parent.children, children, {
    isSame: (block, child) => isSame(narrowing, block.node as Node, child),
    oldKey: (block) => outlineOf(narrowing, block.node as Node),
    newKey: (child) => outlineOf(narrowing, child),
  })
  const near = joinNear(found)
  const shifts = isRenumbered(narrowing.writer, parent)
  const ranges = (shifts ? withShiftedItems(near, parent.children.length, children.length) : near).flatMap(
    ({ from, to, start, end }) =>
      narrow(narrowing, { parent, first: from, end: to, nodes: children.slice(start, end) }),
  )
  // With most of its source gone, the node may have come from another block.
  return 2 * ranges.reduce((sum, range) => sum + sourceLength(range), 0) < parent.to - parent.from ? ranges : null
}

const indexesOfLong = (nodes: readonly Node[]): number[] => nodes.flatMap((node, index) => (isLong(node) ? index : []))

/** The parts of a range that have changed, in order. There are none if its long containers only seemed to differ. */
export function narrow(narrowing: Narrowing, range: ChangedRange): ChangedRange[] {
  const { parent, first, end, nodes } = range
  const blocks = (parent?.children ?? narrowing.blocks).slice(first, end)
  const [olds, news] = [indexesOfLong(blocks.map(({ node }) => node as Node)), indexesOfLong(nodes)]
  // Where a long container has come or gone, it is not clear which became which.
  if (olds.length === 0 || olds.length !== news.length) return [range]
  const parts: ChangedRange[][] = []
  let [from, start] = [0, 0]
  for (const [pair, old] of olds.entries()) {
    const index = news[pair] as number
    if (old !== index && isRenumbered(narrowing.writer, parent)) continue
    const inside = rangesInside(narrowing, blocks[old] as Block, nodes[index] as Node)
    if (!inside) continue
    parts.push([{ parent, first: first + from, end: first + old, nodes: nodes.slice(start, index) }], inside)
    from = old + 1
    start = index + 1
  }
  parts.push([{ parent, first: first + from, end, nodes: nodes.slice(start) }])
  return parts.flat().filter((part) => part.first < part.end || part.nodes.length > 0)
}
