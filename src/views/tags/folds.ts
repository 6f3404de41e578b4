// What folds: a parted `<details>`, and a container whose reader folds it. Folding is no part of the document.

import type { Node } from "prosemirror-model"
import type { EditorView } from "prosemirror-view"
import type { Range } from "../../host/steps.ts"
import type { Pair } from "../../host/tags/pairs.ts"
import { attributeOf, tagsIn } from "../../host/tags/tags.ts"
import { button } from "../dom.ts"

export interface Fold extends Range {
  /** Where the part starts that is hidden while it is closed. */
  body: number
  isOpen: boolean
}

/** The key under which a transaction has the fold that it opens or closes. */
export const TOGGLE = "markdownFold"

/** Whether a container is open at first. It is `undefined` if the container does not fold. */
export function startsOpen({ type, attrs, firstChild }: Node): boolean | undefined {
  if (firstChild?.type.name !== "title") return undefined
  const { kind, fold, marker, attributes } = attrs
  if (type.name === "details" || kind === "details")
    return attributeOf({ props: attributes ?? "" }, "open") !== undefined
  // Obsidian's `[!tip]-` and `[!tip]+`, and MkDocs's `???` and `???+`.
  const sign = fold || (String(marker).startsWith("???") && marker)
  return sign ? sign.endsWith("+") : undefined
}

/** The index of the child that shows the triangle of a `<details>`, and that of the first child which it hides. */
export function headOf(parent: Node, { start, end }: Pair, pairs: readonly Pair[]): { control: number; body: number } {
  const hasSummary = tagsIn(parent.child(start.index)).some(
    ({ name, from }) => name === "summary" && from > start.tag.from,
  )
  const isSummaryNext = !hasSummary && tagsIn(parent.child(start.index + 1))[0]?.name === "summary"
  const control = start.index + Number(isSummaryNext)
  const parted = pairs.find((pair) => pair.start.index === control && pair.start.tag.name === "summary")
  return { control, body: Math.min(end.index + 1, (parted?.end.index ?? control) + 1) }
}

export function foldButton(view: EditorView, label: string, isOpen: boolean, onClick: () => void): HTMLElement {
  // While the text can be edited, Tab is the editor's, and the caret opens a fold.
  const properties = { className: "markdown-fold", ariaLabel: label, tabIndex: view.editable ? -1 : 0 }
  return Object.assign(button(view, "", onClick), properties, { ariaExpanded: String(isOpen) })
}
