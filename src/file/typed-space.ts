// A space that the person has just typed does not show in Markdown, so a merge may use it up or drop it.

import type { ResolvedPos } from "prosemirror-model"
import { type Selection, TextSelection, type Transaction } from "prosemirror-state"
import { positionText } from "../host/position-text.ts"

/** The word before a position, the spaces after that word, and whether the position is at the start of the next word. */
function surroundingsOf({ parent, parentOffset }: ResolvedPos): { word: string; spaces: string; touchesWord: boolean } {
  const text = parent.inlineContent && !parent.type.spec.code ? positionText(parent) : ""
  const before = text.slice(0, parentOffset)
  const words = before.trimEnd()
  const word = words.slice(words.lastIndexOf(" ") + 1)
  return { word, spaces: before.slice(words.length), touchesWord: /\S/.test(text.charAt(parentOffset)) }
}

/** If the caret had room for a new word, it still has. Otherwise the next keys would run into a neighbour. */
export function keepTypedSpace(tr: Transaction, old: Selection): void {
  const { $head, empty } = tr.selection
  const [before, after] = [surroundingsOf(old.$head), surroundingsOf($head)]
  if (!old.empty || !empty || !before.word || !before.spaces || before.touchesWord || after.word !== before.word) return
  const { storedMarks } = tr
  const missing = (after.spaces ? "" : " ") + (after.touchesWord ? " " : "")
  if (!missing) return
  tr.insertText(missing)
  tr.setSelection(TextSelection.create(tr.doc, $head.pos + Number(!after.spaces))).setStoredMarks(storedMarks)
}
