// Where the content of blocks stands in the source, line by line.

import type { Block } from "./block.ts"

/**
 * Three numbers a line: its start, its end, and how many spaces stand for the rest of a tab before it. Lines of code with
 * no prefix between them count as one.
 */
export interface Lines {
  text: string
  cells: number[]
}

export const lineCount = ({ cells }: Lines): number => cells.length / 3
export const lineFrom = ({ cells }: Lines, line: number): number => cells[3 * line] as number
export const lineTo = ({ cells }: Lines, line: number): number => cells[3 * line + 1] as number
const padding = ({ cells }: Lines, line: number): number => cells[3 * line + 2] as number

export function moveLine({ cells }: Lines, line: number, from: number, to: number): void {
  cells[3 * line] = from
  cells[3 * line + 1] = to
}

export function addLine(lines: Lines, block: Block, from: number, to: number, spaces = 0): void {
  lines.cells.push(from, to, spaces)
  block.endLine++
}

/** A block's inline text or code, without the prefixes of its lines. */
export function contentOf(lines: Lines, { name, from, to, firstLine, endLine }: Block): string {
  if (name === "tableCell") return lines.text.slice(from, to).replaceAll("\\|", "|")
  let content = ""
  for (let line = firstLine; line < endLine; line++) {
    if (line > firstLine) content += "\n"
    if (padding(lines, line) > 0) content += " ".repeat(padding(lines, line))
    // Lines with nothing between them are taken in one slice.
    const start = lineFrom(lines, line)
    while (line + 1 < endLine && lineFrom(lines, line + 1) === lineTo(lines, line) + 1) line++
    content += lines.text.slice(start, lineTo(lines, line))
  }
  return content
}

/** The source offset of each character of `contentOf`, and then that of its end. */
export function contentOffsets(lines: Lines, { name, from, to, firstLine, endLine }: Block): number[] {
  const offsets: number[] = []
  if (name === "tableCell") {
    // An escaped pipe starts at its backslash.
    for (let at = from; at <= to; at += at < to && lines.text.startsWith("\\|", at) ? 2 : 1) offsets.push(at)
  }
  for (let line = firstLine; line < endLine; line++) {
    const start = lineFrom(lines, line)
    for (let spaces = padding(lines, line); spaces > 0; spaces--) offsets.push(start - 1)
    for (let at = start; at <= lineTo(lines, line); at++) offsets.push(at)
  }
  return offsets.length > 0 ? offsets : [to]
}

/** Takes characters off the start and the end of a block's content. */
export function trimLines(lines: Lines, block: Block, head: number, tail: number): void {
  const lengthOf = (line: number): number => padding(lines, line) + lineTo(lines, line) - lineFrom(lines, line)
  const hasSeveral = (): boolean => block.endLine - block.firstLine > 1
  let [start, end] = [head, tail]
  while (hasSeveral() && start > lengthOf(block.firstLine)) start -= lengthOf(block.firstLine++) + 1
  while (hasSeveral() && end > lengthOf(block.endLine - 1)) end -= lengthOf(--block.endLine) + 1
  const { firstLine: first } = block
  const last = block.endLine - 1
  moveLine(lines, first, lineFrom(lines, first) + start, lineTo(lines, first))
  moveLine(lines, last, lineFrom(lines, last), Math.max(lineFrom(lines, last), lineTo(lines, last) - end))
}
