// The two boxes at the caret: the field, and a link's address.

import type { EditorView } from "prosemirror-view"
import { button, element } from "../dom.ts"
import type { Target, Words } from "./target.ts"

const MAX_ROWS = 16

interface FieldEvents {
  /** Gives the reason if the text is refused. */
  commit(text: string): string | undefined
  /** `returns` is false if the focus has gone elsewhere. */
  cancel(returns: boolean): void
}

let fieldCount = 0

export function createField(
  view: EditorView,
  { kind, text }: Target,
  words: Words,
  events: FieldEvents,
): { box: HTMLElement; focus(): void } {
  const isBlock = kind === "block"
  const input = isBlock
    ? element(view, "textarea", {})
    : element(view, "input", { inputMode: kind === "address" ? "url" : "text" })
  Object.assign(input, { value: text, spellcheck: false, autocapitalize: "off", autocomplete: "off", dir: "auto" })
  const reason = element(view, "p", { id: `markdown-field-${++fieldCount}`, role: "alert" })
  input.setAttribute("aria-describedby", reason.id)

  function show(message = ""): void {
    reason.textContent = message
    input.setAttribute("aria-invalid", String(message !== ""))
    if ("rows" in input) input.rows = Math.min(MAX_ROWS, input.value.split("\n").length + 2)
  }
  const commit = (): void => show(events.commit(input.value))
  const box = element(
    view,
    "div",
    { className: "markdown-field", role: "group" },
    element(view, "label", {}, element(view, "span", {}, words[kind]), input),
    reason,
    button(view, words.cancel, () => events.cancel(true)),
    button(view, words.apply, commit),
  )
  box.dataset.kind = kind
  show()

  box.addEventListener("input", () => show())
  box.addEventListener("keydown", (event) => {
    // These keys belong to an input method while it composes. Safari ends the composition first, and says so by the code.
    if (event.isComposing || event.keyCode === 229) return
    const commits = event.key === "Enter" && event.target === input && (!isBlock || event.ctrlKey || event.metaKey)
    if (!commits && event.key !== "Escape") return
    event.preventDefault()
    event.stopPropagation()
    if (commits) commit()
    else events.cancel(true)
  })
  box.addEventListener("focusout", ({ relatedTarget }) => {
    const hasLeft = box.ownerDocument.hasFocus() && !box.contains(relatedTarget as Node | null)
    // What was typed for a block may be much, so it waits for a decision.
    if (hasLeft && !(isBlock && input.value !== text)) queueMicrotask(() => box.isConnected && events.cancel(false))
  })
  function focus(): void {
    input.focus()
    input.select()
  }
  return { box, focus }
}

export function createAddressBar(
  view: EditorView,
  href: string,
  words: Words,
  events: Record<"open" | "edit", () => void>,
): HTMLElement {
  const address = element(view, "span", { title: href, dir: "ltr" }, href)
  const box = element(
    view,
    "div",
    { className: "markdown-address", role: "group", ariaLabel: words.address },
    address,
    button(view, words.open, events.open),
  )
  if (view.editable) box.append(button(view, words.edit, events.edit))
  box.addEventListener("mousedown", (event) => event.preventDefault())
  return box
}
