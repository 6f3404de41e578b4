// Each side shows where the caret of the other is.

import { Plugin } from "prosemirror-state"
import { Decoration, DecorationSet, type EditorView } from "prosemirror-view"
import { element } from "./dom.ts"
import { scrollQuietly } from "./scrolling.ts"

export const otherCaret = (): HTMLElement => element("span", { className: "other-caret" })

/** Scrolls one box, and never the page, so that a height of the window is in it. */
export function reveal(box: HTMLElement, top: number): void {
  const own = box.getBoundingClientRect()
  if (top < own.top || top > own.bottom - 40) scrollQuietly(box, top - own.top - own.height / 2)
}

export const paneCaret: Plugin<number | null> = new Plugin<number | null>({
  state: {
    init: () => null,
    apply(tr, pos) {
      const moved = tr.getMeta(paneCaret)
      return moved === undefined ? pos && tr.mapping.map(pos) : moved
    },
  },
  props: {
    decorations(state) {
      const pos = paneCaret.getState(state)
      return pos ? DecorationSet.create(state.doc, [Decoration.widget(pos, otherCaret, { key: "caret" })]) : null
    },
  },
})

export function showPaneCaret(view: EditorView, pos: number | null): void {
  if (pos === paneCaret.getState(view.state)) return
  view.dispatch(view.state.tr.setMeta(paneCaret, pos))
  if (pos !== null) reveal(view.dom, view.coordsAtPos(pos).top)
}
