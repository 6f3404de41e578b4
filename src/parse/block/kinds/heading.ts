import { blanksStart } from "../../../grammar/characters.ts"
import type { Block } from "../../block.ts"
import { inlineNodes } from "../../inline/nodes.ts"
import { scanInline } from "../../inline/read.ts"
import { addLine } from "../../lines.ts"
import { lose, type Reader } from "../../reader.ts"
import { matchMarker, skipMarker } from "../cursor.ts"
import { emptyNode, fill } from "../fit.ts"
import { partAtImages } from "../images.ts"
import { type BlockKind, blockKind, closeInnermost, finishLine, innermost, openBlock } from "../pass.ts"

const HASHES = /#{1,6}(?![^ \t\n])/y

/** The nearest level that the host allows. */
function levelOf(reader: Reader, block: Block): number {
  const own = Number(block.info)
  const { headingLevels } = reader.roles
  if (!headingLevels || headingLevels.includes(own)) return own
  const [level = own] = [...headingLevels].sort((a, b) => Math.abs(a - own) - Math.abs(b - own))
  lose(reader, "level", `The editor has no headings of level ${own}, so this one has level ${level}`, () => block.from)
  return level
}

export const heading: BlockKind = blockKind({
  name: "heading",
  holds: "text",
  firsts: "#",
  start(pass) {
    const level = matchMarker(pass, HASHES)?.[0].length
    if (!level) return false
    const { block } = openBlock(pass, heading, String(level))
    skipMarker(pass, level)
    const { text, start } = pass
    const end = blanksStart(text, pass.end, start)
    let hashes = end
    while (hashes > start && text.charAt(hashes - 1) === "#") hashes--
    const beforeHashes = blanksStart(text, hashes, start)
    addLine(pass.outline.lines, block, start, hashes === start || beforeHashes < hashes ? beforeHashes : end)
    return finishLine(pass)
  },
  continues: () => false,
  build(reader, block) {
    const type = reader.roles.nodes.heading
    if (!type) return null
    const empty = emptyNode(reader, block, type, { level: levelOf(reader, block) })
    const scan = scanInline(reader, block, type)
    const content = inlineNodes(scan)
    const first = partAtImages(scan, empty, content)
    if (first && first.type !== type) block.name = "foreign"
    return first ?? fill(empty, content)
  },
})

const UNDERLINE = /(?:=+|-+)[ \t]*(?=\n|$)/y

/** It is a paragraph until its underline. */
export const underlinedHeading: BlockKind = blockKind({
  name: "heading",
  holds: "text",
  firsts: "=-",
  start(pass) {
    if (!pass.interrupts || !matchMarker(pass, UNDERLINE)) return false
    const { block } = innermost(pass)
    closeInnermost(pass)
    // Link definitions may have been all of it.
    if (block.firstLine === block.endLine) return false
    const parent = innermost(pass)
    block.name = "heading"
    block.info = pass.text[pass.start] === "=" ? "1" : "2"
    block.to = pass.end
    parent.block.to = pass.end
    parent.filledTo = pass.end
    return finishLine(pass)
  },
  continues: () => false,
})
