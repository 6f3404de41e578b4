import type { Node } from "prosemirror-model"
import { foreignWriter } from "../../syntax/foreign.ts"
import type { Inline } from "../inline/write.ts"
import type { Edges, Position, Writer } from "../writer.ts"
import { crossSpans } from "./crossing.ts"
import { separateCustomBlocks } from "./custom.ts"
import type { Written } from "./spacing.ts"
import { isDropped, looseOpeners, writeParagraph } from "./text.ts"

/** A block of another type may still read back as a paragraph. These do not. */
const ENDS_PARAGRAPHS = /^(?:[>|]|```[^`]*\n|~~~|---|(?:#+|[-+*]|\d+[.)]) )/

/** The Markdown of sibling blocks, less those that have none. */
export function writeBlocks(
  writer: Writer,
  nodes: readonly Node[],
  parent: Position["parent"],
  edges: Edges = { atEnd: true },
): Written[] {
  const { paragraph } = writer.roles.nodes
  const crosses = writer.options.spans === "cross"
  const isOrdinary =
    paragraph && !writer.options.write?.[paragraph.name] && !foreignWriter(writer.table.foreign, paragraph)
  const isPlain = (node: Node): boolean =>
    node.type === paragraph && !node.marks.length && !writer.table.html?.hasOwnAttrs(node)
  const written: Written[] = []
  let run: Inline[] = []
  let loose = crosses ? "unknown" : looseOpeners(writer)
  let last = nodes.length - 1
  while (last >= 0 && isDropped(writer, nodes[last] as Node)) last--

  function endRun(): void {
    const texts = run.length > 1 ? crossSpans(writer, run) : []
    for (const [index, block] of written.slice(written.length - texts.length).entries())
      block.text = texts[index] as string
    run = []
  }

  let previous = ""
  for (let index = 0; index < nodes.length; index++) {
    const node = nodes[index] as Node
    const position = { parent, previous, atStart: edges.atStart && !previous, atEnd: edges.atEnd && index === last }
    const inline = isOrdinary && isPlain(node) && writeParagraph(writer, node, position, loose)
    const text = inline ? inline.text : writer.writeBlock(writer, node, position)
    if (!text) continue
    if (inline && crosses) run.push(inline)
    else if (crosses) endRun()
    else if (!inline && loose !== "unknown" && loose.size > 0 && ENDS_PARAGRAPHS.test(text)) loose = new Set()
    written.push({ node, text })
    previous = text
  }
  if (crosses) endRun()
  if (writer.table.hasCustom) separateCustomBlocks(writer, written)
  // On the first line, dashes with no blank line below them would open front matter.
  if (edges.atStart && written[1]?.touches && written[0]?.text === "---") written[0].text = "___"
  return written
}

export function joinBlocks(writer: Writer, nodes: readonly Node[], parent: Position["parent"], edges?: Edges): string {
  return joined(writeBlocks(writer, nodes, parent, edges), "\n\n")
}

export function joined(blocks: readonly Written[], gap: string): string {
  let all = ""
  for (const { text, touches } of blocks) all += all ? (touches ? "\n" : gap) + text : text
  return all
}
