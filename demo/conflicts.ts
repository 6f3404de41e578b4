import type { Conflict, Overwrite } from "prosemirror-live-markdown"
import { element } from "./dom.ts"

function version(name: string, text: string, marked: string[] = []): HTMLElement {
  const parts = (text || "(deleted)").split(/([\p{L}\p{N}]+)/u)
  const shown = parts.map((part) => (marked.includes(part) ? element("mark", {}, part) : part))
  return element("div", {}, element("b", {}, name), element("pre", {}, ...shown))
}

/** Adds an entry at the top of a list, in which it stays until it is dismissed. */
function addEntry(list: HTMLElement, title: string, ...details: HTMLElement[]): void {
  const dismiss = element("button", { type: "button" }, "Dismiss")
  const entry = element("div", { className: "conflict" }, element("p", {}, title), dismiss, ...details)
  dismiss.onclick = () => entry.remove()
  list.prepend(entry)
}

export function showConflict(list: HTMLElement, { mine, theirs }: Conflict): void {
  const title =
    mine && theirs ? "You both changed this block. Both versions are in the editor." : "An edit won over a deletion."
  addEntry(list, title, version("Yours", mine), version("Theirs", theirs))
}

export function showOverwrite(list: HTMLElement, name: string, { words, lines, tr }: Overwrite): void {
  const advice = tr ? " Its change is a step that you can undo." : ""
  const title = `Another program has removed or changed what you wrote in ${name}.${advice}`
  addEntry(list, title, version("Yours", lines.join("\n"), words))
}
