// The Markdown inside a foreign construct. Its reader hands that over as a text of its own, which has no offsets.

import type { Node } from "prosemirror-model"
import type { Inside } from "../syntax/foreign.ts"
import { nodesOf } from "./block/fit.ts"
import type { BlockKinds } from "./block/kinds/index.ts"
import { buildBlocks } from "./block/nodes.ts"
import { readOutline } from "./block/outline.ts"
import { createBlock } from "./block.ts"
import { checkDepth } from "./budget.ts"
import { inlineNodes } from "./inline/nodes.ts"
import { scanInline } from "./inline/read.ts"
import { addLine } from "./lines.ts"
import type { Reader } from "./reader.ts"
import { cleanText } from "./source.ts"

export function insideOf(kinds: BlockKinds, outer: Reader, at: number): Inside {
  checkDepth(outer.budget, 1, "Blocks", at)

  function within(text: string, read: (reader: Reader) => readonly Node[]): readonly Node[] {
    const source = { ...cleanText(text), place: () => outer.source.place(at) }
    const budget = { ...outer.budget, source, depth: outer.budget.depth - 1 }
    const lines = { text: source.clean, cells: [] }
    const nodes = read({ ...outer, source, budget, lines, loose: new Set(), shares: new Map(), literal: new Set() })
    outer.budget.nodes = budget.nodes
    outer.budget.work = budget.work
    return nodes
  }

  function readInline(reader: Reader): Node[] {
    const block = createBlock("paragraph", 0, reader.lines.text.length)
    addLine(reader.lines, block, 0, block.to)
    return inlineNodes(scanInline(reader, block, reader.paragraph))
  }

  function readBlocks(reader: Reader): Node[] {
    const { blocks, lines, links } = readOutline(kinds, reader.budget)
    const labels = { ...reader.labels, links: Object.assign(links, reader.labels.links) }
    buildBlocks({ ...reader, lines, labels }, blocks)
    return nodesOf(blocks)
  }

  return {
    schema: outer.roles.schema,
    inline: (text) => within(text, readInline),
    // A blank first line keeps it from starting with front matter.
    blocks: (text) => within(`\n${text}`, readBlocks),
  }
}
