// Following stretches of the document through changes.

import { type Mappable, Mapping } from "prosemirror-transform"
import { mapRange } from "../../host/steps.ts"
import type { Range } from "../../matcher/scope.ts"

/** The markers of one construct, in order. */
export type Markers = readonly Range[]

export const mapRanges = (ranges: readonly Range[], mapping: Mappable): Range[] =>
  ranges.map((range) => mapRange(range, mapping)).filter(({ from, to }) => from < to)

/** Follows the constructs that lose no character of a marker. */
export function mapIntact(constructs: readonly Markers[], mapping: Mapping): readonly Markers[] {
  if (constructs.length === 0) return constructs
  return constructs.flatMap((markers) =>
    markers.some((one) => losesAny(one, mapping)) ? [] : [mapRanges(markers, mapping)],
  )
}

/** `mapResult` cannot say, since most versions of it take an insertion beside a position for a deletion. */
function losesAny(range: Range, { maps }: Mapping): boolean {
  let loses = false
  let own = range
  for (const map of maps) {
    map.forEach((from, to) => {
      loses ||= from < to && overlaps(own, { from, to })
    })
    own = mapRange(own, map)
  }
  return loses
}

export const extentOf = (markers: Markers): Range => ({ from: markers[0]?.from ?? 0, to: markers.at(-1)?.to ?? 0 })

export const overlaps = (a: Range, b: Range): boolean => a.from < b.to && b.from < a.to

/** One mapping after another, as a new one. In older versions of ProseMirror, a slice shares the maps of its original. */
export function chained(...mappings: Mapping[]): Mapping {
  const all = new Mapping()
  for (const mapping of mappings) all.appendMapping(mapping)
  return all
}
