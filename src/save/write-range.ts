// One changed range of top-level blocks, written with as little effort as reads rightly between its neighbours.

import type { Node } from "prosemirror-model"
import type { Replacement } from "../grammar/replace.ts"
import type { Block } from "../parse/block.ts"
import type { Parsed } from "../parse/parser.ts"
import { isDropped } from "../serialize/block/write.ts"
import { joinSiblings, writeSiblings } from "./block/containers.ts"
import { type Container, gapBetween, type Sibling } from "./block/gaps.ts"
import { prefixOf, startOf } from "./block/margins.ts"
import { defineAlike, definitionsBetween, missingFrom, writeDefinitions } from "./definitions.ts"
import { type Attempt, Effort, type Save } from "./session.ts"
import { addsMarkup, sourcesOf } from "./strays.ts"
import { type TracedNode, trace } from "./trace/trace.ts"
import { readsAs, tryToRead } from "./verify.ts"

/** The nodes that stand in the place of the top-level blocks from `first` up to `end`. */
export interface ChangedRange {
  first: number
  end: number
  nodes: readonly Node[]
}

/** What replaces the source between two offsets, which are those of the neighbours. */
export interface Patch extends Replacement {
  effort: number
  /** It has a run that could pair across paragraphs. */
  isLoose: boolean
  /** It, or a neighbour, has the opener of a raw block as text. */
  hasUnclosed: boolean
}

function untouched({ source }: Save, block: Block | undefined): Sibling | undefined {
  if (!block?.node) return undefined
  const traced: TracedNode = {
    node: block.node,
    name: undefined,
    children: [],
    origin: block,
    head: block,
    tail: block,
    content: [],
    origins: () => [],
  }
  return { traced, text: source.parsed.source.slice(startOf(source, block), block.to), prefix: prefixOf(source, block) }
}

const leafOrigins = ({ children, head, tail }: TracedNode): (Block | undefined)[] =>
  children.length > 0 ? children.flatMap(leafOrigins) : [head, tail]

/** The patch with the least of the efforts that reads as it should, if any does. */
export function settle(save: Save, { first, end, nodes }: ChangedRange, mostEffort: number): Patch | null {
  const { source, writer, lineEnd } = save
  const { root, parsed } = source
  const blocks = root.children
  const [above, below] = [untouched(save, blocks[first - 1]), untouched(save, blocks[end])]
  const from = blocks[first - 1]?.to ?? 0
  const to = below ? startOf(source, blocks[end] as Block) : root.to
  const traced = trace(
    save,
    first,
    end,
    nodes.filter((node) => !isDropped(writer, node)),
  )
  const container: Container = { name: "root", origin: root, prefix: "", margin: "" }
  const edges = { atStart: first <= 1, atEnd: end >= blocks.length - 1 }
  const expected = [above?.traced.node ?? [], nodes, below?.traced.node ?? []].flat()
  // The block above may be a paragraph only because it goes on from a link definition.
  const contextStart = blocks[first - 2]?.to ?? 0
  const definitions = definitionsBetween(save, contextStart, blocks[end]?.to ?? root.to)
  const mayCopy = (start: number, stop: number): boolean =>
    (from <= start && stop <= to) || definitionsBetween(save, start, stop).length === 0

  /** `rescued` has the definitions that are not copied along with anything. */
  function write(attempt: Attempt, rescued: string): string {
    const own = {
      parent: "other",
      previous: above?.text ?? "",
      next: below?.text ?? "",
      atStart: !above,
      atEnd: !below,
    } as const
    const siblings = writeSiblings(attempt, container, traced, own)
    const [head = below, tail = above] = [siblings[0], siblings.at(-1)]
    const blank = lineEnd.repeat(2)
    // What stands before the first block and after the last stays there.
    const edge = (start: number, stop: number, plain: string): string => {
      const text = parsed.source.slice(start, stop)
      return attempt.effort >= Effort.gaps && text.trim() ? plain : text
    }
    const opening = above ? "" : edge(0, blocks[0]?.from ?? 0, "")
    const closing = edge(blocks.at(-1)?.to ?? 0, root.to, lineEnd)
    if (!head && !tail)
      return [opening, rescued, closing]
        .filter((part) => part.trim())
        .map((part) => part.trim() + lineEnd)
        .join("")

    let text = opening
    if (head && siblings.length > 0) {
      text +=
        (above ? gapBetween(attempt, container, above, head) : head.prefix) + joinSiblings(attempt, container, siblings)
    }
    if (rescued) text += (tail ? blank : "") + rescued
    if (!below) return text + (blocks.length === 0 ? (closing.trim() ? blank + closing : lineEnd) : closing)
    return text + (rescued ? blank + below.prefix : tail ? gapBetween(attempt, container, tail, below) : below.prefix)
  }

  const inContext = (text: string): string => parsed.source.slice(contextStart, from) + text + (below?.text ?? "")
  /** The range as it was, and the blocks that have left their own places to come here. */
  const sources = (): string[] => {
    const hasMovedIn = (block: Block | undefined): boolean =>
      block !== undefined && (block.to < from || block.from > to) && save.isChanged(block)
    return [
      inContext(parsed.source.slice(from, to)),
      ...sourcesOf(save, traced.flatMap(leafOrigins).filter(hasMovedIn)),
    ]
  }
  const readsRightly = (result: Parsed): boolean =>
    defineAlike(result.definitions, definitions) &&
    readsAs(save, result, expected, edges) &&
    !addsMarkup(save, result, sources)

  const tried = new Set<string>()
  for (let effort: number = Effort.guess; effort <= mostEffort; effort++) {
    const attempt: Attempt = { ...save, effort, mayCopy }
    let text = write(attempt, "")
    if (tried.has(text)) continue
    tried.add(text)
    let result = tryToRead(save, inContext(text))
    const missing = result ? missingFrom(result.definitions, definitions) : []
    if (missing.length > 0) {
      text = write(attempt, writeDefinitions(save, missing))
      result = tryToRead(save, inContext(text))
    }
    if (result && readsRightly(result)) {
      const isLoose = result.blocks.some((block) => result.loose.has(block))
      return { from, to, text, effort, isLoose, hasUnclosed: result.unclosed.length > 0 }
    }
  }
  return null
}
