// Which word of the proposed document is which word of the original, and of the current one.

import type { Difference } from "../../align/differences.ts"
import type { Comparison } from "../../compare/compare.ts"
import { commonIndexes, wordDifferences } from "../../compare/diff.ts"
import { leavesOf, type Match, type Placed } from "../../compare/tree.ts"
import { keysOf } from "../../compare/words.ts"
import { obtain } from "../../memo.ts"
import { mapStages, type Stages } from "./strands.ts"
import { isShort, isSpoken, isStart, startOf, type Word, wordsOf } from "./words.ts"

export type Side = "original" | "current"

/** Each compares the proposed document with another, and both have one tree for it. */
export type Comparisons = Record<Side, Comparison>

/** This many words in a row are the same ones, wherever they stand. Fewer may have been typed anew. */
export const MOVED_PHRASE = 3

const isFree = ({ strand }: Word, side: Side): boolean => !(strand.proposed && strand[side])
const sizeOf = (words: readonly Word[]): number => keysOf(words).join("").length

function link(proposed: Word, word: Word, side: Side, isMoved: boolean): void {
  word.strand = Object.assign(proposed.strand, { [side]: word })
  if (side === "current") word.strand.isMoved = isMoved
}

/** Whether one word may be the other with some letters changed, as `elms` is to `elm`. Any number is an edit of another. */
function isRespelling(old: string, next: string): boolean {
  const half = Math.ceil(old.length / 2)
  if (/^\d/.test(old) && /^\d/.test(next)) return true
  return old.slice(0, half) === next.slice(0, half) || old.slice(-half) === next.slice(-half)
}

function noteEdited(olds: readonly Word[], news: readonly Word[]): void {
  const written = news.filter(isSpoken)
  for (const { key, strand } of olds.filter(isSpoken))
    strand.isEdited = written.some((word) => isRespelling(key, word.key))
}

/** A text that the person has typed over another may share `the` or its full stop with it. Those are theirs too. */
function withoutChance(found: readonly Difference[], olds: readonly Word[], news: readonly Word[]): Difference[] {
  const isReplacement = ({ from, to, start, end }: Difference): boolean => from < to && start < end
  const joined: Difference[] = []
  for (const one of found) {
    const last = joined.at(-1)
    const gap = olds.slice(last?.to, one.from)
    const isChance =
      last &&
      gap.length < MOVED_PHRASE &&
      gap.every((word) => isShort(word) && !isStart(word)) &&
      isReplacement(last) &&
      isReplacement(one)
    if (isChance) Object.assign(last, { to: one.to, end: one.end })
    else joined.push({ ...one })
  }
  const last = joined.at(-1)
  const [end, more] = olds.slice(last?.to)
  const isRewritten = last && isReplacement(last) && olds.slice(last.from, last.to).filter(isSpoken).length > 1
  if (isRewritten && end && !more && !isSpoken(end)) Object.assign(last, { to: olds.length, end: news.length })
  return joined
}

/** Whether two texts share only short words, and those are less than half of either. */
function areStrangers(olds: readonly Word[], news: readonly Word[], common: readonly Word[]): boolean {
  const [before = 0, after = 0, shared = 0] = [olds, news, common].map((words) => words.filter(isSpoken).length)
  return common.every(isShort) && shared < Math.min(before, after) / 2 && Math.min(before, after) > 2
}

function linkCommon({ budget }: Comparison, olds: Word[], news: Word[], side: Side, isMoved: boolean): void {
  const found = wordDifferences(budget, keysOf(olds), keysOf(news))
  const isPersons = side === "current"
  if (isPersons) for (const { from, to, start, end } of found) noteEdited(olds.slice(from, to), news.slice(start, end))
  const pairs = commonIndexes(isPersons ? withoutChance(found, olds, news) : found, olds.length)
  const common = pairs.map(([old]) => olds[old] as Word)
  if (areStrangers(olds, news, common)) return
  for (const [old, next] of pairs) link(olds[old] as Word, news[next] as Word, side, isMoved)
  linkCutAndPasted(found, olds, news, side)
}

/** What is only deleted at one place and only inserted at another has been moved, or the words around it have. */
function linkCutAndPasted(found: readonly Difference[], olds: Word[], news: Word[], side: Side): void {
  const textOf = (words: Word[]): string => keysOf(words).join(" ")
  const cuts = found.flatMap(({ from, to, start, end }) => (start === end ? [olds.slice(from, to)] : []))
  const byText = new Map(cuts.filter((cut) => sizeOf(cut) > 3).map((cut) => [textOf(cut), cut]))
  for (const pasted of found.flatMap(({ from, to, start, end }) => (from === to ? [news.slice(start, end)] : [])))
    for (const [index, old] of byText.get(textOf(pasted))?.entries() ?? [])
      if (isFree(old, side)) link(old, pasted[index] as Word, side, true)
}

