// A space that the person has just typed does not show in Markdown, so a merge may use it up or drop it.

import type { ResolvedPos } from "prosemirror-model"
import { type Selection, TextSelection, type Transaction } from "prosemirror-state"
import { positionText } from "../host/position-text.ts"

const isProse = ({ parent }: ResolvedPos): boolean => parent.inlineContent && !parent.type.spec.code

/** The word before a position, the spaces after that word, and whether the position is at the start of the next word. */
function surroundingsOf($pos: ResolvedPos): { word: string; spaces: string; touchesWord: boolean } {
  const { parent, parentOffset } = $pos
  const text = isProse($pos) ? positionText(parent) : ""
  const before = text.slice(0, parentOffset)
  const words = before.trimEnd()
  const word = words.slice(words.lastIndexOf(" ") + 1)
  return { word, spaces: before.slice(words.length), touchesWord: /\S/.test(text.charAt(parentOffset)) }
}

/** If the caret had room for a new word, it still has. Otherwise the next keys would run into a neighbour. */
export function keepTypedSpace(tr: Transaction, old: Selection): void {
  const { $head, empty } = tr.selection
  const [before, after] = [surroundingsOf(old.$head), surroundingsOf($head)]
  if (!old.empty || !empty || !before.word || !before.spaces || before.touchesWord || !isProse($head)) return
  const { storedMarks } = tr
  const lead = after.word && !after.spaces ? " " : ""
  const missing = lead + (after.touchesWord ? " " : "")
  if (!missing) return
  tr.insertText(missing)
  tr.setSelection(TextSelection.create(tr.doc, $head.pos + lead.length)).setStoredMarks(storedMarks)
}
