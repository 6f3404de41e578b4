// What the focus, an input method and a click on a fold do to the state of the previews.

import type { Node } from "prosemirror-model"
import { type Plugin, Selection, type Transaction } from "prosemirror-state"
import type { EditorView } from "prosemirror-view"
import { type Fold, TOGGLE } from "../tags/folds.ts"
import { type IsHidden, shownCaret } from "./caret.ts"
import { enteredNodes } from "./entered.ts"
import type { Flags, PreviewState } from "./state.ts"

export interface Setup {
  plugin: Plugin<PreviewState>
  hasPreview(node: Node): boolean
}

const stateOf = ({ plugin }: Setup, view: EditorView): PreviewState => plugin.getState(view.state) as PreviewState

const tell = ({ plugin }: Setup, view: EditorView, flags: Partial<Flags>, tr: Transaction = view.state.tr): void =>
  view.dispatch(tr.setMeta(plugin, flags))

const isIn = ({ from, to }: Fold, pos: number): boolean => from <= pos && pos < to

export const hiddenIn =
  (setup: Setup, view: EditorView): IsHidden =>
  (block, pos) =>
    setup.hasPreview(block) || stateOf(setup, view).tags.folds.some((fold) => !fold.isOpen && isIn(fold, pos))

/** Opens or closes the innermost fold whose head has a position. The caret leaves it, since it would open it again. */
export function toggleFold(setup: Setup, view: EditorView, pos = -1): void {
  const { tr, doc, selection } = view.state
  const { folds } = stateOf(setup, view).tags
  const [fold] = folds.filter(({ from, body }) => from <= pos && pos < body).sort((a, b) => b.from - a.from)
  if (!fold) return
  if (fold.isOpen && selection.to > fold.from && selection.from < fold.to) {
    const outside = shownCaret(doc, fold.from, (block, at) => isIn(fold, at) || hiddenIn(setup, view)(block, at))
    tr.setSelection(outside ?? Selection.near(doc.resolve(fold.from)))
  }
  view.dispatch(tr.setMeta(TOGGLE, fold))
}

export function wake(setup: Setup, view: EditorView): void {
  if (!stateOf(setup, view).isAwake) tell(setup, view, { isAwake: true })
}

/** At a badge or a link, a caret would make its address show. */
const startsPlainly = ({ firstChild }: Node): boolean =>
  !firstChild || (firstChild.isText && firstChild.marks.length === 0)

/** With the focus, the caret has to be seen. The one that a state has by default leaves a preview, and any other enters it. */
function showCaret(setup: Setup, view: EditorView): void {
  const { tr, doc, selection } = view.state
  if (!enteredNodes(selection).some(({ node }) => node.isBlock && setup.hasPreview(node))) return
  const isPassed: IsHidden = (block, pos) => hiddenIn(setup, view)(block, pos) || !startsPlainly(block)
  const shown = selection.eq(Selection.atStart(doc)) && shownCaret(doc, 0, isPassed)
  tell(setup, view, { isAwake: true }, shown ? tr.setSelection(shown) : tr)
}

/** The editor deletes the selection, since a browser keeps inline nodes, and removes the elements of pairs. */
export function startComposing(setup: Setup, view: EditorView): void {
  const { tr, selection } = view.state
  const { $from, $to, empty } = selection
  const hasNodes = $from.parent.inlineContent && $from.parent.children.some(({ isText }) => !isText)
  if (hasNodes && !empty && $from.sameParent($to)) tr.deleteSelection()
  if (hasNodes || !empty || setup.hasPreview($from.parent)) tell(setup, view, { isComposing: true }, tr)
}

/** Catches up with the view: a composition may have ended, or a new state may have come while it has the focus. */
export function catchUp(setup: Setup, view: EditorView): void {
  const own = view.isDestroyed ? undefined : setup.plugin.getState(view.state)
  if (own?.isComposing && !view.composing) tell(setup, view, { isComposing: false })
  if (own && !own.isAwake && view.hasFocus()) showCaret(setup, view)
}
