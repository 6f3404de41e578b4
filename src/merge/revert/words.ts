// Blocks as one list of words. The start of a block counts as a word, so a split or a join is an edit like any other.

import { SHORT_WORD } from "../../compare/diff.ts"
import { hasWord, isBlank, tokensOf } from "../../compare/tokens.ts"
import type { Placed } from "../../compare/tree.ts"
import { BOUNDARY } from "../../compare/words.ts"
import { isUnspaced } from "../../grammar/characters.ts"
import type { Strand } from "./strands.ts"

/** The white space before a word belongs to it. `from` and `to` are offsets in the block, and leave that space out. */
export interface Word {
  key: string
  block: Placed
  from: number
  to: number
  /** Its neighbours in the block. */
  previous?: Word
  next?: Word
  strand: WordStrand
}

export interface WordStrand extends Strand<Word> {
  /** Whether the person has changed the proposed word into another. */
  isEdited?: boolean
  /** For a start: the person has not touched the block, so it was not cut into words. */
  isWhole?: boolean
}

/** In a document, a row such as `---` is no word, so each character counts by itself. */
const MARKERS = /^[!-/:-@[-`{-~]+$/

export const isStart = (word: Word): boolean => !word.previous

/** Whether it has letters or is a node, unlike punctuation. */
export const isSpoken = ({ key }: Word): boolean => key.startsWith("\0") || hasWord(key)

export const isShort = ({ key }: Word): boolean => key.length <= SHORT_WORD && !isUnspaced(key.charAt(0))

/** A strand is in at least one document. */
export const anyOf = <Item>({ current, original, proposed }: Strand<Item>): Item =>
  (current ?? original ?? proposed) as Item

export const startOf = (block: Placed): Word => ({ key: BOUNDARY, block, from: 0, to: 0, strand: {} })

/** A block's start and its words. White space at its end is a word with no letters. */
export function wordsOf(block: Placed): Word[] {
  const { node, how } = block
  if (!node.inlineContent) return [{ ...startOf(block), key: how.keyOf(node) }]
  const words = [startOf(block)]
  let [pos, text] = [0, ""]
  function add(key: string, size: number): void {
    const previous = words.at(-1) as Word
    previous.next = { key, block, from: pos, to: pos + size, previous, strand: {} }
    words.push(previous.next)
    pos += size
  }
  function addText(): void {
    for (const token of tokensOf(text)) {
      if (isBlank(token)) pos += token.length
      else for (const key of MARKERS.test(token) ? token : [token]) add(key, key.length)
    }
    text = ""
  }
  for (const child of node.children) {
    if (child.text) text += child.text
    else {
      addText()
      add(`\0${how.keyOf(child)}`, child.nodeSize)
    }
  }
  addText()
  if ((words.at(-1) as Word).to < pos) add("", 0)
  return words
}

/** The words on one side of a word in its block, nearest first. */
export function* wordsBeside(word: Word, side: "previous" | "next"): Generator<Word> {
  for (let own = word[side]; own; own = own[side]) yield own
}

export function findBeside(word: Word, side: "previous" | "next", test: (word: Word) => unknown): Word | undefined {
  for (const own of wordsBeside(word, side)) if (test(own)) return own
  return undefined
}
