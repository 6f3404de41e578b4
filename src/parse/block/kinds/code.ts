import { blanksStart, runEnd } from "../../../grammar/characters.ts"
import { decodeEscapes } from "../../../grammar/escapes.ts"
import { definitionsFor } from "../../../syntax/containers.ts"
import { contentOf, lineFrom, moveLine } from "../../lines.ts"
import { CODE_INDENT, isBlank, skipCodeIndent, skipIndent, skipMarker } from "../cursor.ts"
import { checkName, verbatim } from "../fit.ts"
import { type BlockKind, blockKind, finishLine, innermost, isIndented, openBlock, takeCode } from "../pass.ts"

export const indentedCode: BlockKind = blockKind({
  name: "codeBlock",
  holds: "code",
  start(pass) {
    if (innermost(pass).takesLazyLines) return false
    openBlock(pass, indentedCode)
    skipIndent(pass, CODE_INDENT)
    return true
  },
  continues: skipCodeIndent,
  take(pass, open) {
    // Blank lines belong to it only if more code follows.
    const { to } = open.block
    takeCode(pass, open)
    if (isBlank(pass)) open.block.to = to
  },
  close({ outline }, { block }) {
    const { lines } = outline
    while (lineFrom(lines, block.endLine - 1) > block.to) block.endLine--
    moveLine(lines, block.endLine - 1, lineFrom(lines, block.endLine - 1), block.to)
    return true
  },
  build: (reader, block) => verbatim(reader, block, reader.roles.nodes.codeBlock, contentOf(reader.lines, block)),
})

export const fence: BlockKind = blockKind({
  name: "fence",
  holds: "code",
  firsts: "`~",
  start(pass) {
    const { text, start, end, indent } = pass
    const marker = text.slice(start, runEnd(text, start))
    const info = text.slice(start + marker.length, end)
    if (marker.length < 3 || (marker[0] === "`" && info.includes("`"))) return false
    const open = openBlock(pass, fence, info.trim())
    open.marker = marker
    open.indent = indent
    skipMarker(pass, marker.length)
    return finishLine(pass)
  },
  continues(pass, open) {
    const { marker, indent } = open
    const { text, start, end } = pass
    const mayClose = !isIndented(pass, open) && text[start] === marker[0] && text.startsWith(marker, start)
    if (mayClose && runEnd(text, start) === blanksStart(text, end)) return "ended"
    skipIndent(pass, indent)
    return true
  },
  take: takeCode,
  build(reader, block) {
    const { roles, table, lines } = reader
    const text = contentOf(lines, block)
    const custom = table.fences.get(block.info)
    if (!custom)
      return verbatim(
        reader,
        block,
        roles.nodes.codeBlock,
        text,
        block.info ? { language: decodeEscapes(block.info) } : undefined,
      )
    const node = custom.node.create(custom.attrs, text ? roles.schema.text(text) : null)
    checkName(reader, block, definitionsFor(table.fences.values(), node)[0]?.fixed, custom.fixed)
    return node
  },
})
