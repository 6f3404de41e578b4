// The open menu, with the roles and keys of ARIA's menu pattern.

import type { Command } from "prosemirror-state"
import type { EditorView } from "prosemirror-view"
import { button, element } from "../dom.ts"
import type { Action, Group, Words } from "./actions.ts"
import { isRightToLeft } from "./places.ts"

interface MenuEvents {
  choose(command: Command): void
  /** Gives the focus back to the editor. */
  leave(): void
}

export interface Menu {
  box: HTMLElement
  /** Shows which items apply to the editor's state. */
  refresh(): void
  focus(): void
}

/** The index that a key leads to. It may be one past either end. */
function indexAfter(key: string, index: number, rightward: number): number | undefined {
  const indexes: Record<string, number> = {
    ArrowDown: index + 1,
    ArrowUp: index - 1,
    ArrowRight: index + rightward,
    ArrowLeft: index - rightward,
    Home: 0,
    End: -1,
  }
  return indexes[key]
}

export function createMenu(view: EditorView, groups: readonly Group[], words: Words, events: MenuEvents): Menu {
  const items = new Map<HTMLElement, Action>()

  function createItem(action: Action): HTMLElement {
    const item = button(view, words[action.name], () => action.command(view.state) && events.choose(action.command))
    items.set(item, action)
    return Object.assign(item, { role: action.isChosen ? "menuitemradio" : "menuitem", tabIndex: -1 })
  }

  function createGroup({ name, actions }: Group): HTMLElement {
    const group = element(view, "div", { role: "group", ariaLabel: words[name] }, ...actions.map(createItem))
    group.dataset.group = name
    return group
  }

  function focusAt(index: number): void {
    const all = [...items.keys()]
    all.at(index % all.length)?.focus()
  }

  function refresh(): void {
    for (const [item, { command, isChosen }] of items) {
      item.ariaDisabled = String(!command(view.state))
      if (isChosen) item.ariaChecked = String(isChosen(view.state))
    }
  }

  const properties = { className: "markdown-table-menu", role: "menu", ariaLabel: words.menu }
  const box = element(view, "div", properties, ...groups.map(createGroup))
  box.addEventListener("mousedown", (event) => event.preventDefault())
  box.addEventListener("keydown", (event) => {
    const index = [...items.keys()].indexOf(event.target as HTMLElement)
    const next = indexAfter(event.key, index, isRightToLeft(box) ? -1 : 1)
    if (next !== undefined) focusAt(next)
    else if (event.key === "Escape" || event.key === "Tab") events.leave()
    else return
    event.preventDefault()
    event.stopPropagation()
  })
  return { box, refresh, focus: () => focusAt(0) }
}
