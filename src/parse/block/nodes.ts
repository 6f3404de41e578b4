// From blocks to nodes.

import type { Node, NodeType } from "prosemirror-model"
import type { AttrValues } from "../../host/roles.ts"
import type { Block } from "../block.ts"
import { addParagraph, type Crossing, createCrossing, finishCrossing } from "../inline/crossing.ts"
import { inlineNodes } from "../inline/nodes.ts"
import { scanInline } from "../inline/read.ts"
import type { Scan } from "../inline/scan.ts"
import { contentOf } from "../lines.ts"
import type { Reader } from "../reader.ts"
import { revised } from "../revise.ts"
import { type Enclosed, withElements } from "./elements.ts"
import { emptyNode, fit, literal } from "./fit.ts"
import { partAtImages } from "./images.ts"
import { withSurroundings } from "./surroundings.ts"

/** The blocks are those of an outline, which has to know how they are grouped in the end. */
function regroup(blocks: readonly Block[], regrouped: readonly Block[]): void {
  const own = blocks as Block[]
  if (own.length > 0) own.length = 0
  for (const block of regrouped) own.push(block)
}

/** Sets the node of each of these siblings. It may join blocks that one element encloses, and part a paragraph at its images. */
export function buildBlocks(reader: Reader, blocks: readonly Block[], elements?: Map<Block, Enclosed>): void {
  const { html, hasCustom } = reader.table
  let enclosed = elements
  if (html && !enclosed && blocks.some(({ name }) => name === "html")) {
    enclosed = new Map()
    regroup(blocks, withElements(reader, html, blocks, enclosed))
  }
  let crossing: Crossing | undefined

  for (let index = 0; index < blocks.length; index++) {
    const block = blocks[index] as Block
    if (block.name === "paragraph") {
      const scan = scanInline(reader, block, reader.paragraph)
      if (reader.options.crossParagraphs !== false && scan.runs.some(({ left }) => left > 0))
        crossing ??= createCrossing()
      if (crossing) addParagraph(crossing, scan)
      buildParagraph(scan)
      continue
    }
    if (crossing) finishCrossing(reader, crossing, buildParagraph)
    crossing = undefined
    const element = enclosed?.get(block)
    if (element) buildBlocks(reader, element.blocks, enclosed)
    const node = element ? fit(reader, element.empty, element.blocks) : reader.builders.get(block.name)?.(reader, block)
    block.node = node && hasCustom ? withSurroundings(reader, node, blocks, index) : (node ?? literal(reader, block))
  }
  if (crossing) finishCrossing(reader, crossing, buildParagraph)
  if (reader.parts.size > 0)
    regroup(
      blocks,
      blocks.flatMap((block) => reader.parts.get(block) ?? block),
    )
  if (reader.table.foreign.some((syntax) => syntax.revise)) for (const block of blocks) revise(reader, block)
}

function buildParagraph(scan: Scan): void {
  const { reader, parent, block } = scan
  const content = inlineNodes(scan)
  const first = reader.roles.nodes.image?.isBlock ? partAtImages(scan, parent.create(), content) : undefined
  block.node = first ?? parent.create(null, content)
}

/** A node that a foreign reader has given other content no longer has the spelling of its source. */
function revise(reader: Reader, block: Block): void {
  const { node, name } = block
  if (
    !node ||
    name === "foreign" ||
    block.children.length > 0 ||
    node.type === reader.roles.nodes.image ||
    reader.literal.has(block)
  )
    return
  block.node = revised({ reader, block }, node, contentOf(reader.lines, block))
  if (block.node.type !== node.type || !block.node.content.eq(node.content)) block.name = "foreign"
}

export function buildContainer(
  reader: Reader,
  block: Block,
  type: NodeType | undefined,
  values?: AttrValues,
): Node | null {
  if (!type) return null
  buildBlocks(reader, block.children)
  return fit(reader, emptyNode(reader, block, type, values), block.children)
}
