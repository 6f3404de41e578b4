// The markers and the indentation of lists.

import { bulletsOf } from "../../host/structure.ts"
import type { Block } from "../../parse/block.ts"
import { listStart } from "../../serialize/attributes.ts"
import { listMarkerOf } from "../../serialize/block/spacing.ts"
import { indentOf } from "../../serialize/writer.ts"
import { type Attempt, type ChangedRange, Effort } from "../session.ts"
import type { TracedNode } from "../trace/trace.ts"
import { markerOf, widthOf } from "./margins.ts"
import { isRenumbered, writeNumber } from "./numbers.ts"

/** What stands around the items that are written. */
export interface AroundItems {
  /** The Markdown of the blocks before and after the list. */
  previous: string
  next: string
  /** The old items that they replace, if the others are not written. */
  range?: ChangedRange
}

/** The spaces after a number that keep the text in line with that of another item, as in `9.  a` and `10. b`. */
const spacesLike = (marker: string, number: string): string =>
  marker.endsWith("\t") ? "\t" : " ".repeat(Math.min(4, Math.max(1, marker.length - number.length - 1)))

/** The marker of each item. One that stays in its list keeps its own, and a new one follows the item above. */
export function itemMarkers(attempt: Attempt, list: TracedNode, { previous, next, range }: AroundItems): string[] {
  const { source, writer, effort } = attempt
  const { name, node, children } = list
  const isOrdered = name === "orderedList"
  const origin = list.origin?.name === name && effort < Effort.structure ? list.origin : undefined
  const [first, second] = origin?.children ?? []
  const model = first ? markerOf(source, first) : undefined

  // Two lists in a row stay apart only if their markers differ, or if one is of tasks.
  const isApart = model && !isOrdered && effort < Effort.gaps && bulletsOf(writer.roles) === "parted"
  const taken = [isApart ? undefined : listMarkerOf(previous), model ? undefined : listMarkerOf(next)]
  const usual = isOrdered ? [".", ")"] : [writer.options.bullet ?? "-", "-", "*", "+"]
  const signs = [...(model ? [model.trim().slice(-1)] : []), ...usual]
  const sign = signs.find((one) => !taken.includes(one)) ?? signs.find((one) => one !== taken[0])
  const start = listStart(writer, node)
  const step = second && first?.info === second.info ? 0 : 1
  const renumbers = isRenumbered(writer, origin)

  // Items that have changed places leave the numbers where they were.
  const present = new Set(children.map(({ origin }) => origin))
  const staying = new Set(origin?.children.slice(range?.first, range?.end).filter((item) => present.has(item)))
  const numbers = [...staying].map(({ info }) => info).reverse()
  const spacesOf = (item: Block | undefined): string => (item ? markerOf(source, item).replace(/^\S+/, "") : " ")
  const before = range && origin?.children[range.first - 1]
  let above = { number: before ? Number(before.info) : start - step, spaces: spacesOf(before ?? first) }
  return children.map(({ origin: item }, index) => {
    const stays = item && staying.delete(item)
    // Only the first number of a list means anything, so the others stay as they are.
    const own = stays && !renumbers ? numbers.pop() : undefined
    const counted = writeNumber(above.number + step, first)
    const number = own && (before || index > 0 || Number(own) === start) ? own : counted
    const usualSpaces = stays ? spacesOf(item) : above.spaces
    const keepsWidth = stays && item.info.length === number.length
    const spaces = renumbers && model && !keepsWidth ? spacesLike(model, number) : usualSpaces
    above = { number: Number(number), spaces }
    // A flat list has no way to keep lists of several bullets apart, so they are one.
    const keepsSign = stays && model?.trim().endsWith(String(sign))
    return (isOrdered ? number : "") + (keepsSign ? markerOf(source, item).trim().slice(-1) : sign) + spaces
  })
}

/** Whether a block with this prefix is in the container with that margin, and is no code. */
export function nests(prefix: string, margin: string): boolean {
  const surplus = widthOf(prefix) - widthOf(margin)
  return surplus >= 0 && surplus < 4
}

/** What stands before a list that is new in an item: the source's usual indentation, if that nests it. */
export function nestedPrefix({ writer: { options } }: Attempt, itemPrefix: string, margin: string): string {
  const prefix = itemPrefix + indentOf(options)
  return nests(prefix, margin) ? prefix : margin
}
