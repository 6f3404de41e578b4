import { keydownHandler } from "prosemirror-keymap"
import { type Command, Plugin } from "prosemirror-state"
import { cellAround } from "prosemirror-tables"
import type { EditorView } from "prosemirror-view"
import { findRoles, type Names } from "../../host/roles.ts"
import { asUndoStep } from "../../schema/editing/commands.ts"
import { button } from "../dom.ts"
import { type Floating, float } from "../floating.ts"
import { bindings } from "../keys.ts"
import { type Lasting, lasting } from "../lasting.ts"
import { groupsOf, WORDS, type Words } from "./actions.ts"
import { createMenu, type Menu } from "./menu.ts"
import { buttonCorner, isRightToLeft, menuCorner } from "./places.ts"

const KEYS = { open: "Alt-F10" }
const FOCUS_EVENTS = ["focusin", "focusout"] as const

export interface TableMenuOptions {
  /** In prosemirror-keymap's notation. `false` takes one away. */
  keys?: Partial<Record<keyof typeof KEYS, string | false>>
  words?: Partial<Words>
  /** The schema's own names for Markdown's roles. */
  names?: Names
}

interface Controls extends Lasting {
  /** Whether there is a cell to open the menu at. */
  open(): boolean
}

/** The element of the cell at the selection's head, if the whole selection is in that table and can be edited. */
function cellOf(view: EditorView): Element | undefined {
  const { $head, $anchor } = view.state.selection
  const $cell = view.editable ? cellAround($head) : null
  const isInside = $cell && $cell.start(-1) <= $anchor.pos && $anchor.pos <= $cell.end(-1)
  return isInside ? (view.nodeDOM($cell.pos) as Element) : undefined
}

/** Shows the button while the caret is in a cell, and the menu while the focus is in that. */
function controlsOf(view: EditorView, words: Words, names?: Names): Controls {
  // Tiptap updates its view on a blur, when no element is active. So the focus is followed by its events.
  let hasFocus = view.hasFocus()
  let cell: Element | undefined
  let shown: Floating | undefined
  let menu: (Menu & Floating) | undefined

  const opener = button(view, "", () => (menu ? view.focus() : open()))
  Object.assign(opener, { className: "markdown-table-button", title: words.menu, ariaLabel: words.menu })
  Object.assign(opener, { ariaHasPopup: "menu", ariaExpanded: "false", tabIndex: -1 })

  function choose(command: Command): void {
    view.focus()
    asUndoStep(command)(view.state, view.dispatch, view)
  }

  function open(): boolean {
    if (!cell) return false
    const groups = groupsOf(
      findRoles(view.state.schema, { names }),
      isRightToLeft(cell.closest("table") ?? cell) ? -1 : 1,
    )
    const created = createMenu(view, groups, words, { choose, leave: () => view.focus() })
    menu = { ...created, ...float(view, created.box, () => cell && menuCorner(view, cell, opener, created.box)) }
    opener.ariaExpanded = "true"
    menu.box.addEventListener("focusout", onFocusChange)
    menu.refresh()
    menu.focus()
    return true
  }

  function close(): void {
    // Removing the focused item would report that the focus has left.
    menu?.box.removeEventListener("focusout", onFocusChange)
    menu?.remove()
    menu = undefined
    opener.ariaExpanded = "false"
  }

  function hide(): void {
    shown?.remove()
    shown = undefined
  }

  function update(): void {
    cell = hasFocus ? cellOf(view) : undefined
    // The table has gone under the open menu, as when another writer deletes it.
    if (menu && !cell) {
      close()
      view.focus()
    }
    menu?.refresh()
    menu?.place()
    if (!cell) hide()
    else if (shown) shown.place()
    else shown = float(view, opener, (size) => cell && buttonCorner(view, cell, size))
  }

  function onFocusChange({ type, target, relatedTarget }: FocusEvent): void {
    const focused = (type === "focusin" ? target : relatedTarget) as Node | null
    // A window that loses the focus keeps its active element.
    if (type === "focusout" && target === view.root.activeElement) return
    if (!menu?.box.contains(focused)) close()
    hasFocus = menu !== undefined || focused === view.dom || focused === opener
    update()
  }

  for (const type of FOCUS_EVENTS) view.dom.addEventListener(type, onFocusChange)
  opener.addEventListener("focusout", onFocusChange)
  update()
  return {
    open,
    update,
    destroy() {
      for (const type of FOCUS_EVENTS) view.dom.removeEventListener(type, onFocusChange)
      close()
      hide()
    },
  }
}

/** A menu at the caret's cell, to add, remove and move rows and columns, to align a column, and to delete the table. */
export function tableMenu({ keys, words, names }: TableMenuOptions = {}): Plugin {
  const controls = new WeakMap<EditorView, Controls>()
  const open: Command = (_state, _dispatch, view) => Boolean(view && controls.get(view)?.open())
  return new Plugin({
    view: lasting((view) => {
      const own = controlsOf(view, { ...WORDS, ...words }, names)
      controls.set(view, own)
      return own
    }),
    props: { handleKeyDown: keydownHandler(bindings({ open }, KEYS, keys)) },
  })
}
