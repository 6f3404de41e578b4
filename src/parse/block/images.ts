// Where images are blocks, one beside text parts its text block.

import { Fragment, type Node } from "prosemirror-model"
import type { Roles } from "../../host/roles.ts"
import { isBreak } from "../../host/structure.ts"
import { type Block, createBlock } from "../block.ts"
import { inlineNodes } from "../inline/nodes.ts"
import { scanInline } from "../inline/read.ts"
import type { Scan } from "../inline/scan.ts"
import { addLine, contentOf, lineCount, lineFrom, lineTo, trimLines } from "../lines.ts"
import { rereader } from "../reader.ts"

function trimmed(roles: Roles, content: readonly Node[]): Fragment {
  const all = Fragment.fromArray(content)
  const text = content
    .map((node) => node.text ?? (isBreak(roles, node.type) ? " " : "x".repeat(node.nodeSize)))
    .join("")
  return text.trim() ? all.cut(text.length - text.trimStart().length, text.trimEnd().length) : Fragment.empty
}

/** Before each image the text up to it, and after the last the rest. Where there is no text, there is `null`. */
function parted({ reader }: Scan, empty: Node, content: readonly Node[]): (Node | null)[] {
  const parts: (Node | null)[] = []
  let start = 0
  for (const [index, node] of [...content, null].entries()) {
    if (node?.isInline) continue
    const text = trimmed(reader.roles, content.slice(start, index))
    parts.push(text.size > 0 ? empty.copy(text) : null, ...(node ? [node.mark([])] : []))
    start = index + 1
  }
  return parts
}

/** The blocks that some inline content makes. */
export const asBlocks = (scan: Scan, content: readonly Node[]): Node[] =>
  content.some(({ isBlock }) => isBlock)
    ? parted(scan, scan.parent.create(), content).filter((node) => node !== null)
    : [scan.parent.create(null, content)]

/** The block for some of a paragraph's content, less the white space and breaks at its edges. */
function partOf({ reader, block }: Scan, content: string, start: number, end: number): Block {
  const { lines } = reader
  const part = createBlock("paragraph", 0, 0, lineCount(lines))
  for (let line = block.firstLine; line < block.endLine; line++)
    addLine(lines, part, lineFrom(lines, line), lineTo(lines, line))
  const text = content.slice(start, end).replaceAll("\\\n", "  ")
  trimLines(lines, part, end - text.trimStart().length, content.length - start - text.trimEnd().length)
  return Object.assign(part, { from: lineFrom(lines, part.firstLine), to: lineTo(lines, part.endLine - 1) })
}

/** A block for each part of a paragraph. One that reads otherwise alone, as half of a span does, has no spelling. */
function partedBlocks(scan: Scan, empty: Node, content: readonly Node[]): Block[] {
  const { block, pieces, parent, reader } = scan
  const text = contentOf(reader.lines, block)
  const offsets = [0, ...pieces.flatMap(({ node, from, to }) => (node?.isBlock ? [from, to] : [])), text.length]
  const blocks = parted(scan, empty, content).flatMap((node, index): Block[] => {
    if (!node) return []
    const part = partOf(scan, text, offsets[index] as number, offsets[index + 1] as number)
    const isSpelled =
      node.isLeaf || node.content.eq(Fragment.from(inlineNodes(scanInline(rereader(reader), part, parent))))
    return [{ ...part, name: isSpelled && parent === reader.paragraph ? "paragraph" : "foreign", node }]
  })
  ;(blocks[0] as Block).from = block.from
  ;(blocks.at(-1) as Block).to = block.to
  // None can be saved without the others.
  for (const part of blocks) reader.shares.set(part, [])
  return blocks
}

/** Parts the scan's block if its content has an image that is a block, and gives the first part's node. */
export function partAtImages(scan: Scan, empty: Node, content: readonly Node[]): Node | undefined {
  const { reader, block } = scan
  if (!content.some(({ isBlock }) => isBlock)) return undefined
  if (content.length === 1) return content[0]?.mark([])
  const parts = partedBlocks(scan, empty, content)
  reader.parts.set(block, parts)
  return parts[0]?.node as Node
}
