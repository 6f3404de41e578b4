// A three-way merge of words. Changes that are apart both apply, and so do some that touch.

import type { Difference } from "../../align/differences.ts"
import type { Budget } from "../../compare/budget.ts"
import { tokenDifferences } from "../../compare/diff.ts"
import { isBlank, tokensOf, wordsIn } from "../../compare/tokens.ts"
import { keysOf } from "../../compare/words.ts"
import {
  type Chunk,
  chunksOf,
  mapVersions,
  otherSide,
  preferringTheirs,
  type Replacement,
  SIDES,
  type Side,
  type Versions,
} from "../chunks.ts"

interface Word {
  key: string
}

const joined = (words: readonly Word[]): string => `\0${keysOf(words).join("\0")}\0`

const nonBlank = (words: readonly Word[]): Word[] => words.filter(({ key }) => !isBlank(key))

/** Neighbouring words that one side has replaced are one change, so that the other's cannot land between them. */
function phrases(
  keys: Versions<string[]>,
  own: readonly Difference[],
  isShared: (one: Difference) => boolean,
): Difference[] {
  const found: Difference[] = []
  for (const [index, next] of own.entries()) {
    const previous = own[index - 1]
    const goesOn =
      previous &&
      !isShared(previous) &&
      !isShared(next) &&
      /^[ \t]*$/.test(keys.base.slice(previous.to, next.from).join(""))
    if (goesOn) found.push({ ...(found.pop() as Difference), to: next.to, end: next.end })
    else found.push(next)
  }
  return found
}

/** A diff may put a new word before a space or after it. It goes where the other side has it too, or it would come twice. */
function meeting(words: Versions<readonly Word[]>, found: Versions<Difference[]>, side: Side): Difference[] {
  const [own, other] = [found[side], otherSide(side)]
  const addedBy = (by: Side, { start, end }: Difference): string => joined(nonBlank(words[by].slice(start, end)))
  const isShared = (one: Difference): boolean =>
    found[other].some(
      (its) => its.from <= one.from && one.to <= its.to && addedBy(other, its).includes(addedBy(side, one)),
    )
  return own.map((one, index) => {
    const { from, to, start, end } = one
    const canMove = {
      [-1]: words.base[from - 1]?.key === words[side][end - 1]?.key && own[index - 1]?.to !== from - 1,
      1: words.base[from]?.key === words[side][start]?.key && own[index + 1]?.from !== from + 1,
    }
    const moved = ([-1, 1] as const)
      .filter((step) => from === to && canMove[step])
      .map((step) => ({ from: from + step, to: to + step, start: start + step, end: end + step }))
    return [one, ...moved].find(isShared) ?? one
  })
}

export function wordChunks<Own extends Word>(budget: Budget, words: Versions<readonly Own[]>): Chunk<Own>[] {
  const keys = mapVersions(words, keysOf)
  const found = mapVersions(keys, (side) => tokenDifferences(budget, keys.base, side))
  for (const side of SIDES) found[side] = meeting(words, found, side)
  const nameOf = (side: Side, { from, to, start, end }: Difference): string =>
    [from, to, keys[side].slice(start, end)].join()
  return chunksOf(words, (side) => {
    const other = otherSide(side)
    const others = new Set(found[other].map((one) => nameOf(other, one)))
    return phrases(keys, found[side], (one) => others.has(nameOf(side, one)))
  })
}

/** It is `undefined` unless the changes are apart. */
export function mergePlainText(budget: Budget, texts: Versions<string>): string | undefined {
  const words = mapVersions(texts, (text) => tokensOf(text).map((key) => ({ key })))
  const chunks = wordChunks(budget, words)
  return chunks.some(({ changedBy }) => changedBy === "both") ? undefined : keysOf(preferringTheirs(chunks)).join("")
}

function isPartOf(insertion: Replacement<Word>, other: Replacement<Word>): boolean {
  return insertion.from === insertion.to && joined(nonBlank(other.items)).includes(joined(nonBlank(insertion.items)))
}

/** Whether one side has all of the other's change and more, as when both mend a typo and one of them types on. */
function goesFurther(base: readonly Word[], own: readonly Word[], other: readonly Word[]): boolean {
  const setOf = (words: readonly Word[]): Set<string> => new Set(keysOf(nonBlank(words)))
  const [olds, owns, others] = [setOf(base), setOf(own), setOf(other)]
  const hasSameDeletions = [...olds].every((key) => owns.has(key) === others.has(key))
  const hasNewWord = [...others].some((key) => !olds.has(key))
  return hasNewWord && hasSameDeletions && joined(nonBlank(own)).includes(joined(nonBlank(other)))
}

const textOf = ({ items }: Replacement<Word>): string => keysOf(items).join("")

/** Whether new words are on a line of their own: -1 for one before their place, 1 for one after it, and else 0. */
const lineOf = (one: Replacement<Word>): number =>
  textOf(one).startsWith("\n") ? 1 : -Number(/\n[ \t]*$/.test(textOf(one)))

/** As ` One more.` is, or a line of code. Two of these can follow each other, where two adjectives may be rivals. */
export const standsAlone = (one: Replacement<Word>): boolean =>
  lineOf(one) !== 0 || /\p{Sentence_Terminal}\s*$/u.test(textOf(one))

