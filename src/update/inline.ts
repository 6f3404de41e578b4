// The edits inside one text block: words that are replaced, and marks on those that stay.

import type { Mark, Node } from "prosemirror-model"
import { Fragment } from "prosemirror-model"
import { blanksStart } from "../grammar/characters.ts"
import { underMarks } from "../host/structure.ts"
import type { Edit } from "./edits.ts"
import type { Equivalence } from "./equivalence.ts"
import { markChanges } from "./marks.ts"
import { survivors, tokensOf } from "./words.ts"

/** Edits of marks come last, so they are applied first, while no text has moved. */
export function inlineEdits(equivalence: Equivalence, old: Node, start: number, next: Node): Edit[] {
  const { size } = old.content
  // A stream mostly just adds to the end.
  if (size <= next.content.size && next.content.cut(0, size).eq(old.content)) {
    const content = next.content.cut(size)
    return content.size > 0 ? [{ kind: "replace", from: start + size, to: start + size, content }] : []
  }
  const end =
    equivalence.ignoresTrailingBlanks && !old.type.spec.code && !next.type.spec.code && blanksAtEnd(next) === 0
      ? size - blanksAtEnd(old)
      : size
  const [oldMarks, newMarks] = [marksAlong(old), marksAlong(next)]
  const edits: Edit[] = []
  const markEdits = markChanges(equivalence, start)

  function replace(from: number, to: number, newFrom: number, newTo: number): void {
    if (from >= to && newFrom >= newTo) return
    const content = next.content.cut(newFrom, newTo)
    // A mark with no Markdown, such as a comment, also covers text that is replaced inside it.
    const [first = [], last = []] =
      from < to ? [oldMarks[from], oldMarks[to - 1]] : [oldMarks[from - 1], oldMarks[from]]
    const kept = first.filter(
      (mark) => equivalence.markKey(mark) === null && mark.isInSet(last) && next.type.allowsMarkType(mark.type),
    )
    const marked = content.content.map((node) => underMarks(node, kept))
    edits.push({ kind: "replace", from: start + from, to: start + to, content: Fragment.fromArray(marked) })
  }

  /** A word that only grows or shrinks keeps its other letters, and a caret among them. */
  function change(from: number, to: number, newFrom: number, newTo: number): void {
    const shared = Math.min(to - from, newTo - newFrom)
    const agree = (at: number, newAt: number): boolean =>
      old.content.cut(at, at + shared).eq(next.content.cut(newAt, newAt + shared))
    if (shared > 0 && agree(from, newFrom)) replace(from + shared, to, newFrom + shared, newTo)
    else if (shared > 0 && agree(to - shared, newTo - shared)) replace(from, to - shared, newFrom, newTo - shared)
    else replace(from, to, newFrom, newTo)
  }

  let [taken, newTaken] = [0, 0]
  for (const [token, partner] of survivors(tokensOf(equivalence, old.cut(0, end)), tokensOf(equivalence, next))) {
    // A node with no text has no token, and stays where nothing else changes.
    const isUnchanged =
      newTaken === partner.from && tokensOf(equivalence, old.cut(Math.min(taken, token.from), token.from)).length === 0
    if (!isUnchanged) change(taken, token.from, newTaken, partner.from)
    for (let at = token.from; at < token.to; at = token.isText ? at + 1 : token.to) {
      const to = token.isText ? at + 1 : token.to
      markEdits.note(at, to, oldMarks[at] ?? [], newMarks[partner.from + at - token.from] ?? [])
    }
    taken = token.to
    newTaken = partner.to
  }
  if (newTaken < next.content.size || tokensOf(equivalence, old.cut(taken, end)).length > 0)
    change(taken, end, newTaken, next.content.size)
  return [...edits, ...markEdits.all()]
}

/** The marks at each offset of a text block's content. */
const marksAlong = ({ children }: Node): (readonly Mark[])[] =>
  children.flatMap(({ nodeSize, marks }) => new Array(nodeSize).fill(marks))

function blanksAtEnd({ lastChild }: Node): number {
  const text = lastChild?.text ?? ""
  return text.length - blanksStart(text, text.length)
}
