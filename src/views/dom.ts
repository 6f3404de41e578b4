import type { EditorView } from "prosemirror-view"

/** Strings become text nodes, so no text of the document's is ever read as HTML. */
export function element<Tag extends keyof HTMLElementTagNameMap>(
  { dom }: EditorView,
  tag: Tag,
  properties: Partial<HTMLElementTagNameMap[Tag]>,
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Tag] {
  const created = Object.assign(dom.ownerDocument.createElement(tag), properties)
  created.append(...children)
  return created
}

/** A press on it leaves the focus and the caret where they are. */
export function button(view: EditorView, label: string, onClick: () => void): HTMLButtonElement {
  const created = element(view, "button", { type: "button" as const }, label)
  created.addEventListener("mousedown", (event) => event.preventDefault())
  created.addEventListener("click", onClick)
  return created
}

const LABEL_LENGTH = 32

/** The start of a source, in the place of what cannot be shown. */
export function label(view: EditorView, source: string, className = ""): HTMLElement {
  const shortened = source.length > LABEL_LENGTH ? `${source.slice(0, LABEL_LENGTH)}…` : source
  return element(view, "small", { className: `markdown-preview-label ${className}` }, shortened.trim() || "…")
}
