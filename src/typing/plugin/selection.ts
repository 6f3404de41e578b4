// A marker that is typed over a selection.

import { type EditorState, TextSelection } from "prosemirror-state"
import { Transform } from "prosemirror-transform"
import { markerOf, type Range, scopeOf } from "../../matcher/scope.ts"
import { closedAt } from "../find.ts"
import { markNamed, type Setup } from "../setup.ts"
import { isRaw, shieldAt, siteAt } from "../site.ts"
import type { Memory, Wrapped } from "./memory.ts"

/** The selected text less the white space at its edges, if it has a letter or digit outside code. */
function selectedWords(setup: Setup, { doc, selection }: EditorState): Range[] {
  let hasWord = false
  const ranges = selection.ranges.map(({ $from, $to }) => {
    const solid = { from: $to.pos, to: $from.pos }
    doc.nodesBetween($from.pos, $to.pos, (node, pos) => {
      if (!node.isInline) return !node.type.spec.code
      const from = Math.max(pos, $from.pos)
      const text = node.text?.slice(from - pos, $to.pos - pos) ?? ".".repeat(node.nodeSize)
      if (!text.trim()) return false
      hasWord ||= /[\p{L}\p{N}]/u.test(text) && !node.marks.some((mark) => isRaw(setup, mark))
      solid.from = Math.min(solid.from, from + text.length - text.trimStart().length)
      solid.to = from + text.trimEnd().length
      return false
    })
    return solid
  })
  return hasWord ? ranges.filter(({ from, to }) => from < to) : []
}

/** Whether the text would be a closer in the selection's place, or stand where markers are text. */
function meansSomethingElse(setup: Setup, state: EditorState, declined: readonly Range[], text: string): boolean {
  const { $from } = state.selection
  if (!$from.parent.inlineContent) return false
  const upstream = declined.filter(({ to }) => to <= $from.pos)
  if (shieldAt(setup, $from, upstream)) return true
  const { $head } = state.tr
    .setSelection(TextSelection.create(state.doc, $from.pos, Math.min(state.selection.to, $from.end())))
    .insertText(text).selection
  return $head.parent.inlineContent && Boolean(closedAt(siteAt(setup, $head, upstream)))
}

/** Marks the selection. Typed straight after another, the marker continues that one: `*`, then bold. */
export function wrapSelection(
  setup: Setup,
  state: EditorState,
  { wrapped, declined }: Memory,
  text: string,
): { tr: Transform; wrapped: Wrapped } | null {
  if (state.selection.empty || setup.rules.wrapSelection === false || !/^(.)\1*$/.test(text)) return null
  const previous = wrapped?.marker.endsWith(text) ? wrapped : null
  const typed = (previous?.marker ?? "") + text
  const marker = markerOf(scopeOf("", 0, setup), typed)
  const tr = new Transform(state.doc)
  // One key too many must not replace the text.
  if (previous && (!marker || marker.anyLength)) return { tr, wrapped: previous }
  const ranges = marker && !marker.closer ? selectedWords(setup, state) : []
  if (ranges.length === 0 || (!previous && meansSomethingElse(setup, state, declined.flat(), text))) return null

  for (const step of previous?.undo ?? []) tr.maybeStep(step)
  const unmarked = tr.steps.length
  const marks = marker?.marks.flatMap((name) => markNamed(setup.roles, name)?.create() ?? []) ?? []
  for (const mark of marks) for (const { from, to } of ranges) tr.addMark(from, to, mark)
  if (!marks.every(({ type }) => ranges.some(({ from, to }) => tr.doc.rangeHasMark(from, to, type)))) return null
  const undo = tr.steps.map((step, index) => step.invert(tr.docs[index] ?? tr.doc)).slice(unmarked)
  return { tr, wrapped: { marker: typed, undo: undo.reverse() } }
}
