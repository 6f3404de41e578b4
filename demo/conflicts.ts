import type { Conflict } from "prosemirror-live-markdown"
import { element } from "./dom.ts"

/** Adds a conflict to a list, in which it stays until it is dismissed. */
export function showConflict(list: HTMLElement, { mine, theirs }: Conflict): void {
  const version = (name: string, text: string): HTMLElement =>
    element("div", {}, element("b", {}, name), element("pre", {}, text || "(deleted)"))
  const title =
    mine && theirs ? "You both changed this block. Both versions are in the editor." : "An edit won over a deletion."
  const dismiss = element("button", { type: "button" }, "Dismiss")
  const entry = element(
    "div",
    { className: "conflict" },
    element("p", {}, title),
    dismiss,
    version("Yours", mine),
    version("Theirs", theirs),
  )
  dismiss.onclick = () => entry.remove()
  list.append(entry)
}
