// Which words a change adds and removes, wherever they stand.

import type { Node } from "prosemirror-model"
import { less } from "../../align/counts.ts"
import { wordsIn } from "../../compare/tokens.ts"

/** A leaf, such as an image or a footnote's reference, counts as a word. */
const wordsOf = (own: Node | string): string[] =>
  wordsIn(typeof own === "string" ? own : own.textBetween(0, own.content.size, " ", ({ type }) => ` ${type.name} `))

export const addedWords = <Text extends Node | string>(old: Text, next: Text): string[] =>
  less(wordsOf(next), wordsOf(old))

export const removedWords = <Text extends Node | string>(old: Text, next: Text): string[] => addedWords(next, old)
