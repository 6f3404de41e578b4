// What stands between two blocks.

import type { Block } from "../parse/block.ts"
import { blockAfter, type Source } from "../parse/leaves.ts"
import { canTouch, keepsTouching, type Written } from "../serialize/block/spacing.ts"
import { leadOf, marginOf, startOf, withMargin } from "./margins.ts"
import { type Attempt, Effort } from "./session.ts"
import type { Traced } from "./trace.ts"

/** A block that has been written. */
export interface Sibling {
  traced: Traced
  text: string
  lead: string
}

/** The container that blocks are written in. */
export interface Around {
  name: Block["name"]
  origin: Block | undefined
  lead: string
  margin: string
  /** Whether the list that it is, or is an item of, is tight. */
  tight?: boolean
}

function ancestors({ parents }: Source, leaf: Block | undefined): Block[] {
  const all: Block[] = []
  for (let block = leaf; block; block = parents.get(block)) all.push(block)
  return all
}

/** The two neighbours of the source that one block's end and the next one's start were in. */
function oldNeighbours(source: Source, above: Traced, below: Traced): [Block, Block] | null {
  const heads = ancestors(source, below.head)
  for (const block of ancestors(source, above.tail)) {
    const next = blockAfter(source, block)
    if (next && heads.includes(next)) return [block, next]
  }
  return null
}

function wasTight({ parents }: Source, parent: Block): boolean | undefined {
  const list = parent.name === "listItem" ? parents.get(parent) : parent
  return list?.name.endsWith("List") ? list.info !== "loose" : undefined
}

const isSameKind = ({ node, origin, tail, head }: Traced, block: Block): boolean =>
  node.type === block.node?.type && [origin, head, tail].includes(block)

const BLANK_LINE = /^\n[ \t>]*\n/

/** The source's gap between two blocks that were neighbours there, if it still suits them. */
function oldGap(attempt: Attempt, around: Around, above: Sibling, below: Sibling): string | undefined {
  const { source, effort } = attempt
  const [first, second] = oldNeighbours(source, above.traced, below.traced) ?? []
  const parent = first && source.parents.get(first)
  if (!first || !second || !parent || !attempt.mayCopy(first.to, second.from)) return undefined
  const start = startOf(source, second)
  const gap = source.parsed.source.clean.slice(first.to, start)
  const isRoomy = BLANK_LINE.test(gap) && /\n[ \t>]*\n[ \t>]*$/.test(gap)
  const suits =
    effort < (around.tight === undefined ? Effort.gaps : Effort.spacing) &&
    isSameKind(above.traced, first) &&
    isSameKind(below.traced, second)
      ? around.tight === wasTight(source, parent) || around.tight === undefined
      : isRoomy && !around.tight && around.name !== "table" && (effort < Effort.gaps || !gap.includes("["))
  if (!suits) return undefined
  const margin = marginOf(source, parent)
  const copied = withMargin(source.parsed.source.slice(first.to, start), margin, around.margin)
  const isInPlace = margin === around.margin && below.lead === leadOf(source, second)
  return isInPlace ? copied : copied.replace(/([\r\n])[ \t>]*$/, `$1${below.lead}`)
}

/** The gap between two siblings, up to the second one's first character. `before` is the sibling above them. */
export function gapBetween(attempt: Attempt, around: Around, above: Sibling, below: Sibling, before?: Sibling): string {
  const { source, writer, lineEnd: usual } = attempt
  const old = oldGap(attempt, around, above, below)
  if (old !== undefined) return old
  const written = ({ traced: { node }, text }: Sibling): Written => ({ node, text })
  const touches =
    around.name === "table" ||
    keepsTouching(writer, { ...written(above), touches: Boolean(before) }, written(below), before && written(before)) ||
    (around.tight && (around.name !== "listItem" || canTouch(writer, written(above), written(below))))
  // In a file of mixed line ends, the line above keeps its own.
  const end = above.traced.tail?.to
  const own = end === undefined ? "" : source.parsed.source.slice(end, end + 1)
  const lineEnd = /^[\r\n]/.test(own) ? own : usual
  return (touches ? "" : lineEnd + around.margin.trimEnd()) + lineEnd + below.lead
}
