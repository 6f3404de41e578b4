// Where each node of a changed range has come from. A save has no steps to go by, so this compares the two texts:
//
// 1. `compare/` pairs the leaves that are equal to one of the source's, also where they have moved.
// 2. The text of the other leaves is compared word by word, since edits split and join them.
// 3. A container comes from the block that held most of its children.
//
// A wrong guess here costs spelling and never content, since the result is verified.

import { Fragment, type Node } from "prosemirror-model"
import { differencesByKey } from "../../align/differences.ts"
import { compare } from "../../compare/compare.ts"
import { type Equivalence, equivalenceBy } from "../../compare/equivalence.ts"
import type { Match, Placed } from "../../compare/tree.ts"
import { isCell } from "../../host/structure.ts"
import type { Block, BlockName } from "../../parse/block.ts"
import { isListName } from "../../parse/block.ts"
import { BOUNDARY, type Leaf, leafAt, leavesBetween, textOf } from "../../parse/leaves.ts"
import { writeHead } from "../../serialize/block/head.ts"
import { cellContent } from "../../serialize/block/table.ts"
import { isDropped } from "../../serialize/block/text.ts"
import { partsOf } from "../../syntax/containers.ts"
import { type ChangedRange, hasOwnWriter, type Save } from "../session.ts"
import { traceLikeness, traceMoves, traceReferences } from "./moves.ts"
import { type Origins, traceEdits } from "./origins.ts"

export interface TracedNode {
  node: Node
  /** The kind of container that it is written as. A leaf has none. */
  name: BlockName | undefined
  children: TracedNode[]
  /** The block of the source that it was. */
  origin: Block | undefined
  /** The leaves of the source that its text starts and ends in. They differ after a join. */
  head: Block | undefined
  tail: Block | undefined
  /** A leaf's inline content or code, and the index in the source's text of each character of that. */
  content: readonly Node[]
  origins: () => Origins
}

export function tracedTo(node: Node, block: Block | undefined): TracedNode {
  return {
    node,
    name: undefined,
    children: [],
    origin: block,
    head: block,
    tail: block,
    content: [],
    origins: () => [],
  }
}

const CONTAINERS: Partial<Record<string, BlockName>> = {
  blockquote: "blockquote",
  alert: "blockquote",
  footnoteDefinition: "footnote",
  bulletList: "bulletList",
  taskList: "bulletList",
  orderedList: "orderedList",
  listItem: "listItem",
  taskItem: "listItem",
  table: "table",
  tableRow: "tableRow",
  tableHeaderRow: "tableRow",
}

/** The tree for a node, with no origins yet. Its leaves are added to `leaves`. */
function unfold(save: Save, node: Node, leaves: TracedNode[]): TracedNode {
  const { writer } = save
  const { roles, table } = writer
  const head = table.containers.length > 0 ? writeHead(writer, node) : null
  const kind = head ? "container" : CONTAINERS[roles.roleOf(node.type) ?? ""]
  const isHtml = table.html && kind && !head && save.keyOf(node).startsWith("<")
  const name = isHtml || hasOwnWriter(writer, node) ? undefined : kind
  const body = head ? partsOf(head.syntax, node).body : node
  const inner = name ? body.children.filter((child) => !isDropped(writer, child)) : []
  const content = isCell(roles, node.type) ? cellContent(writer, node) : node.inlineContent ? node.children : []
  const children = inner.map((child) => unfold(save, child, leaves))
  const traced = { ...tracedTo(node, undefined), name, children, content }
  if (children.length === 0) leaves.push(traced)
  return traced
}

/** Gives a leaf the origin that it equals. Most are then copied whole, so their text is traced only if asked for. */
function adopt(traced: TracedNode, { block, node, start }: Leaf): void {
  traced.origins = () => {
    const edits = node.isTextblock ? traceEdits(textOf(node.children), textOf(traced.content)) : []
    return edits.map((index) => (index < 0 ? -1 : start + index))
  }
  traced.origin = block
  traced.head = block
  traced.tail = block
}

/** Pairs the leaves that are unchanged, and follows the text through the others. */
function traceLeaves(save: Save, olds: readonly Leaf[], news: readonly TracedNode[]): void {
  const { keyOf, source } = save
  const how: Equivalence = { ...equivalenceBy(keyOf), isSealed: () => true }
  const rows = [olds.map(({ block }) => block.node as Node), news.map(({ node }) => node)]
  const [before, after] = rows.map((nodes) => source.parsed.doc.copy(Fragment.fromArray(nodes))) as [Node, Node]
  const { old, next, matchOf, fateOf } = compare(how, before, after)
  const leaves = new Map(old.children.map((block, index) => [block, olds[index] as Leaf]))
  const keptMatchOf = (block: Placed): Match | undefined => (fateOf(block) === "kept" ? matchOf(block) : undefined)
  for (const [index, block] of next.children.entries()) {
    const match = keptMatchOf(block)
    if (match) adopt(news[index] as TracedNode, leaves.get(match.olds[0]) as Leaf)
  }
  const adopted = new Set(news.map(({ origin }) => origin))
  const anchorOf = (block: Placed): unknown => (matchOf(block)?.isMoved ? block : (keptMatchOf(block) ?? block))
  for (const { from, to, start, end } of differencesByKey(old.children, next.children, anchorOf)) {
    const unused = olds.slice(from, to).filter(({ block }) => !adopted.has(block))
    const edited = news.slice(start, end).filter(({ origin }) => !origin)
    traceText(save, unused, edited, olds[0]?.start ?? 0)
  }
}

