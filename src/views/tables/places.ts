// Where the button and the menu stand. Neither covers the cell's text.

import type { EditorView } from "prosemirror-view"
import { type Corner, type Edges, floorOf, GAP, under, windowOf } from "../floating.ts"

/** In pixels, how far the button may reach into the padding of its cell. */
const MAX_INSET = 5

export const isRightToLeft = (element: Element): boolean => getComputedStyle(element).direction === "rtl"

const overlap = (a: Edges, b: Edges): Edges => ({
  left: Math.max(a.left, b.left),
  top: Math.max(a.top, b.top),
  right: Math.min(a.right, b.right),
  bottom: Math.min(a.bottom, b.bottom),
})

/** The part of a cell that is not scrolled out of the window, or out of an element around it. */
function visiblePart(view: EditorView, cell: Element): Edges | undefined {
  const { innerWidth, innerHeight, document } = windowOf(view)
  let part = overlap(cell.getBoundingClientRect(), { left: 0, top: 0, right: innerWidth, bottom: innerHeight })
  // The body's overflow is the window's.
  for (let around = cell.parentElement; around && around !== document.body; around = around.parentElement) {
    if (getComputedStyle(around).overflow !== "visible") part = overlap(part, around.getBoundingClientRect())
  }
  return part.right - part.left > 1 && part.bottom - part.top > 1 ? part : undefined
}

/** On the cell's top edge, at the end where its lines end. At the top of the window, it is below the cell. */
export function buttonCorner(view: EditorView, cell: Element, { width, height }: DOMRect): Corner | undefined {
  const part = visiblePart(view, cell)
  if (!part) return undefined
  const inset = Math.min(MAX_INSET, Number.parseFloat(getComputedStyle(cell).paddingTop))
  return {
    left: isRightToLeft(cell) ? part.left : part.right - width,
    top: part.top < height / 2 ? part.bottom : part.top + inset - height,
  }
}

/**
 * On the side of the button that has more room, where the menu scrolls if it has to. A second tap on the button must never
 * reach an item. The menu has the focus, so it stays in the window when its cell is scrolled away.
 */
export function menuCorner(view: EditorView, cell: Element, button: Element, menu: HTMLElement): Corner {
  const part = visiblePart(view, cell) ?? cell.getBoundingClientRect()
  const { left, right } = part
  const floor = floorOf(view)
  const own = button.getBoundingClientRect()
  const roomBeside = ({ top, bottom }: Pick<Edges, "top" | "bottom">): number => Math.max(top, floor - bottom) - 2 * GAP
  const both = { top: Math.min(own.top, part.top), bottom: Math.max(own.bottom, part.bottom) }
  // A tall cell leaves no room beside it.
  const { top, bottom } = roomBeside(both) > floor / 3 ? both : own
  menu.style.maxHeight = `${Math.min(floor - 2 * GAP, roomBeside({ top, bottom }))}px`
  const size = menu.getBoundingClientRect()
  const nearButton = isRightToLeft(cell) ? left : Math.max(left, right - size.width)
  return under(view, { left: nearButton, top, right, bottom }, size)
}
