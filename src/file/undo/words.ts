// Which words a change adds and removes, wherever they stand.

import type { Node } from "prosemirror-model"
import { countEach } from "../../align/counts.ts"
import { wordsIn } from "../../compare/tokens.ts"

/** The words that one list has more often than another. */
export function beyond(words: readonly string[], others: readonly string[]): string[] {
  const counts = countEach(others)
  return [...countEach(words)].flatMap(([word, count]) =>
    Array.from({ length: count - (counts.get(word) ?? 0) }, () => word),
  )
}

/** A leaf, such as an image or a footnote's reference, counts as a word. */
const wordsOf = (own: Node | string): string[] =>
  wordsIn(typeof own === "string" ? own : own.textBetween(0, own.content.size, " ", ({ type }) => ` ${type.name} `))

export const addedWords = <Text extends Node | string>(old: Text, next: Text): string[] =>
  beyond(wordsOf(next), wordsOf(old))

export const removedWords = <Text extends Node | string>(old: Text, next: Text): string[] => addedWords(next, old)
