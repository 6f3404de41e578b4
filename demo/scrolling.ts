// The two panes scroll together.

import type { EditorView } from "prosemirror-view"

/** Where each box was last scrolled to by us, and not by the person. */
const ownScrolls = new WeakMap<Element, number>()

export function scrollQuietly(box: Element, distance: number): void {
  box.scrollTop += distance
  ownScrolls.set(box, box.scrollTop)
}

export interface Scroller {
  box: Element
  /** The offset in the Markdown of what is at a height of the window, and the reverse. */
  offsetAt(top: number): number
  topOf(offset: number): number
}

function follow(leader: Scroller, follower: Scroller): void {
  const { scrollTop, scrollHeight, clientHeight } = leader.box
  // The line that is kept level moves down the box, so that both reach their ends together.
  const share = scrollTop / Math.max(1, scrollHeight - clientHeight)
  const lineIn = ({ box }: Scroller): number => box.getBoundingClientRect().top + share * box.clientHeight
  const isAtEdge = scrollTop === 0 || scrollTop + clientHeight >= scrollHeight - 1
  if (isAtEdge) scrollQuietly(follower.box, Math.sign(share - 0.5) * follower.box.scrollHeight)
  else {
    const offset = leader.offsetAt(lineIn(leader))
    scrollQuietly(follower.box, follower.topOf(offset) - lineIn(follower) + lineIn(leader) - leader.topOf(offset))
  }
}

/** `areLevel` says whether the two have the same text at present. */
export function scrollTogether(one: Scroller, other: Scroller, areLevel: () => boolean): void {
  for (const [leader, follower] of [
    [one, other],
    [other, one],
  ] as const) {
    leader.box.addEventListener("scroll", () => {
      const isOwn = ownScrolls.get(leader.box) === leader.box.scrollTop
      if (!isOwn && areLevel()) follow(leader, follower)
    })
  }
}

/** The box of a position. One that is hidden, in a preview's source or in a fold, has that of the last block shown before it. */
export function boxAt(view: EditorView, pos: number): { top: number; bottom: number } {
  const box = view.coordsAtPos(pos)
  if (box.top < box.bottom) return box
  const { node, offset } = view.domAtPos(pos)
  let at: Node | null = node.childNodes[offset] ?? node
  while (at && !(at instanceof Element && at.getClientRects().length > 0)) at = at.previousSibling ?? at.parentNode
  return at?.getBoundingClientRect() ?? box
}

/** The first position at a height of the window. `posAtCoords` knows only what is on the screen. */
export function posAtHeight(view: EditorView, top: number): number {
  let [low, high] = [0, view.state.doc.content.size]
  while (low < high) {
    const middle = (low + high) >> 1
    if (boxAt(view, middle).bottom < top) low = middle + 1
    else high = middle
  }
  return low
}
