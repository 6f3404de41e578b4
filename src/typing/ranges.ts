// Following stretches of the document through changes.

import type { Mappable, Mapping } from "prosemirror-transform"
import type { Range } from "../matcher/scope.ts"

/** The markers of one construct, in order. */
export type Markers = readonly Range[]

/** What is inserted at an edge stays outside. */
export function mapRange<Stretch extends Range>(range: Stretch, mapping: Mappable): Stretch {
  const to = mapping.map(range.to, -1)
  return { ...range, from: Math.min(to, mapping.map(range.from, 1)), to }
}

export const mapRanges = (ranges: readonly Range[], mapping: Mappable): Range[] =>
  ranges.map((range) => mapRange(range, mapping)).filter(({ from, to }) => from < to)

/** Follows the constructs that lose no character of a marker. */
export function mapIntact(constructs: readonly Markers[], mapping: Mapping): readonly Markers[] {
  if (constructs.length === 0) return constructs
  return constructs.flatMap((markers) => {
    const losesOne = ({ from, to }: Range): boolean => {
      for (let pos = from; pos < to; pos++) if (mapping.mapResult(pos, 1).deletedAfter) return true
      return false
    }
    return markers.some(losesOne) ? [] : [mapRanges(markers, mapping)]
  })
}

export const extentOf = (markers: Markers): Range => ({ from: markers[0]?.from ?? 0, to: markers.at(-1)?.to ?? 0 })

export const overlaps = (a: Range, b: Range): boolean => a.from < b.to && b.from < a.to
