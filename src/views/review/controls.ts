// The buttons of each change, and what tells a screen reader of the change that the caret has come to.

import type { PluginView } from "prosemirror-state"
import type { EditorView } from "prosemirror-view"
import { acceptChange, changeAt, changesIn, rejectChange, reviewKey } from "../../review/commands.ts"
import type { Pending } from "../../review/pending.ts"
import { type Describing, describe, noteOn, type Words } from "../../review/words.ts"
import { button, element } from "../dom.ts"

/** The key of each button, in prosemirror-keymap's notation. */
export type Keys = Record<"accept" | "reject", string | false>

/** As `aria-keyshortcuts` has it. */
function shortcutOf(key: string): string {
  const mod = /Mac|iP/.test(navigator.platform) ? "Meta" : "Control"
  return key
    .replace(/-(?!$)/g, "+")
    .replace("Mod", mod)
    .replace("Ctrl", "Control")
    .replace("Cmd", "Meta")
}

function buttonsOf(view: EditorView, id: number, words: Words, keys: Keys): HTMLElement[] {
  return (view.editable ? (["accept", "reject"] as const) : []).map((action) => {
    const command = (action === "accept" ? acceptChange : rejectChange)({ id })
    const own = button(view, "", () => {
      command(view.state, view.dispatch, view)
      // Undo needs the focus, but on a phone that would bring up the keyboard.
      if (!matchMedia("(pointer: coarse)").matches) view.focus()
    })
    // An accept waits for a stream, whose end no transaction tells.
    own.addEventListener("pointermove", () => own.classList.toggle("markdown-waiting", !command(view.state)))
    const shortcut = keys[action] ? shortcutOf(keys[action]) : null
    const hint = shortcut ? ` (${shortcut.replace("Control", "Ctrl").replace("Meta", "Cmd")})` : ""
    own.dataset.action = action
    // The keys reach each change, so a long review does not fill the tab order.
    const names = { ariaLabel: words[action], ariaKeyShortcuts: shortcut, title: words[action] + hint }
    return Object.assign(own, names, { tabIndex: -1 })
  })
}

export function controlsOf(view: EditorView, describing: Describing, keys: Keys, change: Pending): HTMLElement {
  const note = noteOn(describing, change)
  const group = element(
    view,
    "span",
    { className: "markdown-change", role: "group", ariaLabel: describe(describing, change) },
    ...(note ? [element(view, "small", {}, note)] : []),
    ...buttonsOf(view, change.id, describing.words, keys),
  )
  group.dataset.change = String(change.id)
  return group
}

export function controlsView(view: EditorView, words: Words, keys: Keys): PluginView {
  const status = element(view, "div", { role: "status" })
  status.style.cssText = "position: absolute; width: 1px; height: 1px; overflow: hidden; clip-path: inset(50%)"
  const all = (selector: string): HTMLElement[] => [...view.dom.querySelectorAll<HTMLElement>(selector)]
  let [wasEditable, marked]: [boolean, HTMLElement[]] = [view.editable, []]
  return {
    update({ state, dom, editable }, before) {
      for (const group of editable === wasEditable ? [] : all(".markdown-change")) {
        const note = group.querySelectorAll("small")
        group.replaceChildren(...note, ...buttonsOf(view, Number(group.dataset.change), words, keys))
      }
      wasEditable = editable

      const { id } = changeAt(reviewKey.getState(state)?.review.changes ?? [], state.selection) ?? {}
      if (marked[0]?.dataset.change !== id?.toString() || marked.some(({ isConnected }) => !isConnected)) {
        for (const own of marked) own.classList.remove("markdown-current")
        marked = id ? all(`[data-change="${id}"]`) : []
        for (const own of marked) own.classList.add("markdown-current")
      }

      if (state.doc !== before.doc || state.selection === before.selection) return
      const text = changesIn(state).find((change) => change.id === id)?.description ?? ""
      if (!status.isConnected) dom.after(status)
      if (status.textContent !== text) status.textContent = text
    },
    destroy: () => status.remove(),
  }
}
