// Where each character of a text block stands in the source. It is worked out on demand, by reading the block again.

import type { NodeType } from "prosemirror-model"
import type { Block } from "./block.ts"
import { withShares } from "./inline/crossing.ts"
import { inlineNodes } from "./inline/nodes.ts"
import { scanInline } from "./inline/read.ts"
import { contentOf, contentOffsets } from "./lines.ts"
import { type Reader, rereader } from "./reader.ts"

/** The source of one position's character or inline node: itself, an escape, an entity, or a line end. */
export interface Spelling {
  from: number
  to: number
}

/** One spelling for each position in the content of a text block of this type. */
export function spellingsOf(reader: Reader, block: Block, type: NodeType): Spelling[] {
  const offsets = contentOffsets(reader.lines, block)
  const between = (from: number, to: number): Spelling => ({ from: offsets[from] as number, to: offsets[to] as number })
  const each = (from: number, length: number): Spelling[] =>
    Array.from({ length }, (_, index) => between(from + index, from + index + 1))
  if (type.spec.code) {
    const content = contentOf(reader.lines, block)
    // An HTML block's node has no white space at its edges.
    return block.name === "html" ? each(content.search(/\S/), content.trim().length) : each(0, content.length)
  }
  const scan = withShares(scanInline(rereader(reader), block, type))
  // This settles which pieces are nodes.
  inlineNodes(scan)
  return scan.pieces.flatMap(({ from, to, start, text, node }) => {
    if (node) return between(from, to)
    return start < 0 ? Array.from({ length: text.length }, () => between(from, to)) : each(start, text.length)
  })
}
