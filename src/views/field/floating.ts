import type { EditorView } from "prosemirror-view"

/** In pixels. */
const GAP = 6

export interface Floating {
  /** Follows the position, after the document has changed. */
  place(): void
  remove(): void
}

/** Shows a box under a position, or above it where there is no room. As a popover, no scrolling ancestor cuts it off. */
export function float(view: EditorView, box: HTMLElement, posOf: () => number): Floating {
  const window = view.dom.ownerDocument.defaultView as Window
  function place(): void {
    const { left, top, bottom } = view.coordsAtPos(posOf())
    const { width, height } = box.getBoundingClientRect()
    const { innerWidth, innerHeight, visualViewport } = window
    const floor = visualViewport ? visualViewport.offsetTop + visualViewport.height : innerHeight
    const within = (value: number, most: number): string => `${Math.max(GAP, Math.min(value, most - GAP))}px`
    const fitsBelow = bottom + GAP + height <= floor
    box.style.left = within(left, innerWidth - width)
    box.style.top = within(fitsBelow ? bottom + GAP : top - GAP - height, floor - height)
  }

  Object.assign(box.style, { position: "fixed", inset: "auto", margin: "0" })
  view.dom.after(box)
  if (box.isConnected && "showPopover" in box) Object.assign(box, { popover: "manual" }).showPopover()
  for (const type of ["scroll", "resize"]) window.addEventListener(type, place, true)
  place()
  return {
    place,
    remove() {
      for (const type of ["scroll", "resize"]) window.removeEventListener(type, place, true)
      box.remove()
    },
  }
}
