// Where a document differs from its source.

import { Fragment, type Node } from "prosemirror-model"
import { differences } from "../align/differences.ts"
import { FOOTNOTE_LABEL, normalizeLabel } from "../grammar/labels.ts"
import { obtain } from "../memo.ts"
import type { Block } from "../parse/block.ts"
import type { Parsed } from "../parse/parser.ts"
import { isDropped } from "../serialize/block/write.ts"
import { writeKey } from "../serialize/keys.ts"
import { footnoteLabels, type Writer } from "../serialize/writer.ts"
import { keyIn, type Memory } from "./memory.ts"
import type { ChangedRange } from "./write-range.ts"

const labelsByNode = new WeakMap<Node, string[]>()

export function footnotesOf({ roles }: Writer, nodes: readonly Node[]): Set<string> {
  const labelsIn = (node: Node): string[] => footnoteLabels(roles, Fragment.from(node))
  const labels = new Set<string>()
  for (const node of roles.nodes.footnoteDefinition ? nodes : []) {
    if (!node.isTextblock) for (const label of obtain(labelsByNode, node, labelsIn)) labels.add(label)
  }
  return labels
}

/** The blocks that read differently now, because they name a footnote that has been added or removed. */
function unsettled({ source, footnotes: old }: Parsed, blocks: readonly Block[], footnotes: Set<string>): Set<Block> {
  const found = new Set<Block>()
  if (old.size === footnotes.size && [...old].every((label) => footnotes.has(label))) return found
  let index = 0
  for (const { 1: name = "", index: at } of source.clean.matchAll(new RegExp(FOOTNOTE_LABEL, "g"))) {
    while (index < blocks.length - 1 && (blocks[index] as Block).to < at) index++
    const label = normalizeLabel(name)
    if (old.has(label) !== footnotes.has(label)) found.add(blocks[index] as Block)
  }
  return found
}

/** Finds where the nodes differ from the source's blocks, and reports the losses in all that are not its own. */
export function findChangedRanges(
  parsed: Parsed,
  memory: Memory,
  writer: Writer,
  reportingWriter: Writer,
  nodes: readonly Node[],
  footnotes: Set<string>,
): ChangedRange[] {
  const { blocks, twins } = memory
  const stale = unsettled(parsed, blocks, parsed.roles.nodes.footnoteDefinition ? footnotes : parsed.footnotes)
  const newKey = (node: Node): string => keyIn(memory, writer, node).text
  const oldKey = (block: Block): unknown => (stale.has(block) ? block : newKey(block.node as Node))
  function isSame(block: Block, node: Node): boolean {
    if (stale.size > 0 && stale.has(block)) return false
    if (block.node === node || twins.get(node) === block) return true
    // Keys are quicker to compare than nodes, once they are there.
    if (memory.keys.has(node) && oldKey(block) !== newKey(node)) return false
    if (block.node?.eq(node)) return Boolean(twins.set(node, block))
    if (oldKey(block) !== newKey(node)) return false
    for (const loss of keyIn(memory, writer, node).losses) reportingWriter.lose(...loss)
    return true
  }

  const { frontMatter, htmlBlock } = writer.roles.nodes
  // Front matter, open HTML and some raw blocks can be written only at an edge of the document.
  const dependsOnEdges = ({ type }: Node): boolean =>
    type === frontMatter || type === htmlBlock || writer.table.rawBlocks.some(({ node }) => node === type)
  let last = nodes.length - 1
  while (last > 0 && isDropped(writer, nodes[last] as Node)) last--
  const first = nodes.find((node) => !isDropped(writer, node))

  return differences(blocks, nodes, { isSame, oldKey, newKey }).flatMap(({ from, to, start, end }) => {
    const own = nodes.slice(start, end)
    // A block that was the first or the last may be so no longer.
    const displaced = [to === 0 && nodes[end], from === blocks.length && nodes[start - 1]]
    for (const node of [...own, ...displaced.filter((node): node is Node => Boolean(node && dependsOnEdges(node)))]) {
      const edges = { atStart: node === first, atEnd: node === nodes[last] }
      const key = dependsOnEdges(node) ? writeKey(writer, node, edges) : keyIn(memory, writer, node)
      for (const loss of key.losses) reportingWriter.lose(...loss)
    }
    return from === to && own.every((node) => !newKey(node)) ? [] : { first: from, end: to, nodes: own }
  })
}
