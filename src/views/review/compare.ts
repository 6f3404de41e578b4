// The changes between a document and its original. They are an update's edits, in groups that can be taken back alone.

import { Fragment, type Node } from "prosemirror-model"
import { Selection } from "prosemirror-state"
import { Transform } from "prosemirror-transform"
import { EXACT } from "../../compare/equivalence.ts"
import { obtain } from "../../memo.ts"
import { editsBetween } from "../../update/blocks.ts"
import { applyEdits, type Edit } from "../../update/edits.ts"
import { IDENTITY, type UpdateEquivalence } from "../../update/equivalence.ts"
import type { Reversal } from "./change.ts"
import { roleAt, withColumns } from "./columns.ts"
import { withKeptText } from "./kept.ts"
import { changesInText } from "./phrases.ts"

/** Every difference counts, so that a rejection gives back the very document. */
const EVERYTHING: UpdateEquivalence = { ...IDENTITY, ...EXACT }

function exactEdits(doc: Node, original: Node): [Edit[], Transform] {
  const attempt = (edits: Edit[]): [Edit[], Transform] => {
    const tr = new Transform(doc)
    applyEdits(tr, edits)
    return [edits, tr]
  }
  const small = attempt(editsBetween(EVERYTHING, doc, original, "words of one block"))
  return small[1].doc.eq(original) ? small : attempt(editsBetween(EVERYTHING, doc, original, "whole blocks"))
}

/** Notes where the text of new blocks is. Typing in a new table counts as inside it. */
function withText(doc: Node, edit: Edit): Reversal {
  const { from, to } = edit
  const [first, last] = [Selection.findFrom(doc.resolve(from), 1), Selection.findFrom(doc.resolve(to), -1)]
  const isPlain = (end: Selection | null): boolean =>
    Boolean(end?.empty && from < end.from && end.from < to && !tableAround(doc, end.from, from))
  if (!first || !last || !isPlain(first) || !isPlain(last)) return edit
  return { ...edit, text: { from: first.from, to: last.from, margins: to - from - (last.from - first.from) } }
}

/** The start of the table that a position is in. With `floor`, only rows that start there or later count. */
function tableAround(doc: Node, pos: number, floor = -1): number | undefined {
  const $pos = doc.resolve(pos)
  for (let depth = $pos.depth; depth > 0; depth--)
    if ($pos.node(depth).type.spec.tableRole === "table" && (floor < 0 || $pos.start(depth + 2) > floor))
      return $pos.start(depth)
  return undefined
}

function asReversal(doc: Node, edit: Edit): Reversal {
  const $from = doc.resolve(edit.from)
  const node = $from.nodeAfter
  if (edit.kind === "rewrap") return { ...edit, to: $from.posAtIndex($from.index() + edit.count) }
  if (edit.kind === "replace" && !$from.parent.inlineContent) return withText(doc, edit)
  if (edit.kind !== "markup" || !node) return edit
  const range = { from: edit.from, to: edit.from + node.nodeSize }
  if (!node.isLeaf) return { ...edit, ...range }
  return { kind: "replace", ...range, content: Fragment.from(edit.type.create({ ...node.attrs, ...edit.attrs })) }
}

/** A column has an edit in each row, and rows that came with it have its cells. So all of those are one change. */
function blockChanges(doc: Node, edits: readonly Edit[]): Reversal[][] {
  const withCells = new Set(edits.flatMap(({ from }) => (roleAt(doc, from) === "row" ? tableAround(doc, from) : [])))
  const groups = new Map<unknown, Reversal[]>()
  for (const edit of edits) {
    const table = /row|table/.test(String(roleAt(doc, edit.from))) && tableAround(doc, edit.from)
    obtain(groups, table && withCells.has(table) ? table : edit, () => []).push(asReversal(doc, edit))
  }
  return [...groups.values()].map((group) => withColumns(doc, group))
}

export function changesBetween(doc: Node, original: Node): Reversal[][] {
  const [edits, { mapping }] = exactEdits(doc, original)
  const inText = new Map<number, Edit[]>()
  const others = edits.filter((edit) => {
    const $from = doc.resolve(edit.from)
    const isInText = $from.parent.inlineContent && edit.to <= $from.end() && edit.kind !== "split"
    if (isInText) obtain(inText, $from.start(), () => []).push(edit)
    return !isInText
  })
  const replacedWhole = new Set<number>()
  const phrases = [...inText].flatMap(([start, own]): Reversal[][] => {
    const [block, old] = [doc.resolve(start).parent, original.resolve(mapping.map(start, -1)).parent]
    if (block.type.validContent(old.content) && old.type.validContent(block.content))
      return changesInText(block, start, old, own)
    // Its type and its text cannot go back without each other, as when a paragraph with a link has become code.
    replacedWhole.add(start - 1)
    return [
      [
        asReversal(doc, {
          kind: "replace",
          from: start - 1,
          to: start - 1 + block.nodeSize,
          content: Fragment.from(old),
        }),
      ],
    ]
  })
  return withKeptText(doc, [
    ...blockChanges(
      doc,
      others.filter(({ kind, from }) => kind !== "markup" || !replacedWhole.has(from)),
    ),
    ...phrases,
  ])
}
