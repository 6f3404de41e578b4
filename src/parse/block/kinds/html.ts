import { htmlBlockKind } from "../../../grammar/html.ts"
import { contentOf } from "../../lines.ts"
import { isBlank } from "../cursor.ts"
import { verbatim } from "../fit.ts"
import { type BlockKind, blockKind, closeInnermost, innermost, openBlock, takeCode } from "../pass.ts"

export const html: BlockKind = blockKind({
  name: "html",
  holds: "code",
  firsts: "<",
  start(pass) {
    const kind = htmlBlockKind(pass.text.slice(pass.start, pass.end))
    if (!kind || (!kind.interrupts && innermost(pass).takesLazyLines)) return false
    openBlock(pass, html).closer = kind.end
    return true
  },
  continues: (pass, { closer }) => closer !== undefined || !isBlank(pass),
  take(pass, open) {
    takeCode(pass, open)
    if (open.closer?.test(pass.text.slice(pass.start, pass.end))) closeInnermost(pass)
  },
  build(reader, block) {
    const { hardBreak, htmlBlock } = reader.roles.nodes
    const text = contentOf(reader.lines, block).trim()
    if (hardBreak && text === "<br>") return reader.paragraph.createAndFill(null, hardBreak.create())
    const { foreign } = reader.table
    const [claimed] = foreign.flatMap(({ readHtml }) => readHtml?.(text, reader.inside(reader, block.from)) ?? [])
    const node = claimed ?? reader.table.html?.readBlock(text)
    // Only the schema's own rules know where its text stands.
    if (node) block.name = "foreign"
    return node ?? verbatim(reader, block, htmlBlock, text)
  },
})
