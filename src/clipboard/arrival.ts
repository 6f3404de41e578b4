import type { Mark, ResolvedPos, Slice } from "prosemirror-model"
import { type EditorState, Selection } from "prosemirror-state"
import type { EditorView } from "prosemirror-view"
import { tableDepth } from "../host/grid.ts"
import type { Roles } from "../host/roles.ts"
import { type Destination, isOneLine } from "../insert/destination.ts"
import { recall, type Typist } from "../typing/plugin/state.ts"
import { isRaw, shieldAt } from "../typing/site.ts"

/** What is known about the paste or drop that is under way. ProseMirror's hooks each see only a part of it. */
export interface Arrival {
  /** Where it is dropped. */
  $drop?: ResolvedPos
  /** The selection that the drop takes away. */
  moved?: Selection
  /** Its HTML was set aside, which ProseMirror takes for a wish for literal text. */
  isRedirected?: boolean
  /** It is whole lines, or several, and so no part of the code span or the address that is being typed. */
  isLines?: boolean
  /** It has marks or nodes of an editor's, which the code span that it touches would turn into Markdown. */
  isFormatted?: boolean
  /** That of the code editor which it comes from. */
  language?: string
  /** The slice that its text was read as. */
  read?: Slice
  isForeignHtml?: boolean
}

/** An image can be dragged while something else is selected. ProseMirror then notes it, though its type does not say so. */
export const draggedIn = ({ dragging, state }: EditorView): Selection =>
  (dragging && Reflect.get(dragging, "node")) || state.selection

/** What is dropped on a cell's border goes into the nearest cell. */
export const dropPlace = (roles: Roles, $pos: ResolvedPos): ResolvedPos =>
  tableDepth(roles, $pos) > 0 ? Selection.near($pos, $pos.nodeAfter ? 1 : -1).$from : $pos

export function destinationOf(
  typist: Typist,
  state: EditorState,
  { $drop, isLines, isFormatted }: Arrival,
): Destination {
  const { setup } = typist
  const { $from, $to } = $drop ? { $from: $drop, $to: $drop } : state.selection
  const stored = $drop ? null : state.storedMarks
  const typed = stored ?? ($from.pos === $to.pos ? $from.marks() : ($from.marksAcross($to) ?? []))
  const isCode = (mark: Mark): boolean => isRaw(setup, mark)
  const isInsideCode = [$from.nodeBefore, $to.nodeAfter].every((node) => node?.marks.some(isCode))
  const marks = (isLines || isFormatted) && !isInsideCode ? typed.filter((mark) => !isCode(mark)) : typed
  const shield = !isLines && $from.parent.inlineContent && shieldAt(setup, $from, recall(typist, state).declined.flat())
  return { $from, $to, marks, isLiteral: shield === "raw" || shield === "destination" || marks.some(isCode) }
}

/** A slice with an element inside its first. */
const FORMATTED = /data-pm-slice[^>]*>[^<]*<[a-z]/
/** A slice that is closed at an edge. */
const WHOLE_LINES = /data-pm-slice="(?:0|\d+ 0)/

/** What the clipboard shows before it is parsed. */
export const foreseen = (text: string, html: string): Arrival => ({
  isLines: !isOneLine(text) || WHOLE_LINES.test(html),
  isFormatted: FORMATTED.test(html),
})
