// A real commit is proposed. The person types words anywhere, with undo and redo, and then all changes are rejected.

import fc from "fast-check"
import { closeHistory, history, redo, undo } from "prosemirror-history"
import { EditorState, type Transaction } from "prosemirror-state"
import type { Markdown } from "../dist/index.js"
import { changesIn, originalOf, propose, rejectAll, rejectChange, review } from "../dist/views/index.js"

export const REVIEWS_PER_COMMIT = 6

const wordsOf = ({ doc }: Pick<EditorState, "doc">): string[] =>
  doc.textBetween(0, doc.content.size, " ", " ").match(/[\p{L}\p{N}]+/gu) ?? []

/** The end of each word, and those of them that are in or at a change. */
function placesIn(state: EditorState): number[][] {
  const [all, changes]: [number[], ReturnType<typeof changesIn>] = [[], changesIn(state)]
  state.doc.descendants(({ text = "", isBlock }, pos) => {
    for (const { index } of text.matchAll(/\p{L} /gu)) all.push(pos + index + 1)
    // A wikilink or a formula is one word, which typing in it makes the person's.
    return isBlock
  })
  return [all, all.filter((pos) => changes.some(({ from, to }) => from <= pos && pos <= to))]
}

/** What is wrong with each review. The first has no typing, and has to give the original's bytes. */
export function reviewFaults({ open }: Markdown, before: string, after: string): (string | undefined)[] {
  const numbers = fc.noBias(fc.array(fc.nat(1e6), { minLength: 5, maxLength: 5 }))
  return fc.sample(numbers, { seed: before.length, numRuns: REVIEWS_PER_COMMIT }).map((choices, run) => {
    const file = open(before)
    let state = EditorState.create({ doc: file.doc, plugins: [history(), review()] })
    function dispatch(tr: Transaction): void {
      state = state.apply(tr)
    }
    dispatch(propose(file.receive(state.tr, after, { base: before })).setMeta("addToHistory", false))
    for (const [index, choice] of (run === 0 ? [] : choices).entries()) {
      const places = placesIn(state)[index % 2] ?? []
      const pos = places[choice % places.length]
      if (pos) dispatch(closeHistory(state.tr).insertText(` Quince${index}`, pos))
      if (choice % 5 === 0 && undo(state, dispatch) && choice % 2) redo(state, dispatch)
    }
    const typed = wordsOf(state).filter((word) => word.startsWith("Quince"))
    const [first] = changesIn(state)
    if (first && run % 2) rejectChange(first)(state, dispatch)
    // A commit that only respells the file has no change to reject.
    const doc = rejectAll(state, dispatch) || first ? state.doc : originalOf(state)
    const words = wordsOf({ doc })
    const [own, others] = [true, false].map((isOwn) => words.filter((word) => typed.includes(word) === isOwn))
    if (String(own?.sort()) !== String(typed.sort())) return "the person's words differ"
    if (String(others) !== String(wordsOf(file))) return "the original's words differ"
    return run === 0 && first && file.save(doc) !== before ? "the bytes differ" : undefined
  })
}