/** Compares all text of the old leaves with all of the new, since edits split and join them. */
function traceText({ source, writer }: Save, olds: readonly Leaf[], news: readonly TracedNode[], near: number): void {
  const oldTexts = olds.map(({ node }) => (node.isTextblock ? textOf(node.children) : "") + BOUNDARY)
  const indexes: number[] = []
  for (const [leaf, { start }] of olds.entries())
    for (let at = 0; at < (oldTexts[leaf] as string).length; at++) indexes.push(start + at)
  const texts = news.map(({ content }) => textOf(content))
  const edits = traceEdits(oldTexts.join(""), texts.map((text) => text + BOUNDARY).join(""))
  const unused = new Set(olds.map(({ block }) => block))
  let at = 0
  for (const [index, traced] of news.entries()) {
    const text = texts[index] as string
    const origins = edits.slice(at, at + text.length).map((old) => indexes[old] ?? -1)
    traced.origins = () => origins
    at += text.length + 1
    const local = origins.filter((origin, char) => origin >= 0 && text[char] !== " ")
    traceMoves(origins, source.text, text, near)
    traceLikeness(origins, source.text, text, near)
    const kept = new Set(origins)
    const own = local.filter((origin) => kept.has(origin))
    const known = own.length > 0 || olds.length === news.length ? own : origins.filter((origin) => origin >= 0)
    traceReferences(writer.roles, source, origins, traced.content)
    if (known.length === 0) continue
    traced.head = leafAt(source, known[0] as number).block
    traced.tail = leafAt(source, known.at(-1) as number).block
    traced.origin = traced.head
    unused.delete(traced.head)
    unused.delete(traced.tail)
  }
  // Text that is all new still stands where the old did.
  const spare = [...unused]
  for (const traced of news.filter(({ origin }) => !origin)) {
    traced.origin = spare.shift()
    traced.head = traced.origin
    traced.tail = traced.origin
  }
}

const family = (name: BlockName | undefined): string | undefined => (isListName(name) ? "list" : name)

/** A container comes from the block that held the most of its children. */
function traceContainer(save: Save, traced: TracedNode): void {
  const { children, name } = traced
  if (children.length === 0) {
    // An empty item that stands where text did comes from the item around that.
    const container = traced.origin && save.source.parents.get(traced.origin)
    if (name && traced.origin?.name !== name) traced.origin = container?.name === name ? container : undefined
    return
  }
  const votes = new Map<Block, number>()
  for (const child of children) {
    traceContainer(save, child)
    const { origin } = child
    const parent = origin && save.source.parents.get(origin)
    // An item that was empty is a leaf itself.
    const candidate = origin?.name === name && origin?.children.length === 0 && !child.name ? origin : parent
    if (candidate && family(candidate.name) === family(name)) votes.set(candidate, (votes.get(candidate) ?? 0) + 1)
  }
  traced.origin = [...votes].sort(([, a], [, b]) => b - a)[0]?.[0]
  traced.head = children.find(({ head }) => head)?.head
  traced.tail = children.filter(({ tail }) => tail).at(-1)?.tail
}

/** The equal block that is nearest to a range among its siblings, and not in it. */
function movedFrom(children: readonly Block[], { first, end }: ChangedRange, node: Node): Block | undefined {
  const isEqual = (block: Block | undefined): boolean => block?.node?.nodeSize === node.nodeSize && block.node.eq(node)
  if (children.slice(first, end).some(isEqual)) return undefined
  for (let distance = 0; distance < children.length; distance++) {
    const before = distance < first ? children[first - 1 - distance] : undefined
    const after = end + distance < children.length ? children[end + distance] : undefined
    if (isEqual(before)) return before
    if (isEqual(after)) return after
  }
  return undefined
}

/** Traces those of a range's nodes that have any Markdown. */
export function trace(save: Save, range: ChangedRange): TracedNode[] {
  const { source, writer } = save
  const { children } = range.parent ?? source.root
  const blocks = children.slice(range.first, range.end)
  const nodes = range.nodes.filter((node) => !isDropped(writer, node))
  const leavesOf = (from: Block | undefined, to: Block | undefined): Leaf[] =>
    from && to ? leavesBetween(source, from.from, to.to) : []
  const leaves: TracedNode[] = []
  const all = nodes.map((node) => {
    const moved = nodes.length > blocks.length && movedFrom(children, range, node)
    const own: TracedNode[] = moved ? [] : leaves
    const traced = unfold(save, node, own)
    if (moved) traceLeaves(save, leavesOf(moved, moved), own)
    return traced
  })
  traceLeaves(save, leavesOf(blocks[0], blocks.at(-1)), leaves)
  for (const traced of all) traceContainer(save, traced)
  return all
}
