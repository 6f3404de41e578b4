// From blocks to nodes.

import type { Node, NodeType } from "prosemirror-model"
import type { AttrValues } from "../../host/roles.ts"
import type { Block } from "../block.ts"
import { addParagraph, type Crossing, createCrossing, finishCrossing } from "../inline/crossing.ts"
import { inlineNodes } from "../inline/nodes.ts"
import { scanInline } from "../inline/read.ts"
import type { Scan } from "../inline/scan.ts"
import type { Reader } from "../reader.ts"
import { emptyNode, fit, literal } from "./fit.ts"
import { withSurroundings } from "./surroundings.ts"

/** Sets the node of each of these siblings. */
export function buildBlocks(reader: Reader, blocks: readonly Block[]): void {
  let crossing: Crossing | undefined
  for (let index = 0; index < blocks.length; index++) {
    const block = blocks[index] as Block
    if (block.name === "paragraph") {
      const scan = scanInline(reader, block, reader.paragraph)
      if (reader.options.crossParagraphs !== false && scan.runs.some(({ left }) => left > 0))
        crossing ??= createCrossing()
      if (crossing) addParagraph(crossing, scan)
      buildParagraph(scan)
    } else {
      if (crossing) finishCrossing(reader, crossing, buildParagraph)
      crossing = undefined
      const node = reader.builders.get(block.name)?.(reader, block)
      block.node =
        node && reader.table.hasCustom
          ? withSurroundings(reader, node, blocks, index)
          : (node ?? literal(reader, block))
    }
  }
  if (crossing) finishCrossing(reader, crossing, buildParagraph)
}

function buildParagraph(scan: Scan): void {
  const content = inlineNodes(scan)
  scan.block.node = content[0]?.isBlock ? content[0] : scan.parent.create(null, content)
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
