// Shows each formula with KaTeX while the caret is outside it.

import "katex/dist/katex.min.css"
import type { Node } from "prosemirror-model"
import { Plugin, TextSelection } from "prosemirror-state"
import { Decoration, DecorationSet, type EditorView, type NodeView } from "prosemirror-view"
import { element } from "./dom.ts"

const isFormula = ({ type }: Node): boolean => type.name === "math_inline" || type.name === "math_block"

function formulaView(first: Node, view: EditorView, getPos: () => number | undefined): NodeView {
  let node = first
  const contentDOM = element(node.isInline ? "span" : "pre", { spellcheck: false })
  const preview = element("span", { className: "preview", contentEditable: "false" })
  const dom = element(node.isInline ? "span" : "div", { className: "formula" }, contentDOM, preview)
  Object.assign(contentDOM.dataset, { type: node.type.name, ...node.attrs })

  async function render(): Promise<void> {
    const katex = await import("katex")
    const displayMode = node.isBlock || ["$$", "\\["].includes(node.attrs.opener)
    katex.render(node.textContent || "\\square", preview, { displayMode, throwOnError: false, strict: false })
  }
  render()

  preview.onmousedown = (event) => {
    event.preventDefault()
    view.focus()
    view.dispatch(view.state.tr.setSelection(TextSelection.create(view.state.doc, (getPos() ?? 0) + node.nodeSize - 1)))
  }

  return {
    dom,
    contentDOM,
    update(next) {
      if (!next.hasMarkup(node.type, node.attrs, next.marks)) return false
      const isChanged = !next.content.eq(node.content)
      node = next
      if (isChanged) render()
      return true
    },
    stopEvent: ({ target }) => preview.contains(target as Element),
    ignoreMutation: ({ target }) => preview.contains(target),
  }
}

export const formulas: Plugin = new Plugin({
  props: {
    nodeViews: { math_inline: formulaView, math_block: formulaView },
    decorations({ doc, selection: { $head } }) {
      if (!isFormula($head.parent)) return null
      return DecorationSet.create(doc, [Decoration.node($head.before(), $head.after(), { class: "editing" })])
    },
  },
})
