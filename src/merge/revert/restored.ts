// Which of the words that a proposal has removed come back, and beside which of its words.

import { countEach } from "../../align/counts.ts"
import { textOf } from "../../compare/likeness.ts"
import { wordsIn } from "../../compare/tokens.ts"
import { keysOf } from "../../compare/words.ts"
import { obtain } from "../../memo.ts"
import { gapsIn } from "./links.ts"
import type { Stage, Stages } from "./strands.ts"
import { anyOf, isShort, isSpoken, isStart, type Word, type WordStrand, wordsBeside } from "./words.ts"

/** The removed words that go along with a proposed word: those that it has replaced, and those that followed it. */
export type Escort = Record<"replaced" | "following", WordStrand[]>

export interface Restored {
  escorts: Map<WordStrand, Escort>
  /** The blocks of which the proposal has left nothing, each as its start and its words. */
  blocks: Word[][]
  /** The original's words that the current document lacks, and the result has. */
  returning: Set<WordStrand>
}

type IsUnique = (key: string, ...stages: Stage[]) => boolean

const SENTENCE_END = /\p{Sentence_Terminal}/u

/** For a word of the original, the proposal has removed it. For a current one, the person has written it. */
const isUnproposed = ({ strand }: Word): boolean => !strand.proposed
const isAdded = ({ strand }: Word): boolean => !strand.original
const blockFrom = (start: Word): Word[] => [start, ...wordsBeside(start, "next")]

/** Rows of neighbours in one block. */
function runsIn(words: readonly Word[]): Word[][] {
  const runs: Word[][] = []
  for (const word of words) {
    const run = runs.at(-1)
    if (run && run.at(-1) === word.previous) run.push(word)
    else runs.push([word])
  }
  return runs
}

/** Gives each run of removed words to a proposed word. One for one, an edited word takes the original's place. */
function escort({ escorts, returning }: Restored, run: Word[]): void {
  const [before, after] = [run[0]?.previous, run.at(-1)?.next].map((word) => word?.strand.proposed)
  const added: Word[] = []
  for (let word = before?.next; word && isAdded(word); word = word.next) added.push(word)
  // The run starts a block that the proposal has joined to another.
  const owner = (added[0] ?? before ?? after) as Word
  const isOneForOne = added.length === run.length
  for (const [index, { strand }] of run.entries()) {
    const own = isOneForOne ? (added[index] as Word) : owner
    const list = obtain(escorts, own.strand, () => ({ replaced: [], following: [] }))
    list[own === before ? "following" : "replaced"].push(strand)
    if (!(isOneForOne && own.strand.isEdited && !own.strand.current)) returning.add(strand)
  }
}

/** Gives whether each of some documents has a word exactly once. It is then one word, wherever it stands. */
function uniqueFinder(words: Stages<Word[]>): IsUnique {
  const counts = new Map<Stage, Map<string, number>>()
  const count = (stage: Stage): Map<string, number> =>
    countEach(words[stage].filter(isStart).flatMap(({ block }) => wordsIn(textOf(block.node))))
  return (key, ...stages) => stages.every((stage) => obtain(counts, stage, count).get(key) === 1)
}

/**
 * A change goes with the block that the person has deleted. That has to be sure: none of its telling words is among the `typed`
 * ones, and it still had as many of the original's words as it lacked.
 */
function dropDeleted({ escorts, returning }: Restored, proposed: Word[], typed: Set<string>, isUnique: IsUnique): void {
  for (const block of proposed.filter(isStart).map(blockFrom)) {
    const spoken = block.filter(isSpoken)
    const telling = spoken.every(isShort) ? spoken : spoken.filter((word) => !isShort(word))
    if (block.some(({ strand }) => strand.current) || telling.some(({ key }) => typed.has(key))) continue
    const removed = block.flatMap(({ strand }) => Object.values(escorts.get(strand) ?? {}).flat() as WordStrand[])
    if (spoken.filter((word) => !isAdded(word)).length < removed.map(anyOf).filter(isSpoken).length) continue
    // The proposal may only have moved a word out of that block.
    for (const strand of removed) if (!isUnique(anyOf(strand).key, "original", "current")) returning.delete(strand)
  }
}

/** A rewritten sentence shares some words with the original. If the person deletes it, the original comes back whole. */
function fillSentences(returning: Set<WordStrand>, words: readonly Word[]): void {
  let between: WordStrand[] | undefined
  for (const word of words) {
    const { strand } = word
    const isEnd = SENTENCE_END.test(word.key)
    if (returning.has(strand) || (isEnd && !strand.current && between?.length === 0)) {
      returning.add(strand)
      for (const own of between ?? []) returning.add(own)
      between = []
    } else between?.push(strand)
    if (strand.current || isStart(word) || isEnd) between = undefined
  }
}

/** Words that the person has put back at their place do not come twice. */
function dropRetyped(returning: Set<WordStrand>, { original, current }: Stages<Word[]>): void {
  const isCommon = ({ strand }: Word): unknown => strand.original && strand.current
  const typed = gapsIn(current, isCommon)
  const joined = (words: readonly Word[]): string =>
    ` ${keysOf(words)
      .map((key) => `<${key}> `)
      .join("")}`
  for (const [anchor, gone] of gapsIn(original, isCommon)) {
    let text = joined(typed.get(anchor)?.filter(isUnproposed) ?? [])
    for (const run of runsIn(gone.filter(({ strand }) => returning.has(strand)))) {
      // A longer text may have `the` by chance.
      if (run.every(isShort) ? text !== joined(run) : !text.includes(joined(run))) continue
      text = text.replace(joined(run), " ")
      for (const { strand } of run) returning.delete(strand)
    }
  }
}

/** A table that the person has edited counts with all its words. */
function wordsTypedIn(current: readonly Word[]): Set<string> {
  const keys = current.flatMap((word) => {
    const [{ node }, { proposed }] = [word.block, word.strand]
    if (node.inlineContent) return proposed ? [] : word.key
    return proposed?.block.node.eq(node) ? [] : wordsIn(textOf(node))
  })
  return new Set(keys)
}

export function restoredIn(words: Stages<Word[]>): Restored {
  const restored: Restored = { escorts: new Map(), blocks: [], returning: new Set() }
  const { blocks, returning } = restored
  for (const block of words.original.filter(isStart).map(blockFrom)) {
    if (block.every(isUnproposed)) blocks.push(block)
    else for (const run of runsIn(block.filter(isUnproposed))) escort(restored, run)
  }
  for (const { strand } of blocks.flat()) returning.add(strand)
  const isUnique = uniqueFinder(words)
  const typed = wordsTypedIn(words.current)
  dropDeleted(restored, words.proposed, typed, isUnique)
  fillSentences(returning, words.original)
  dropRetyped(returning, words)
  // A word that both have moved counts as the person's, and stays where they have put it.
  for (const strand of returning) {
    const { key } = anyOf(strand)
    if (typed.has(key) && !isShort(anyOf(strand)) && isUnique(key, "original", "proposed", "current"))
      returning.delete(strand)
  }
  return restored
}
