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
import { touchesAlike } from "./block/gaps.ts"
import { excerptOf } from "./excerpt.ts"
import type { Memory } from "./memory.ts"
import { isLong, type Narrowing, narrow, outlineOf } from "./narrow.ts"
import type { ChangedRange } from "./session.ts"

interface Comparing extends Narrowing {
  parsed: Parsed
  memory: Memory
  /** It hears of the losses. */
  reportingWriter: Writer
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
export function staleBlocks(parsed: Parsed, blocks: readonly Block[], footnotes: Set<string>): Set<Block> {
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

/** Whether a node says in Markdown what a block of the source does. A long one that is not equal is left to `narrow`. */
function isUnchanged(comparing: Comparing, block: Block, node: Node): boolean {
  const { memory, key } = comparing
  const old = block.node as Node
  if (old === node || memory.equalBlocks.get(node) === block) return true
  const differsInOutline = (): boolean => outlineOf(comparing, old) !== outlineOf(comparing, node)
  // Keys are quicker to compare than nodes, once they are there.
  if (memory.keys.has(node) && differsInOutline()) return false
  if (old.eq(node)) return Boolean(memory.equalBlocks.set(node, block))
  if (isLong(node) || differsInOutline() || !touchesAlike(old, node)) return false
  report(comparing, key(node))
  return true
}

/** Front matter, open HTML and some raw blocks can be written only at an edge of the document. */
function dependsOnEdges({ roles, table }: Writer, { type }: Node): boolean {
  const isRaw = table.rawBlocks.some(({ node }) => node === type)
  return isRaw || type === roles.nodes.frontMatter || type === roles.nodes.htmlBlock
}

/** Reports the losses of such nodes in a range, and of those that it has pushed off an edge. */
function reportLossesAtEdges(comparing: Comparing, all: readonly Node[], range: ChangedRange, start: number): void {
  const { blocks, writer } = comparing
  const isWritten = (node: Node): boolean => !isDropped(writer, node)
  const displaced = [
    range.end === 0 && all[start + range.nodes.length],
    range.first === blocks.length && all[start - 1],
  ]
  for (const node of [...range.nodes, ...displaced]) {
    if (node && dependsOnEdges(writer, node)) {
      const edges = { atStart: node === all.find(isWritten), atEnd: node === [...all].reverse().find(isWritten) }
      report(comparing, writeKey(writer, node, edges))
    }
  }
}

export function findChangedRanges(comparing: Comparing, nodes: readonly Node[]): ChangedRange[] {
  const { parsed, blocks, stale, writer, key } = comparing
  const found = differences(blocks, nodes, {
    isSame: (block, node) => !(stale.size > 0 && stale.has(block)) && isUnchanged(comparing, block, node),
    oldKey: (block) => (stale.has(block) ? block : outlineOf(comparing, block.node as Node)),
    newKey: (node) => outlineOf(comparing, node),
  })
  return found.flatMap(({ from, to, start, end }) => {
    const range = { first: from, end: to, nodes: nodes.slice(start, end) }
    const parts = narrow(comparing, range)
    reportLossesAtEdges(comparing, nodes, range, start)
    // A long container is written whole for its losses only if its changed parts have any.
    const mayLose = excerptOf(parsed, blocks, range, parts).nodes.some((node) => key(node).losses.length > 0)
    for (const node of mayLose ? range.nodes : []) if (!dependsOnEdges(writer, node)) report(comparing, key(node))
    const addsNothing = (part: ChangedRange): boolean =>
      part.first === part.end && part.nodes.every((node) => !outlineOf(comparing, node))
    return parts.every(addsNothing) ? [] : range
  })
}