/** The `name` of a line such as `name: value`. */
const settingOf = (one: Replacement<Word>): string | undefined => /^\s*([\w-]+) ?[:=]/.exec(textOf(one))?.[1]

const endsSentence = (words: readonly Word[]): boolean =>
  /\p{Sentence_Terminal}$/u.test(nonBlank(words).at(-1)?.key ?? "")

/** Between two sentences, one of the new ones may still be unfinished. */
function canBothStay(before: readonly Word[], first: Replacement<Word>, second: Replacement<Word>): boolean {
  const count = [first, second].filter(standsAlone).length
  const areApart = lineOf(first) !== lineOf(second) || count >= (endsSentence(before) ? 1 : 2)
  return areApart && !(settingOf(first) && settingOf(first) === settingOf(second))
}

const hasLineEnd = (words: readonly Word[]): boolean => words.some(({ key }) => key.includes("\n") && isBlank(key))

/** A new line of code has no right indent beside a line end that the other side has replaced. */
const reindents = (one: Replacement<Word>, other: Replacement<Word>): boolean =>
  one.from < one.to && hasLineEnd(one.items) && hasLineEnd(other.items)

/** Whether new words touch the word before them, as a footnote's reference does. */
const isAttached = ({ items: [first] }: Replacement<Word>): boolean => Boolean(first && !isBlank(first.key))

/** Whether new words would run on from others with no space, as on a line that was empty. A full-width stop needs none. */
function runsOn(one: Replacement<Word>, next: Replacement<Word>): boolean {
  const [last, first] = [one.items.at(-1)?.key, next.items[0]?.key]
  if (!last || !first || !isAttached(next) || !(standsAlone(next) || /^[\p{L}\p{N}]/u.test(first))) return false
  return /(?![。！？])\p{Sentence_Terminal}$/u.test(last) || tokensOf(last + first).length === 1
}

function inOrder<Own extends Word>(first: Replacement<Own>, second: Replacement<Own>): Own[] | null {
  const order = lineOf(first) - lineOf(second) || Number(isAttached(second)) - Number(isAttached(first))
  const [one, next] = first.from === second.to && order > 0 ? [second, first] : [first, second]
  return runsOn(one, next) ? null : [...one.items, ...next.items]
}

/** Fewer words than this may be in another text by chance. */
export const MIN_WORDS = 3

/** A sentence that the person is typing, such as ` The`, is no part of a whole one of theirs. */
function isOnlyBegun(before: readonly Word[], mine: Replacement<Word>, theirs: Replacement<Word>): boolean {
  const { length } = wordsIn(textOf(mine))
  return length > 0 && length < MIN_WORDS && !standsAlone(mine) && canBothStay(before, mine, theirs)
}

/** The text of some words, less the spaces at the ends of its lines. `after` are the words that follow. */
function trimmed(words: readonly Word[], after: readonly Word[]): string {
  const text = keysOf(words).join("") + (after[0]?.key ?? "\n")
  return text.replace(/[ \t]+(\n?)/g, (spaces, lineEnd: string) => lineEnd || spaces)
}

/** The words for a chunk that both sides have changed, or `null` if they conflict. `before` and `after` are beside it. */
export function mergeTouching<Own extends Word>(
  chunk: Chunk<Own>,
  before: readonly Word[],
  after: readonly Word[],
): Own[] | null {
  const { base, mine, theirs, changes } = chunk
  const [first, second, third] = changes
  if (joined(mine) === joined(theirs)) return theirs
  // A formatter trims a line that is still being typed, as in `a = `.
  const untrimmed = SIDES.find((side) => trimmed(chunk[otherSide(side)], after) === trimmed(base, after))
  if (untrimmed) return chunk[untrimmed]
  if (first && second && base.length === 0 && isOnlyBegun(before, first, second)) return inOrder(first, second)
  if (goesFurther(base, theirs, mine)) return theirs
  if (goesFurther(base, mine, theirs)) return mine
  if (!first || !second || third || first.to > second.from) return null
  if (isPartOf(first, second)) return second.items
  if (isPartOf(second, first)) return first.items
  const areRivals = first.from === second.to && !canBothStay(before, first, second)
  const hasLineEndBetween = hasLineEnd(first.from === first.to ? base.slice(0, 1) : base.slice(-1))
  // Longer text that is gone may stand in another block now, and words that were added beside it belong there.
  const beginsSentence = (one: Replacement<Word>): boolean =>
    one === second && endsSentence(base) && endsSentence(before)
  const hasLostPhrase =
    changes.some(({ from, to }) => to - from > 2) &&
    changes.some((one) => one.from === one.to && !standsAlone(one) && !beginsSentence(one))
  const seam = [first.items.at(-1) ?? before.at(-1), second.items[0] ?? after[0]]
  const joinsLines = seam.every((word) => word && !/\s/.test(word.key))
  const hasLostPlace = hasLineEndBetween ? joinsLines : hasLostPhrase
  if (areRivals || hasLostPlace || reindents(first, second) || reindents(second, first)) return null
  return inOrder(first, second)
}
