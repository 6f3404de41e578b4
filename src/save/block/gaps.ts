// What stands between two blocks: line ends, blank lines, and link definitions. The source's gap is kept where it suits.

import type { Node } from "prosemirror-model"
import type { Block } from "../../parse/block.ts"
import { isListName } from "../../parse/block.ts"
import { blockAfter, type SourceIndex } from "../../parse/leaves.ts"
import { canTouch, keepsTouching, type Written } from "../../serialize/block/spacing.ts"
import { type Attempt, Effort } from "../session.ts"
import type { TracedNode } from "../trace/trace.ts"
import { marginOf, prefixOf, startOf, withMargin } from "./margins.ts"

/** A block that has been written. */
export interface Sibling {
  traced: TracedNode
  text: string
  prefix: string
}

/** The container that blocks are written in. */
export interface Container {
  name: Block["name"]
  origin: Block | undefined
  prefix: string
  margin: string
  /** Whether the list that it is, or is an item of, is tight. */
  tight?: boolean
}

function ancestors({ parents }: SourceIndex, leaf: Block | undefined): Block[] {
  const all: Block[] = []
  for (let block = leaf; block; block = parents.get(block)) all.push(block)
  return all
}

/** The two neighbours of the source that one block's end and the next one's start were in. */
function oldNeighbours(source: SourceIndex, above: TracedNode, below: TracedNode): [Block, Block] | null {
  const heads = ancestors(source, below.head)
  for (const block of ancestors(source, above.tail)) {
    const next = blockAfter(source, block)
    if (next && heads.includes(next)) return [block, next]
  }
  return null
}

function wasTight({ parents }: SourceIndex, parent: Block): boolean | undefined {
  const list = parent.name === "listItem" ? parents.get(parent) : parent
  return list && isListName(list.name) ? list.info !== "loose" : undefined
}

/** A block of the source as the container of new children. Its markers stay as they are. */
export function containerOf(source: SourceIndex, block: Block): Container {
  const prefix = block === source.root ? "" : prefixOf(source, block)
  return { name: block.name, origin: block, prefix, margin: marginOf(source, block), tight: wasTight(source, block) }
}

type End = "start" | "end"

/** A raw block says in its `blanks` attribute at which of its ends it has a blank line. */
const touchesAt = (node: Node | null | undefined, end: End): boolean =>
  typeof node?.attrs.blanks === "string" && (node.isTextblock || node.isLeaf) && !node.attrs.blanks.includes(end)

/** Whether a node touches its neighbours as an old one did. Their keys do not show that. */
export const touchesAlike = (old: Node, node: Node): boolean =>
  touchesAt(old, "start") === touchesAt(node, "start") && touchesAt(old, "end") === touchesAt(node, "end")

const isSameKind = ({ node, origin, tail, head }: TracedNode, block: Block): boolean =>
  node.type === block.node?.type && [origin, head, tail].includes(block)

/** A gap that starts and ends with a blank line parts any two blocks, where blank lines may stand. */
function suitsAnyBlocks({ effort }: Attempt, { name, tight }: Container, gap: string): boolean {
  const hasBlankLines = /^\n[ \t>]*\n/.test(gap) && /\n[ \t>]*\n[ \t>]*$/.test(gap)
  const hasDefinitions = gap.includes("[")
  return hasBlankLines && !tight && name !== "table" && (effort < Effort.gaps || !hasDefinitions)
}

/** The source's gap between two blocks that were neighbours there, if it still suits them. */
function oldGap(attempt: Attempt, container: Container, above: Sibling, below: Sibling): string | undefined {
  const { source, effort } = attempt
  const [first, second] = oldNeighbours(source, above.traced, below.traced) ?? []
  const parent = first && source.parents.get(first)
  if (!first || !second || !parent || !attempt.mayCopy(first.to, second.from)) return undefined
  if (touchesAt(first.node, "end") !== touchesAt(above.traced.node, "end")) return undefined
  if (touchesAt(second.node, "start") !== touchesAt(below.traced.node, "start")) return undefined
  const start = startOf(source, second)
  const gap = source.parsed.source.clean.slice(first.to, start)
  const { tight } = container
  const keepsKinds = isSameKind(above.traced, first) && isSameKind(below.traced, second)
  if (keepsKinds && effort < (tight === undefined ? Effort.gaps : Effort.spacing)) {
    if (tight !== undefined && tight !== wasTight(source, parent)) return undefined
  } else if (!suitsAnyBlocks(attempt, container, gap)) return undefined
  const margin = marginOf(source, parent)
  const copied = withMargin(source.parsed.source.slice(first.to, start), margin, container.margin)
  const isInPlace = margin === container.margin && below.prefix === prefixOf(source, second)
  return isInPlace ? copied : copied.replace(/([\r\n])[ \t>]*$/, `$1${below.prefix}`)
}

/** The gap between two siblings, up to the second one's first character. `before` is the sibling above them. */
export function gapBetween(
  attempt: Attempt,
  container: Container,
  above: Sibling,
  below: Sibling,
  before?: Sibling,
): string {
  const { source, writer, lineEnd: usual } = attempt
  const old = oldGap(attempt, container, above, below)
  if (old !== undefined) return old
  const written = ({ traced: { node }, text, prefix }: Sibling): Written => ({
    node,
    text: withMargin(text, prefix, ""),
  })
  // A raw block that touched another neighbour in the source gets a blank line, which is safer with other parsers.
  const hasComeToTouch = ({ traced: { node, origin } }: Sibling, end: End): boolean =>
    touchesAt(node, end) && !touchesAt(origin?.node, end)
  const ignoresBlanks = !hasComeToTouch(above, "end") && !hasComeToTouch(below, "start")
  const touches =
    container.name === "table" ||
    keepsTouching(
      { ...writer, ignoresBlanks },
      { ...written(above), touches: Boolean(before) },
      written(below),
      before && written(before),
    ) ||
    (container.tight && (container.name !== "listItem" || canTouch(writer, written(above), written(below))))
  // In a file of mixed line ends, the line above keeps its own.
  const end = above.traced.tail?.to
  const own = end === undefined ? "" : source.parsed.source.slice(end, end + 1)
  const lineEnd = /^[\r\n]/.test(own) ? own : usual
  return (touches ? "" : lineEnd + container.margin.trimEnd()) + lineEnd + below.prefix
}
