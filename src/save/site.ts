// A changed range in its place in the source, and the text that takes that place.

import type { Block } from "../parse/block.ts"
import { containerOf, gapBetween, type Sibling } from "./block/gaps.ts"
import { prefixOf, startOf } from "./block/margins.ts"
import { joinSiblings, writeInPlace } from "./block/write.ts"
import { type Attempt, type ChangedRange, Effort, type Save } from "./session.ts"
import { type TracedNode, trace, tracedTo } from "./trace/trace.ts"

export interface Site {
  range: ChangedRange
  /** The nodes that have any Markdown, with where their text stood in the source. */
  traced: TracedNode[]
  /** The range's neighbours. There is none at an edge of its container. */
  above: Sibling | undefined
  below: Sibling | undefined
  /** The offsets of the source between the two, which the text replaces. */
  from: number
  to: number
  /** The texts that have been written for it, by their effort. */
  texts: Map<number, string>
}

function neighbour({ source }: Save, block: Block | undefined): Sibling | undefined {
  if (!block?.node) return undefined
  const text = source.parsed.source.slice(startOf(source, block), block.to)
  return { traced: tracedTo(block.node, block), text, prefix: prefixOf(source, block) }
}

export function siteOf(save: Save, range: ChangedRange): Site {
  const { source } = save
  const { parent, first, end } = range
  const { children } = parent ?? source.root
  const [above, below] = [children[first - 1], children[end]]
  // A container's own markers stand outside its children.
  const [from, to] = parent
    ? [startOf(source, children[0] as Block), (children.at(-1) as Block).to]
    : [source.root.from, source.root.to]
  return {
    range,
    traced: trace(save, range),
    above: neighbour(save, above),
    below: neighbour(save, below),
    from: above?.to ?? from,
    to: below ? startOf(source, below) : to,
    texts: new Map(),
  }
}

/** The source before its first block and after its last: blank lines, and link definitions until the gaps are rewritten. */
function outerText({ source: { parsed, root }, effort, lineEnd }: Attempt): [leading: string, trailing: string] {
  const leading = parsed.source.slice(root.from, root.children[0]?.from ?? root.from)
  const trailing = parsed.source.slice(root.children.at(-1)?.to ?? root.from, root.to)
  const isKept = (text: string): boolean => effort < Effort.gaps || !text.trim()
  return [isKept(leading) ? leading : "", isKept(trailing) ? trailing : lineEnd]
}

/** The text between a range's neighbours. `definitions` are link definitions to put after its blocks. */
export function writeSite(attempt: Attempt, { range, traced, above, below }: Site, definitions: string): string {
  const { source, lineEnd } = attempt
  const blankLine = lineEnd + lineEnd
  const container = containerOf(source, range.parent ?? source.root)
  const siblings = writeInPlace(attempt, container, range, traced, {
    parent: "other",
    previous: above?.text ?? "",
    next: below?.text ?? "",
    atStart: !above,
    atEnd: !below,
  })
  const [leading, trailing] = range.parent ? ["", ""] : outerText(attempt)
  const [first] = siblings
  const last = siblings.at(-1) ?? above
  if (!last && !below)
    return [leading, definitions, trailing].map((part) => part.trim() && part.trim() + lineEnd).join("")

  // In a container, the prefix of the first line is before the site.
  const before = (sibling: Sibling, previous: Sibling | undefined): string =>
    previous ? gapBetween(attempt, container, previous, sibling) : range.parent ? "" : sibling.prefix
  let text = above ? "" : leading
  if (first) text += before(first, above) + joinSiblings(attempt, container, siblings)
  if (definitions) text += (last ? blankLine : "") + definitions
  if (below) return text + (definitions ? blankLine + below.prefix : before(below, last))
  // A source with no blocks has no gap to copy between the new ones and its definitions.
  if (source.root.children.length === 0) return text + (trailing.trim() ? blankLine + trailing : lineEnd)
  return text + trailing
}
