// The edits inside one text block: words that are replaced, and marks on those that stay.

import { Fragment, type Mark, type Node } from "prosemirror-model"
import type { Budget } from "../compare/budget.ts"
import type { Differ } from "../compare/diff.ts"
import { sharedEnds } from "../compare/tokens.ts"
import { Placed } from "../compare/tree.ts"
import { commonWords, type Word, wordsOf } from "../compare/words.ts"
import { blanksEnd, blanksStart } from "../grammar/characters.ts"
import { positionText } from "../host/position-text.ts"
import { underMarks } from "../host/structure.ts"
import type { Edit } from "./edits.ts"
import type { UpdateEquivalence } from "./equivalence.ts"
import { markChanges } from "./marks.ts"

/** What all edits between two documents are planned with. */
export interface Planning {
  equivalence: UpdateEquivalence
  budget: Budget
  differ?: Differ | undefined
}

/** `start` is where the old content starts. Edits of marks come last, so they are applied first, while no text has moved. */
export function inlineEdits({ equivalence, budget, differ }: Planning, old: Node, start: number, next: Node): Edit[] {
  const { size } = old.content
  // A stream mostly just adds to the end.
  if (size <= next.content.size && next.content.cut(0, size).eq(old.content)) {
    const content = next.content.cut(size)
    return content.size > 0 ? [{ kind: "replace", from: start + size, to: start + size, content }] : []
  }
  const wordsIn = (block: Node): Word[] => wordsOf([new Placed(equivalence, block)])
  const [oldMarks, newMarks] = [marksAlong(old), marksAlong(next)]
  const edits: Edit[] = []
  const markEdits = markChanges(equivalence, start)

  function replace(from: number, to: number, newFrom: number, newTo: number): void {
    const content = next.content.cut(newFrom, newTo)
    // A mark with no Markdown, such as a comment, also covers text that is replaced inside it.
    const [first = [], last = []] =
      from < to ? [oldMarks[from], oldMarks[to - 1]] : [oldMarks[from - 1], oldMarks[from]]
    const kept = first.filter(
      (mark) => equivalence.markKey(mark) === null && mark.isInSet(last) && next.type.allowsMarkType(mark.type),
    )
    const marked = content.content.map((node) => underMarks(node, kept))
    if (from < to || newFrom < newTo)
      edits.push({ kind: "replace", from: start + from, to: start + to, content: Fragment.fromArray(marked) })
  }

  /** A word that only grows or shrinks keeps its other letters, and a caret among them. */
  function change(from: number, to: number, newFrom: number, newTo: number): void {
    // A node with no text has no word, and stays where nothing else changes.
    if (newFrom === newTo && (from >= to || wordsIn(old.cut(from, to)).length === 0)) return
    const [own, other] = [old.content.cut(from, to), next.content.cut(newFrom, newTo)]
    const [head, tail] = sharedEnds(positionText(old, from, to), positionText(next, newFrom, newTo))
    const agree = own.cut(0, head).eq(other.cut(0, head)) && own.cut(own.size - tail).eq(other.cut(other.size - tail))
    if (agree && canCut(own, head, tail)) replace(from + head, to - tail, newFrom + head, newTo - tail)
    else replace(from, to, newFrom, newTo)
  }

  const keepsBlanks = equivalence.ignoresOuterBlanks && !old.type.spec.code && !next.type.spec.code
  const end = size - (keepsBlanks && blanksAtEnd(next) === 0 ? blanksAtEnd(old) : 0)
  let [taken, newTaken] = [keepsBlanks && blanksAtStart(next) === 0 ? blanksAtStart(old.cut(0, end)) : 0, 0]
  const olds = wordsIn(old.cut(0, end)).filter(({ from }) => from >= taken)
  for (const [word, partner] of commonWords(budget, olds, wordsIn(next), differ)) {
    change(Math.min(taken, word.from), word.from, newTaken, partner.from)
    for (let at = word.from; at < word.to; at = word.isText ? at + 1 : word.to) {
      const to = word.isText ? at + 1 : word.to
      markEdits.note(at, to, oldMarks[at] ?? [], newMarks[partner.from + at - word.from] ?? [])
    }
    taken = word.to
    newTaken = partner.to
  }
  change(taken, end, newTaken, next.content.size)
  return [...edits, ...markEdits.all()]
}

/** Whether both ends are outside of inline nodes that have content. */
const canCut = (content: Fragment, head: number, tail: number): boolean =>
  content.cut(0, head).size === head && content.cut(content.size - tail).size === tail

/** The marks at each offset of a text block's content. */
function marksAlong(block: Node): (readonly Mark[])[] {
  const all = new Array<readonly Mark[]>(block.content.size)
  block.forEach(({ marks, nodeSize }, offset) => void all.fill(marks, offset, offset + nodeSize))
  return all
}

const blanksAtStart = ({ firstChild }: Node): number => blanksEnd(firstChild?.text ?? "", 0)

function blanksAtEnd({ lastChild }: Node): number {
  const text = lastChild?.text ?? ""
  return text.length - blanksStart(text, text.length)
}
