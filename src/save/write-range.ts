// One top-level range, written with the least effort that reads back rightly.
//
// The first attempt copies all that it can from the source. It is parsed together with the range's two neighbours, and
// compared with the nodes that it should give. If it differs, the next attempt writes a little more afresh. For example,
// typing `*` after `a *b` gives `a *b*` at first, which reads as emphasis, and then `a *b\*`, which is right.

import type { Node } from "prosemirror-model"
import { type Replacement, replaced } from "../grammar/replace.ts"
import { obtain } from "../memo.ts"
import type { Block } from "../parse/block.ts"
import type { Parsed } from "../parse/parser.ts"
import { defineAlike, definitionsBetween, missingFrom, writeDefinitions } from "./definitions.ts"
import { type Excerpt, excerptOf } from "./excerpt.ts"
import { isLong } from "./narrow.ts"
import { type ChangedRange, Effort, type Patch, type Save } from "./session.ts"
import { type Site, siteOf, writeSite } from "./site.ts"
import { addsMarkup, sourcesOf } from "./strays.ts"
import type { TracedNode } from "./trace/trace.ts"
import { readsAs, tryToRead } from "./verify.ts"

/** The source between two offsets, with replacements that are all between them. */
function textBetween({ source }: Save, from: number, to: number, changes: readonly Replacement[]): string {
  const slice = (start: number, end = to): string => source.parsed.source.slice(Math.max(from, start), end)
  return replaced({ slice }, changes)
}

/** A table counts as a leaf, since the source of a row reads as a paragraph. */
function leafOrigins({ origin, children, head, tail }: TracedNode): (Block | undefined)[] {
  if (origin?.name === "table") return [origin]
  return children.length > 0 ? children.flatMap(leafOrigins) : [head, tail]
}

/** Whether a block stood in a range, and none of the range's nodes has come from it. */
export function hasLeft(save: Save, range: ChangedRange, block: Block): boolean {
  const olds = save.source.root.children.slice(range.first, range.end)
  if (!olds.some(({ from, to }) => from <= block.from && block.from <= to)) return false
  return !siteOf(save, range).traced.flatMap(leafOrigins).includes(block)
}

/** The source of the blocks that have moved into a site from other ranges. */
function sourcesMovedIn(save: Save, { from, to, traced }: Site): string[] {
  const hasMovedIn = (block: Block | undefined): boolean =>
    block !== undefined && (block.to < from || block.from > to) && save.hasLeft(block)
  return sourcesOf(save, traced.flatMap(leafOrigins).filter(hasMovedIn))
}

function writeAt(save: Save, site: Site, effort: number, definitions: string): Replacement {
  const { from, to } = site
  const mayCopy = (start: number, end: number): boolean =>
    (from <= start && end <= to) || definitionsBetween(save, start, end).length === 0
  const write = (): string => writeSite({ ...save, effort, mayCopy }, site, definitions)
  return { from, to, text: definitions ? write() : obtain(site.texts, effort, write) }
}

/** Writes the sites of a range, until the excerpt reads rightly with them. */
function writeSites(
  save: Save,
  { first, end }: ChangedRange,
  sites: readonly Site[],
  { nodes, omitted }: Excerpt,
  maxEffort: number,
): Patch | null {
  const { root } = save.source
  // The excerpt starts at the gap before the block above, since a link definition there can decide what that block is.
  const [from, to] = [root.children[first - 2]?.to ?? root.from, root.children[end]?.to ?? root.to]
  const edges = { atStart: first <= 1, atEnd: end >= root.children.length - 1 }
  const definitions = definitionsBetween(save, from, to).filter(
    (definition) => !omitted.some((cut) => cut.from <= definition.from && definition.to <= cut.to),
  )
  const inOrder = (a: Replacement, b: Replacement): number => a.from - b.from
  const excerptWith = (changes: Replacement[]): string =>
    textBetween(save, from, to, [...changes, ...omitted].sort(inOrder))
  const sources = (): string[] => [excerptWith([]), ...sites.flatMap((site) => sourcesMovedIn(save, site))]
  const isRight = (result: Parsed): boolean =>
    defineAlike(result.definitions, definitions) &&
    readsAs(save, result, nodes, edges) &&
    !addsMarkup(save, result, sources)

  const tried = new Set<string>()
  for (let effort: number = Effort.guess; effort <= maxEffort; effort++) {
    let changes = sites.map((site) => writeAt(save, site, effort, ""))
    const text = excerptWith(changes)
    if (tried.has(text)) continue
    tried.add(text)
    let result = tryToRead(save, text)
    // A link definition outlives the block or the gap that held it. It goes to the top level, so no container has a place for it.
    const missing =
      result && sites.length === 1 && !sites[0]?.range.parent ? missingFrom(result.definitions, definitions) : []
    if (missing.length > 0) {
      changes = sites.map((site) => writeAt(save, site, effort, writeDefinitions(save, missing)))
      result = tryToRead(save, excerptWith(changes))
    }
    if (result && isRight(result)) return patchOf(save, changes, effort, result)
  }
  return null
}

function patchOf(save: Save, changes: readonly Replacement[], effort: number, result: Parsed): Patch {
  const [{ from }, { to }] = [changes[0] as Replacement, changes.at(-1) as Replacement]
  const hasLooseRun = result.blocks.some((block) => result.loose.has(block))
  const text = textBetween(save, from, to, changes)
  return { from, to, text, effort, hasLooseRun, hasUnclosed: result.unclosed.length > 0 }
}

export function writeAndVerify(
  save: Save,
  range: ChangedRange,
  maxEffort: number,
  siteFor: typeof siteOf,
): Patch | null {
  const { parsed, root } = save.source
  const blocks = root.children
  const window = { first: Math.max(0, range.first - 1), end: Math.min(blocks.length, range.end + 1) }
  const nodesBetween = (first: number, end: number): Node[] => blocks.slice(first, end).map(({ node }) => node as Node)
  if (nodesBetween(window.first, window.end).some(isLong)) {
    const parts = save.narrow(range)
    const sites = parts.map((part) => siteFor(save, part))
    // More effort would change markers or gaps, which have to agree all through a container.
    const patch = writeSites(save, range, sites, excerptOf(parsed, blocks, window, parts), Effort.escapeEdited)
    if (patch) return patch
  }
  const nodes = [...nodesBetween(window.first, range.first), ...range.nodes, ...nodesBetween(range.end, window.end)]
  return writeSites(save, range, [siteFor(save, range)], { nodes, omitted: [] }, maxEffort)
}
