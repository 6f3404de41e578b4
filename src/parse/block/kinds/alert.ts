import { ALERT_KINDS } from "../../../grammar/labels.ts"
import { addLine } from "../../lines.ts"
import { matchMarker } from "../cursor.ts"
import { type BlockKind, blockKind, finishLine, innermost, openBlock } from "../pass.ts"

const MARKER = new RegExp(`\\[!(${ALERT_KINDS})\\][ \\t]*(?=\\n|$)`, "iy")

/** The first line of a quote, which makes it an alert. A lazy line after it makes it a paragraph instead. */
export const alertMarker: BlockKind = blockKind({
  name: "alert",
  holds: "text",
  firsts: "[",
  start(pass) {
    const { kind, filledTo } = innermost(pass)
    const isFirstInQuote = kind.name === "blockquote" && filledTo < 0 && pass.matched === pass.stack.length
    const name = isFirstInQuote && matchMarker(pass, MARKER)?.[1]
    if (!name) return false
    const open = openBlock(pass, alertMarker, name.toLowerCase())
    open.takesLazyLines = true
    addLine(pass.outline.lines, open.block, pass.start, pass.end)
    return finishLine(pass)
  },
  continues(_pass, open) {
    open.takesLazyLines = false
    return false
  },
})
