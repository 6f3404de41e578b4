// One thing in the three documents of a rejection, and the order of such things in the result.

import { obtain } from "../../memo.ts"

/** A proposal has turned `original` into `proposed`, and the person has turned that into `current`. */
export type Stages<Value> = Record<"original" | "proposed" | "current", Value>

export type Stage = keyof Stages<unknown>

export const mapStages = <Value, Result>(
  { original, proposed, current }: Stages<Value>,
  convert: (value: Value, stage: Stage) => Result,
): Stages<Result> => ({
  original: convert(original, "original"),
  proposed: convert(proposed, "proposed"),
  current: convert(current, "current"),
})

/** A word, a block, a row or a column, at each stage that has it. */
export interface Strand<Item> extends Partial<Stages<Item>> {
  /** Whether the person has moved it. */
  isMoved?: boolean
}

/** The strands that are not `isAnchor`, by the anchor that they follow. */
function runsIn<Own>(list: readonly Own[], isAnchor: (strand: Own) => boolean): Map<Own | undefined, Own[]> {
  const runs = new Map<Own | undefined, Own[]>()
  let anchor: Own | undefined
  for (const strand of list) {
    if (isAnchor(strand)) anchor = strand
    else obtain(runs, anchor, () => []).push(strand)
  }
  return runs
}

const withRuns = <Own>(anchors: readonly Own[], runs: Map<Own | undefined, Own[]>): Own[] => [
  ...(runs.get(undefined) ?? []),
  ...anchors.flatMap((anchor) => [anchor, ...(runs.get(anchor) ?? [])]),
]

/** Each strand once, in the original's order. What was added since, or moved by the person, comes after what it follows now. */
export function woven<Own extends Strand<unknown>>({ original, proposed, current }: Stages<readonly Own[]>): Own[] {
  const added = runsIn(proposed, (strand) => strand.original !== undefined)
  const edited = runsIn(current, (strand) => strand.proposed !== undefined && !strand.isMoved)
  const staying = withRuns(original, added).filter(({ isMoved }) => !isMoved)
  return withRuns(staying, edited)
}
