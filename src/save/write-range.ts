// One changed range, written with the least effort that reads back rightly.
//
// The first attempt copies all that it can from the source. It is parsed together with the range's two neighbours, and
// compared with the nodes that it should give. If it differs, the next attempt writes a little more afresh. For example,
// typing `*` after `a *b` gives `a *b*` at first, which reads as emphasis, and then `a *b\*`, which is right.

import type { Block } from "../parse/block.ts"
import type { Parsed } from "../parse/parser.ts"
import { isDropped } from "../serialize/block/text.ts"
import { type Container, gapBetween, type Sibling } from "./block/gaps.ts"
import { prefixOf, startOf } from "./block/margins.ts"
import { joinSiblings, writeSiblings } from "./block/write.ts"
import { defineAlike, definitionsBetween, missingFrom, writeDefinitions } from "./definitions.ts"
import { type Attempt, type ChangedRange, Effort, type Patch, type Save } from "./session.ts"
import { addsMarkup, sourcesOf } from "./strays.ts"
import { type TracedNode, trace, tracedTo } from "./trace/trace.ts"
import { readsAs, tryToRead } from "./verify.ts"

/** A changed range in its place in the source. */
interface Site extends ChangedRange {
  /** The nodes that have any Markdown, with where their text stood in the source. */
  traced: TracedNode[]
  /** The untouched neighbours. There is none at an edge of the document. */
  above: Sibling | undefined
  below: Sibling | undefined
  /** The offsets of the source between the two, which the patch replaces. */
  from: number
  to: number
  /** Where verifying starts to read: at the gap before `above`, since a link definition there can decide what `above` is. */
  contextFrom: number
}

function neighbour({ source }: Save, block: Block | undefined): Sibling | undefined {
  if (!block?.node) return undefined
  const text = source.parsed.source.slice(startOf(source, block), block.to)
  return { traced: tracedTo(block.node, block), text, prefix: prefixOf(source, block) }
}

function siteOf(save: Save, range: ChangedRange): Site {
  const { first, end, nodes } = range
  const { root } = save.source
  const [twoAbove, above, below] = [first - 2, first - 1, end].map((index) => root.children[index])
  const written = nodes.filter((node) => !isDropped(save.writer, node))
  return {
    ...range,
    traced: trace(save, first, end, written),
    above: neighbour(save, above),
    below: neighbour(save, below),
    from: above?.to ?? root.from,
    to: below ? startOf(save.source, below) : root.to,
    contextFrom: twoAbove?.to ?? root.from,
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
function writeSite(attempt: Attempt, { traced, above, below }: Site, definitions: string): string {
  const { source, lineEnd } = attempt
  const blankLine = lineEnd + lineEnd
  const root: Container = { name: "root", origin: source.root, prefix: "", margin: "" }
  const siblings = writeSiblings(attempt, root, traced, {
    parent: "other",
    previous: above?.text ?? "",
    next: below?.text ?? "",
    atStart: !above,
    atEnd: !below,
  })
  const [leading, trailing] = outerText(attempt)
  const [first] = siblings
  const last = siblings.at(-1) ?? above
  if (!last && !below)
    return [leading, definitions, trailing].map((part) => part.trim() && part.trim() + lineEnd).join("")

  let text = above ? "" : leading
  if (first)
    text += (above ? gapBetween(attempt, root, above, first) : first.prefix) + joinSiblings(attempt, root, siblings)
  if (definitions) text += (last ? blankLine : "") + definitions
  if (below && definitions) return text + blankLine + below.prefix
  if (below) return text + (last ? gapBetween(attempt, root, last, below) : below.prefix)
  // A source with no blocks has no gap to copy between the new ones and its definitions.
  if (source.root.children.length === 0) return text + (trailing.trim() ? blankLine + trailing : lineEnd)
  return text + trailing
}

const betweenNeighbours = ({ source }: Save, { contextFrom, from, below }: Site, text: string): string =>
  source.parsed.source.slice(contextFrom, from) + text + (below?.text ?? "")

const leafOrigins = ({ children, head, tail }: TracedNode): (Block | undefined)[] =>
  children.length > 0 ? children.flatMap(leafOrigins) : [head, tail]

/** The source that a range was made from: its own, and that of the blocks which have moved into it. */
function sourcesOfSite(save: Save, site: Site): string[] {
  const { from, to, traced } = site
  const hasMovedIn = (block: Block | undefined): boolean =>
    block !== undefined && (block.to < from || block.from > to) && save.mayHaveLeft(block)
  const own = betweenNeighbours(save, site, save.source.parsed.source.slice(from, to))
  return [own, ...sourcesOf(save, traced.flatMap(leafOrigins).filter(hasMovedIn))]
}

/** Whether an attempt's parse has the right nodes, and no markup that the person did not make. */
function hasRightBlocks(save: Save, site: Site, result: Parsed): boolean {
  const { first, end, nodes, above, below } = site
  const expected = [above?.traced.node ?? [], nodes, below?.traced.node ?? []].flat()
  const edges = { atStart: first <= 1, atEnd: end >= save.source.root.children.length - 1 }
  return readsAs(save, result, expected, edges) && !addsMarkup(save, result, () => sourcesOfSite(save, site))
}

export function writeAndVerify(save: Save, range: ChangedRange, maxEffort: number): Patch | null {
  const site = siteOf(save, range)
  const { from, to } = site
  const { root } = save.source
  const definitions = definitionsBetween(save, site.contextFrom, root.children[range.end]?.to ?? root.to)
  const mayCopy = (start: number, end: number): boolean =>
    (from <= start && end <= to) || definitionsBetween(save, start, end).length === 0
  const read = (text: string): Parsed | null => tryToRead(save, betweenNeighbours(save, site, text))

  const tried = new Set<string>()
  for (let effort: number = Effort.guess; effort <= maxEffort; effort++) {
    const attempt: Attempt = { ...save, effort, mayCopy }
    let text = writeSite(attempt, site, "")
    if (tried.has(text)) continue
    tried.add(text)
    let result = read(text)
    // A link definition outlives the block or the gap that held it.
    const missing = result ? missingFrom(result.definitions, definitions) : []
    if (missing.length > 0) {
      text = writeSite(attempt, site, writeDefinitions(save, missing))
      result = read(text)
    }
    if (!result || !defineAlike(result.definitions, definitions) || !hasRightBlocks(save, site, result)) continue
    const hasLooseRun = result.blocks.some((block) => result.loose.has(block))
    return { from, to, text, effort, hasLooseRun, hasUnclosed: result.unclosed.length > 0 }
  }
  return null
}