/** The words with no partner yet, by the last word before them that has one. */
export function gapsIn(words: readonly Word[], isLinked: (word: Word) => unknown): Map<unknown, Word[]> {
  const gaps = new Map<unknown, Word[]>()
  let anchor: unknown
  for (const word of words) {
    if (isStart(word) && !word.strand.isWhole && word.block.node.inlineContent) continue
    if (isLinked(word)) anchor = word.strand
    else obtain(gaps, anchor, () => []).push(word)
  }
  return gaps
}

/** Words that have only come to stand in the next block, or in the one before. */
function linkRebroken(comparison: Comparison, olds: Word[], news: Word[], side: Side): void {
  const [before, after] = [olds, news].map((words) => gapsIn(words, (word) => !isFree(word, side)))
  const isText = (word: Word): boolean => !isStart(word)
  for (const [anchor, gone] of before ?? []) {
    const partners = new Set(gone.map(({ block }) => comparison.matchOf(block)))
    const added = after?.get(anchor) ?? []
    // In one match of blocks, the words have been compared.
    if (
      partners.size > 1 ||
      added.some(({ block }) => !partners.has(comparison.matchOf(block))) ||
      partners.has(undefined)
    )
      linkCommon(comparison, gone.filter(isText), added.filter(isText), side, true)
  }
}

function linkMoved(olds: Word[], news: Word[], side: Side): void {
  function phraseAt(first: Word): string | undefined {
    const keys: string[] = []
    for (let word: Word | undefined = first; word && !isStart(word) && isFree(word, side); word = word.next) {
      if (isSpoken(word)) keys.push(word.key)
      if (keys.length === MOVED_PHRASE) return [first.key, ...keys].join(" ")
    }
    return undefined
  }
  const phrases = new Map(olds.map((word) => [phraseAt(word), word]))
  for (const first of news) {
    const phrase = phraseAt(first)
    let [old, word]: (Word | undefined)[] = [phrase ? phrases.get(phrase) : undefined, first]
    for (; old && word?.key === old.key && isFree(old, side) && isFree(word, side); old = old.next) {
      link(old, word, side, true)
      word = word.next
    }
  }
}

/** The blocks that the person has left alone, as they have their neighbours. Those need no look at their words. */
function wholeBlocks({ original, current }: Comparisons, leaves: readonly Placed[]): Set<Placed> {
  const isPair = (match: Match | undefined): boolean => !match || match.olds.length + match.news.length === 2
  const kept = leaves.map((leaf) => current.fateOf(leaf) === "kept")
  const blocksOf = (leaf: Placed): Placed[] => [
    leaf,
    ...[original, current].flatMap(({ matchOf }) => matchOf(leaf)?.news ?? []),
  ]
  const isWhole = (leaf: Placed, index: number): boolean =>
    [-1, 0, 1].every((step) => kept[index + step] ?? true) && isPair(original.matchOf(leaf))
  return new Set(leaves.filter(isWhole).flatMap(blocksOf))
}

/** The words of each document. Those that are one word have one strand. */
export function linkedWords(comparisons: Comparisons): Stages<Word[]> {
  const { original, current } = comparisons
  const trees = { original: original.next, proposed: current.old, current: current.next }
  const leaves = mapStages(trees, ({ children }) => children.flatMap(leavesOf))
  const wholes = wholeBlocks(comparisons, leaves.proposed)
  const byBlock = new Map<Placed, Word[]>()
  const words = mapStages(leaves, (blocks, stage) =>
    blocks.flatMap((block) => {
      const own = wholes.has(block) ? [startOf(block)] : wordsOf(block)
      for (const word of own) word.strand = { [stage]: word, isWhole: wholes.has(block) }
      byBlock.set(block, own)
      return own
    }),
  )
  for (const side of ["original", "current"] as const) {
    const comparison = comparisons[side]
    for (const match of new Set(leaves.proposed.flatMap((leaf) => comparison.matchOf(leaf) ?? []))) {
      const [[old, ...olds] = [], [next, ...news] = []] = [match.olds, match.news].map((blocks) =>
        blocks.flatMap((block) => byBlock.get(block) ?? []),
      )
      if (old && next) link(old, next, side, match.isMoved)
      if (olds.length > 0) linkCommon(comparison, olds, news, side, match.isMoved)
    }
    linkMoved(words.proposed, words[side], side)
    linkRebroken(comparison, words.proposed, words[side], side)
  }
  return words
}
