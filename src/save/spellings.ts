// A block tries its spellings in turn, from the plain copy on, and takes the first that reads as it should.

import type { Block } from "../parse/block.ts"
import type { Position } from "../serialize/block/write.ts"
import { type Care, type Place, writeUnits } from "./inline.ts"
import { leadOf, withMargin } from "./margins.ts"
import { type Attempt, Effort } from "./session.ts"
import type { Traced } from "./trace.ts"
import { unitsOf } from "./units.ts"
import { readsAlike } from "./verify.ts"

/** Where a block stands. */
export interface Slot extends Position {
  /** What stands before each of its lines. */
  lead: string
  /** The next block has the rest of its origin. */
  isCut: boolean
}

const NOTHING = /$^/
const CARES: readonly Care[] = [
  {},
  { escapesNew: true },
  { usesTags: true },
  { escapes: NOTHING },
  { escapes: NOTHING, changesMarkers: true },
  ...[/\*/, /_/, /`/, /[[\]()!]/].map((escapes) => ({ escapes })),
  { escapes: /./s, changesMarkers: true },
]

/** The ways to spell inline content, nearest to the source first. */
export function* inlineSpellings(attempt: Attempt, traced: Traced, place: Place): Generator<string> {
  const units = unitsOf(attempt, traced)
  const cares = place.standsAlone ? [{ escapes: /[*_~]/ }, ...CARES.slice(-1)] : CARES
  for (const care of cares) yield writeUnits(attempt, units, place, care)
}

/** The first of the texts that reads as the block written afresh does, or else that. A guess is not checked here. */
export function firstAlike(
  attempt: Attempt,
  texts: Iterable<string>,
  writeAfresh: () => string,
  alone: (text: string) => string,
): string {
  const tried = new Set<string>()
  let fresh: string | undefined
  for (const text of texts) {
    if (attempt.effort === Effort.guess) return text
    fresh ??= writeAfresh()
    if (text === fresh || (!tried.has(text) && readsAlike(attempt, alone(text), alone(fresh)))) return text
    tried.add(text)
  }
  return fresh ?? writeAfresh()
}

/** The source between two offsets of a block, for a place where its lines have this lead. */
export const copy = ({ source }: Attempt, block: Block, from: number, to: number, lead: string): string =>
  withMargin(source.parsed.source.slice(from, to), leadOf(source, block), lead)

export const isUnchanged = ({ keyOf }: Attempt, { node, origin }: Traced): boolean =>
  Boolean(
    origin?.node && (origin.node.eq(node) || (origin.node.type === node.type && keyOf(origin.node) === keyOf(node))),
  )
