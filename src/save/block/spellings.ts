// A spelling is one way to write a block. They are tried in turn, from the plain copy on, until one reads back rightly.

import type { Block } from "../../parse/block.ts"
import type { Position } from "../../serialize/writer.ts"
import { unitsOf } from "../inline/units.ts"
import { type EscapeStrategy, type InlinePlacement, writeUnits } from "../inline/write.ts"
import { type Attempt, Effort, type Save } from "../session.ts"
import { addsMarkup, sourcesOf } from "../strays.ts"
import type { TracedNode } from "../trace/trace.ts"
import { nodesOf, readsAs, tryToRead } from "../verify.ts"
import { prefixOf, withMargin } from "./margins.ts"

/** Where a block stands. */
export interface Placement extends Position {
  /** What stands before each of its lines. */
  prefix: string
  /** It is the first half of a block that was split. */
  isCut: boolean
}

const NOTHING = /$^/
const ESCAPE_STRATEGIES: readonly EscapeStrategy[] = [
  {},
  { escapesNew: true },
  { usesTags: true },
  { escapes: NOTHING, sparesEdges: true },
  { escapes: NOTHING, changesMarkers: true },
  { escapes: /./s, changesMarkers: true },
]

/** The ways to spell inline content, nearest to the source first. */
export function* inlineSpellings(attempt: Attempt, traced: TracedNode, place: InlinePlacement): Generator<string> {
  const units = unitsOf(attempt, traced)
  const strategies = place.escapesLooseRuns ? [{ escapes: /[*_~]/ }, ...ESCAPE_STRATEGIES.slice(-1)] : ESCAPE_STRATEGIES
  for (const strategy of strategies) yield writeUnits(attempt, units, place, strategy)
}

/** Whether a spelling of a block means the same as the block written afresh, to us and to other parsers. */
function readsAlike(save: Save, { origin, head, tail }: TracedNode, text: string, fresh: string): boolean {
  const [actual, expected] = [tryToRead(save, text), tryToRead(save, fresh)]
  if (!actual || !expected || (actual.definitions.length > 0 && !actual.joined)) return false
  return (
    readsAs(save, actual, nodesOf(expected), { atStart: true, atEnd: true }) &&
    !addsMarkup(save, actual, () => sourcesOf(save, [origin, head, tail]))
  )
}

/** The first of the texts that reads as the block written afresh does, or else that. At the lowest effort none is read. */
export function firstThatReadsBack(
  attempt: Attempt,
  traced: TracedNode,
  texts: Iterable<string>,
  writeAfresh: () => string,
  asDocument: (text: string) => string,
): string {
  const tried = new Set<string>()
  let fresh: string | undefined
  for (const text of texts) {
    if (attempt.effort === Effort.guess) return text
    fresh ??= writeAfresh()
    if (text === fresh || (!tried.has(text) && readsAlike(attempt, traced, asDocument(text), asDocument(fresh))))
      return text
    tried.add(text)
  }
  return fresh ?? writeAfresh()
}

/** The source between two offsets of a block, for a place where its lines have this prefix. */
export const copy = ({ source }: Attempt, block: Block, from: number, to: number, prefix: string): string =>
  withMargin(source.parsed.source.slice(from, to), prefixOf(source, block), prefix)

export const isUnchanged = ({ keyOf }: Attempt, { node, origin }: TracedNode): boolean =>
  Boolean(
    origin?.node && (origin.node.eq(node) || (origin.node.type === node.type && keyOf(origin.node) === keyOf(node))),
  )
