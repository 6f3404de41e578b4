// Taking changes back, with as much as can be kept of what the person has done since.

import type { Mark, Node } from "prosemirror-model"
import type { Transform } from "prosemirror-transform"
import { applyEdits } from "../../update/edits.ts"
import type { Kept, Pending, Range, Reversal } from "./change.ts"
import { forTable } from "./columns.ts"
import { carryOver } from "./kept.ts"
import { marksAcross } from "./phrases.ts"

/** The new text, with what was typed at its edges where that is carried over anyway. */
const withKept = (text: Range, kept: readonly Kept[]): Range => ({
  from: kept.find(({ from, to }) => from <= text.from && text.from <= to)?.from ?? text.from,
  to: kept.find(({ from, to }) => from <= text.to && text.to <= to)?.to ?? text.to,
})

/** Takes the new text out, and leaves what was typed before or after it. */
function deleteAroundTyped(tr: Transform, { from, to }: Range): void {
  const $gap = tr.delete(from, Math.max(from, to)).doc.resolve(from)
  const isSpace = (at: number): boolean => tr.doc.textBetween(at, at + 1) === " "
  if (!$gap.parent.isTextblock) return
  if ($gap.parent.content.size === 0) tr.deleteRange($gap.before(), $gap.after())
  else if (isSpace(from) && (isSpace(from - 1) || $gap.parentOffset === 0)) tr.delete(from, from + 1)
}

/** The marks that the person has given all of a new phrase. */
const addedMarks = (doc: Node, { from, to, marks }: Reversal): Mark[] =>
  marks ? marksAcross(doc, from, to).filter((mark) => !mark.isInSet(marks)) : []

function replace(tr: Transform, doc: Node, reversal: Reversal & { kind: "replace" }, allKept: readonly Kept[]): void {
  const { from, to, text, content, kept = [] } = reversal
  const own = text && withKept(text, allKept)
  const hasTyped = own && to - from - (own.to - own.from) > text.margins
  if (hasTyped) deleteAroundTyped(tr, own)
  applyEdits(tr, [hasTyped ? { ...reversal, to: from } : reversal])
  const end = Math.min(from + content.size, tr.doc.content.size)
  for (const mark of addedMarks(doc, reversal)) tr.addMark(from, end, mark)
  if (kept.length === 0 || !tr.doc.slice(from, end).content.eq(content)) return
  for (const one of [...kept].reverse()) carryOver(tr, doc, from, one)
}

/** Of the reversals at one place, an insertion is before the node, and a wrapper around it. */
const rankOf = ({ kind, from, to }: Reversal): number => (from === to ? 0 : kind === "rewrap" ? 1 : 2)

export function revert(tr: Transform, changes: readonly Pending[]): void {
  const { doc } = tr
  const all = changes.flatMap(({ reversals }) => forTable(doc, reversals))
  const kept = all.flatMap((one) => one.kept ?? [])
  for (const reversal of all.sort((a, b) => a.from - b.from || rankOf(a) - rankOf(b)).reverse()) {
    if (reversal.kind === "replace") replace(tr, doc, reversal, kept)
    else if (reversal.kind !== "rewrap") applyEdits(tr, [reversal])
    else {
      const $from = doc.resolve(reversal.from)
      const count = doc.resolve(Math.min(reversal.to, $from.end())).index($from.depth) - $from.index()
      applyEdits(tr, [{ ...reversal, count }])
    }
  }
}
