// Link definitions. They are read from the start of a paragraph, once that is complete.

import { normalizeLabel } from "../../../grammar/labels.ts"
import { isSafeUrl } from "../../../grammar/urls.ts"
import type { Block } from "../../block.ts"
import { spendNodes } from "../../budget.ts"
import type { FindVerbatim } from "../../inline/destination.ts"
import { destinationAt, labelAt, skipSpace, titleAt, verbatimFinder } from "../../inline/destination.ts"
import { contentOf, lineFrom, lineTo } from "../../lines.ts"
import { innermost, isInSourceText, type Pass } from "../pass.ts"

interface Definition {
  label: string
  href: string
  title: string
  /** The end of its last line. */
  to: number
}

const LINE_END = /[ \t]*(?=\n|$)/y

function lineEndAt(text: string, at: number): number | null {
  LINE_END.lastIndex = at
  return LINE_END.test(text) ? LINE_END.lastIndex : null
}

function definitionAt(text: string, from: number, findVerbatim: FindVerbatim | undefined): Definition | null {
  const label = labelAt(text, from)
  const destination =
    label?.value.trim() && text[label.to] === ":" && destinationAt(text, skipSpace(text, label.to + 1), findVerbatim)
  if (!label || !destination) return null
  const gap = skipSpace(text, destination.to)
  const title = gap > destination.to ? titleAt(text, gap) : null
  const afterTitle = title && lineEndAt(text, title.to)
  const to = afterTitle ?? lineEndAt(text, destination.to)
  if (to === null) return null
  return { label: normalizeLabel(label.value), href: destination.value, title: (afterTitle && title?.value) || "", to }
}

/** Notes the definitions that a paragraph starts with, and takes their lines from it. */
export function takeDefinitions(pass: Pass, block: Block): void {
  const { text, outline, budget } = pass
  const { lines, links } = outline
  if (block.firstLine === block.endLine || text[lineFrom(lines, block.firstLine)] !== "[" || isInSourceText(pass))
    return
  const content = contentOf(lines, block)
  // A mention and a colon, `[@ id="a"]: hello`, would be one.
  if (pass.table.foreign.some(({ inline, read }) => inline && read?.(content))) return
  const findVerbatim = verbatimFinder(pass.table, content)
  let read = 0
  let line = block.firstLine
  for (let found = definitionAt(content, 0, findVerbatim); found; found = definitionAt(content, read, findVerbatim)) {
    const { label, href, title } = found
    const first = line
    const from = first === block.firstLine ? block.from : lineFrom(lines, first)
    spendNodes(budget, 1, from)
    for (; read <= found.to; line++) read += lineTo(lines, line) - lineFrom(lines, line) + 1
    // With an unsafe URL it stays text, as the links that use it do.
    if (!isSafeUrl(href, "image")) {
      outline.unsafeDefinitions.push({ from, line: first, label, href })
      continue
    }
    if (first > block.firstLine)
      innermost(pass).children.push({ ...block, to: lineTo(lines, first - 1), endLine: first })
    if (!links[label] || pass.table.isClassic) links[label] = { href, title }
    outline.definitions.push({ from, to: lineTo(lines, line - 1), label, href, title })
    block.firstLine = line
    if (line < block.endLine) block.from = lineFrom(lines, line)
  }
}
