import type { EditorView } from "prosemirror-view"

/** In pixels. */
export const GAP = 6

/** In pixels, from the window's top left corner. */
export type Edges = Record<"left" | "top" | "right" | "bottom", number>
export type Corner = Pick<Edges, "left" | "top">

export interface Floating {
  /** Follows its anchor, after the document has changed. */
  place(): void
  remove(): void
}

export const windowOf = ({ dom }: EditorView): Window => dom.ownerDocument.defaultView as Window

/** The bottom of the window, or the top of a keyboard on the screen. */
export function floorOf(view: EditorView): number {
  const { innerHeight, visualViewport } = windowOf(view)
  return visualViewport ? visualViewport.offsetTop + visualViewport.height : innerHeight
}

/** The corner for a box under an anchor, or above it where there is no room. */
export function under(view: EditorView, { left, top, bottom }: Edges, { width, height }: DOMRect): Corner {
  const [{ innerWidth }, floor] = [windowOf(view), floorOf(view)]
  const within = (value: number, most: number): number => Math.max(GAP, Math.min(value, most - GAP))
  const fitsBelow = bottom + GAP + height <= floor
  return {
    left: within(left, innerWidth - width),
    top: within(fitsBelow ? bottom + GAP : top - GAP - height, floor - height),
  }
}

/** Shows a box at a corner, and hides it while there is none. As a popover, no scrolling ancestor cuts it off. */
export function float(view: EditorView, box: HTMLElement, cornerFor: (size: DOMRect) => Corner | undefined): Floating {
  const window = windowOf(view)
  function place(): void {
    const corner = cornerFor(box.getBoundingClientRect())
    box.style.visibility = corner ? "" : "hidden"
    if (corner) Object.assign(box.style, { left: `${corner.left}px`, top: `${corner.top}px` })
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
