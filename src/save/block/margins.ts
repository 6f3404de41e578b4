// What stands before the lines of a block. A container's margin is what it and its ancestors need on each line. A block's
// prefix is its container's margin and its own indentation. In `> -   a`, the item's prefix is `> `, and its margin `>     `.

import { blanksEnd } from "../../grammar/characters.ts"
import type { Block } from "../../parse/block.ts"
import { headOf } from "../../parse/block.ts"
import type { SourceIndex } from "../../parse/leaves.ts"

export function widthOf(margin: string): number {
  let width = 0
  for (const char of margin) width += char === "\t" ? 4 - (width % 4) : 1
  return width
}

/** A prefix with spaces for its markers, less those that a tab after them takes in. */
const blanked = (prefix: string): string =>
  prefix
    .replace(/[^>\t]/g, " ")
    .replace(/ {1,99}\t/g, (blanks: string, at: number, all: string) =>
      widthOf(`${all.slice(0, at)}\t`) === widthOf(all.slice(0, at) + blanks) ? "\t" : blanks,
    )

/** Where a block's own text starts. That is after its indentation, except in indented code. */
export const startOf = ({ parsed }: SourceIndex, { name, from }: Block): number =>
  name === "codeBlock" || parsed.joined ? from : blanksEnd(parsed.source.clean, from)

const ITEM_MARKER = /(?:\d+[.)]|[-+*])(?: {1,4}(?![ \n]|$)|\t)?/y

/** An item's bullet or number, and the white space up to its content. */
export function markerOf(source: SourceIndex, item: Block): string {
  ITEM_MARKER.lastIndex = startOf(source, item)
  const marker = ITEM_MARKER.exec(source.parsed.source.clean)?.[0] ?? "-"
  return /[ \t]$/.test(marker) ? marker : `${marker} `
}

/** What stands before the content of a container whose own marker stands after `prefix`. A custom one has its margin as `marker`. */
export function marginInside(name: Block["name"] | undefined, prefix: string, marker: string): string {
  if (name === "listItem") return blanked(prefix + marker)
  if (name === "container") return prefix + marker
  return name === "blockquote" ? `${prefix}> ` : name === "footnote" ? `${prefix}    ` : prefix
}

/** What stands before a block on its first line, as it would on a later one. */
export function prefixOf(source: SourceIndex, block: Block): string {
  const { clean } = source.parsed.source
  const start = startOf(source, block)
  const lineStart = start === 0 ? 0 : clean.lastIndexOf("\n", start - 1) + 1
  const parent = source.parents.get(block)
  // After a task's box or a footnote's label, later lines do not line up with the first.
  const followsLabel = parent && parent.from >= lineStart && clean.slice(lineStart, start).includes("]")
  return followsLabel ? marginOf(source, parent) : blanked(clean.slice(lineStart, start))
}

/** What stands before the content of a container of the source. */
export function marginOf(source: SourceIndex, block: Block): string {
  if (block.name === "root") return ""
  return marginInside(
    block.name,
    prefixOf(source, block),
    block.name === "listItem" ? markerOf(source, block) : (headOf(block)?.syntax.margin ?? ""),
  )
}

/** A line less as much of the margin as it has. A lazy line has less than all. */
function withoutMargin(line: string, margin: string): string {
  if (line.startsWith(margin)) return line.slice(margin.length)
  const width = widthOf(margin)
  let quotes = margin.split(">").length - 1
  let at = 0
  for (; /[ \t>]/.test(line.charAt(at)); at++) {
    const isPending = quotes > 0 && /^ *>/.test(line.slice(at))
    if (line[at] === ">" ? quotes-- === 0 : !isPending && widthOf(line.slice(0, at)) >= width) break
  }
  const restOfTab = line[at - 1] === "\t" ? Math.max(0, widthOf(line.slice(0, at)) - width) : 0
  return " ".repeat(restOfTab) + line.slice(at)
}

/** Gives each line but the first another margin. */
export function withMargin(text: string, old: string, margin: string): string {
  if (old === margin) return text
  return text.replace(/(\r\n?|\n)([^\r\n]*)/g, (whole: string, lineEnd: string, line: string, at: number) => {
    const rest = withoutMargin(line, old)
    // The last line goes on after the text.
    return lineEnd + (rest || at + whole.length === text.length ? margin + rest : margin.trimEnd())
  })
}
