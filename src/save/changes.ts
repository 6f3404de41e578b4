// Where a document differs from its source, and what is lost in those places.

import type { Node } from "prosemirror-model"
import { differences } from "../align/differences.ts"
import { FOOTNOTE_LABEL, normalizeLabel } from "../grammar/labels.ts"
import { obtain } from "../memo.ts"
import type { Block } from "../parse/block.ts"
import type { Parsed } from "../parse/parser.ts"
import { isDropped } from "../serialize/block/text.ts"
import { footnoteLabels } from "../serialize/footnotes.ts"
import { type Key, writeKey } from "../serialize/keys.ts"
import type { Writer } from "../serialize/writer.ts"
import { isLongList, isSameLongList, nodesToCheckForLoss } from "./long-lists.ts"
import { keyIn, type Memory } from "./memory.ts"
import type { ChangedRange } from "./session.ts"

interface Comparing {
  parsed: Parsed
  memory: Memory
  writer: Writer
  /** It hears of the losses. */
  reportingWriter: Writer
  keyOf(node: Node): string
}

const labelsByNode = new WeakMap<Node, string[]>()

/** The labels of the footnotes that these nodes define. */
export function footnotesOf({ roles }: Writer, nodes: readonly Node[]): Set<string> {
  const labelsIn = (node: Node): string[] => footnoteLabels(roles, [node])
  const labels = new Set<string>()
  for (const node of roles.nodes.footnoteDefinition ? nodes : []) {
    if (!node.isTextblock) for (const label of obtain(labelsByNode, node, labelsIn)) labels.add(label)
  }
  return labels
}

/** The blocks whose `[^label]` reads differently now, because that footnote has been added or removed. */
function staleBlocks({ parsed, memory: { blocks } }: Comparing, footnotes: Set<string>): Set<Block> {
  const { source, roles, footnotes: old } = parsed
  const stale = new Set<Block>()
  const areSame = old.size === footnotes.size && [...old].every((label) => footnotes.has(label))
  if (areSame || !roles.nodes.footnoteDefinition) return stale
  let index = 0
  for (const { 1: name = "", index: offset } of source.clean.matchAll(new RegExp(FOOTNOTE_LABEL, "g"))) {
    while (index < blocks.length - 1 && (blocks[index] as Block).to < offset) index++
    const label = normalizeLabel(name)
    if (old.has(label) !== footnotes.has(label)) stale.add(blocks[index] as Block)
  }
  return stale
}

function report({ reportingWriter }: Comparing, { losses }: Key): void {
  for (const loss of losses) reportingWriter.lose(...loss)
}

/** Reports the losses of a node that stands for one of these blocks. */
function reportNode(comparing: Comparing, blocks: readonly Block[], node: Node): void {
  for (const part of nodesToCheckForLoss(comparing, blocks, node))
    report(comparing, keyIn(comparing.memory, comparing.writer, part))
}

/** A node's key. A long list is not written for that: its length and its first item stand for it. */
const outlineOf = ({ writer, keyOf }: Comparing, node: Node): string =>
  isLongList(writer.roles, node) ? `\0${node.childCount}${keyOf(node.child(0))}` : keyOf(node)

/** Whether a node says in Markdown what a block of the source does. */
function isUnchanged(comparing: Comparing, block: Block, node: Node): boolean {
  const { memory, writer } = comparing
  const old = block.node as Node
  if (old === node || memory.equalBlocks.get(node) === block) return true
  const differsInOutline = (): boolean => outlineOf(comparing, old) !== outlineOf(comparing, node)
  // Keys are quicker to compare than nodes, once they are there.
  if (memory.keys.has(node) && differsInOutline()) return false
  if (old.eq(node)) return Boolean(memory.equalBlocks.set(node, block))
  if (differsInOutline() || (isLongList(writer.roles, node) && !isSameLongList(comparing, block, node))) return false
  reportNode(comparing, [block], node)
  return true
}

/** Front matter, open HTML and some raw blocks can be written only at an edge of the document. */
function dependsOnEdges({ roles, table }: Writer, { type }: Node): boolean {
  const isRaw = table.rawBlocks.some(({ node }) => node === type)
  return isRaw || type === roles.nodes.frontMatter || type === roles.nodes.htmlBlock
}

/** Reports what a plain serialize would, for the nodes of a range and for those that it has pushed off an edge. */
function reportLosses(comparing: Comparing, all: readonly Node[], range: ChangedRange, start: number): void {
  const { memory, writer } = comparing
  const isWritten = (node: Node): boolean => !isDropped(writer, node)
  const displaced = [
    range.end === 0 && all[start + range.nodes.length],
    range.first === memory.blocks.length && all[start - 1],
  ]
  for (const node of [...range.nodes, ...displaced]) {
    if (node && dependsOnEdges(writer, node)) {
      const edges = { atStart: node === all.find(isWritten), atEnd: node === [...all].reverse().find(isWritten) }
      report(comparing, writeKey(writer, node, edges))
    }
  }
  const olds = memory.blocks.slice(range.first, range.end)
  for (const node of range.nodes) if (!dependsOnEdges(writer, node)) reportNode(comparing, olds, node)
}

export function findChangedRanges(
  comparing: Comparing,
  nodes: readonly Node[],
  footnotes: Set<string>,
): { ranges: ChangedRange[]; hasStaleBlocks: boolean } {
  const stale = staleBlocks(comparing, footnotes)
  const found = differences(comparing.memory.blocks, nodes, {
    isSame: (block, node) => !(stale.size > 0 && stale.has(block)) && isUnchanged(comparing, block, node),
    oldKey: (block) => (stale.has(block) ? block : outlineOf(comparing, block.node as Node)),
    newKey: (node) => outlineOf(comparing, node),
  })
  const ranges = found.flatMap(({ from, to, start, end }) => {
    const range = { first: from, end: to, nodes: nodes.slice(start, end) }
    reportLosses(comparing, nodes, range, start)
    const addsNothing = from === to && range.nodes.every((node) => !outlineOf(comparing, node))
    return addsNothing ? [] : range
  })
  return { ranges, hasStaleBlocks: stale.size > 0 }
}
