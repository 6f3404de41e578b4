import { blanksStart } from "../../../grammar/characters.ts"
import { spendNodes } from "../../budget.ts"
import { addLine, lineFrom, lineTo, moveLine } from "../../lines.ts"
import { isBlank } from "../cursor.ts"
import { type BlockKind, blockKind, type Open, type Pass } from "../pass.ts"
import { takeDefinitions } from "./definition.ts"

/** Its node is built among its siblings, since a span may cross from one to the next. */
export const paragraph: BlockKind = blockKind({
  name: "paragraph",
  holds: "text",
  continues: (pass) => !isBlank(pass),
  close(pass, { block }) {
    const { lines } = pass.outline
    takeDefinitions(pass, block)
    if (block.firstLine === block.endLine) return false
    const last = block.endLine - 1
    moveLine(lines, last, lineFrom(lines, last), blanksStart(pass.text, lineTo(lines, last), lineFrom(lines, last)))
    return true
  },
})

/** Adds the rest of the line to a paragraph, or to a block that thereby turns out to be one. */
export function takeText(pass: Pass, open: Open): void {
  if (open.takesLazyLines) spendNodes(pass.budget, 1, pass.start)
  if (pass.unclosedAt === pass.start) pass.outline.unclosed.push(pass.start)
  addLine(pass.outline.lines, open.block, pass.start, pass.end)
  open.kind = paragraph
  open.block.name = "paragraph"
  open.block.to = pass.end
  open.indent = pass.indent
  open.takesLazyLines = true
}
