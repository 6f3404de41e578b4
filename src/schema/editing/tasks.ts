import type { Node, NodeType, ResolvedPos } from "prosemirror-model"
import { type Command, type EditorState, Plugin, type Transaction } from "prosemirror-state"
import type { EditorView, NodeView } from "prosemirror-view"
import type { Roles } from "../../host/roles.ts"
import { isTask } from "../../host/structure.ts"

function toggleAround(roles: Roles, state: EditorState, $pos: ResolvedPos): Transaction | null {
  for (let depth = $pos.depth; depth > 0; depth--) {
    const item = $pos.node(depth)
    if (!isTask(roles, item)) continue
    const ticked = roles.attrs(item.type, { checked: !roles.read(item, "checked") })
    return state.tr.setNodeMarkup($pos.before(depth), null, { ...item.attrs, ...ticked })
  }
  return null
}

export function toggleTask(roles: Roles): Command {
  return (state, dispatch) => {
    const tr = toggleAround(roles, state, state.selection.$head)
    if (tr) dispatch?.(tr)
    return tr !== null
  }
}

/** Gives each task a real checkbox. */
export function taskBoxes(roles: Roles, items: readonly NodeType[]): Plugin {
  function itemView(item: Node, view: EditorView, getPos: () => number | undefined): NodeView {
    const dom = document.createElement("li")
    if (!isTask(roles, item)) return { dom, contentDOM: dom, update: (next) => next.sameMarkup(item) }

    const box = Object.assign(dom.appendChild(document.createElement("input")), { type: "checkbox", ariaLabel: "Done" })
    box.contentEditable = "false"
    box.addEventListener("mousedown", (event) => event.preventDefault())
    box.addEventListener("click", (event) => {
      const tr = view.editable && toggleAround(roles, view.state, view.state.doc.resolve((getPos() ?? 0) + 1))
      tr ? view.dispatch(tr) : event.preventDefault()
    })
    function update(next: Node): boolean {
      if (next.type !== item.type || !isTask(roles, next)) return false
      box.checked = roles.read(next, "checked") === true
      dom.dataset.checked = String(box.checked)
      return true
    }
    update(item)
    const contentDOM = dom.appendChild(document.createElement("div"))
    return { dom, contentDOM, update, stopEvent: ({ target }) => target === box }
  }

  const tasks = items.filter((type) => roles.attrName(type, "checked"))
  return new Plugin({ props: { nodeViews: Object.fromEntries(tasks.map(({ name }) => [name, itemView])) } })
}
