// The changes in one text block, as a reader would count them. An update finds the fewest characters, which is confetti:
//
//   an update   [We→They] meet [on→at] the [old→north] gate[→s].
//   a reader    [We meet on the old gate→They meet at the north gates].

import type { Mark, Node } from "prosemirror-model"
import { isUnspaced, isWord } from "../../grammar/characters.ts"
import { positionText } from "../../host/position-text.ts"
import { commonMarks } from "../../host/structure.ts"
import type { Edit } from "../../update/edits.ts"
import type { Range, Reversal } from "./change.ts"

/** Offsets in the block as it is, and in the original. */
interface Phrase extends Range {
  oldFrom: number
  oldTo: number
}

/** A sentence in which this share is new has been rewritten. */
const REWRITTEN = 0.5
const SENTENCE_END = /\p{Sentence_Terminal}\s|\n|[。！？]/u

const sizeOf = ({ from, to, oldFrom, oldTo }: Phrase): number => Math.max(to - from, oldTo - oldFrom)
const joined = (first: Phrase, last: Phrase): Phrase => ({ ...first, to: last.to, oldTo: last.oldTo })
const isInWord = (text: string, at: number): boolean =>
  [text.charAt(at - 1), text.charAt(at)].every((char) => isWord(char) && !isUnspaced(char))

function asWholeWords(phrases: readonly Phrase[], text: string, old: string): Phrase[] {
  return phrases.map((phrase, index) => {
    let { from, to, oldFrom, oldTo } = phrase
    const [floor, ceiling] = [phrases[index - 1]?.to ?? 0, phrases[index + 1]?.from ?? text.length]
    for (; from > floor && (isInWord(text, from) || isInWord(old, oldFrom)); from--) oldFrom--
    for (; to < ceiling && (isInWord(text, to) || isInWord(old, oldTo)); to++) oldTo++
    return { from, to, oldFrom, oldTo }
  })
}

/** Two are one if no word parts them, or less than either has. */
function withShortGapsClosed(phrases: readonly Phrase[], text: string): Phrase[] {
  const found: Phrase[] = []
  function areOne(first: Phrase, second: Phrase): boolean {
    const gap = text.slice(first.to, Math.max(first.to, second.from))
    return (
      !SENTENCE_END.test(gap) && (!/[\p{L}\p{N}]/u.test(gap) || gap.length < Math.min(sizeOf(first), sizeOf(second)))
    )
  }
  for (let phrase of phrases) {
    for (let last = found.at(-1); last && areOne(last, phrase); last = found.at(-1))
      phrase = joined(found.pop() as Phrase, phrase)
    found.push(phrase)
  }
  return found
}

function withSentencesJoined(phrases: readonly Phrase[], text: string): Phrase[] {
  const sentences: Phrase[][] = []
  for (const [index, phrase] of phrases.entries()) {
    const previous = phrases[index - 1]
    if (previous && !SENTENCE_END.test(text.slice(previous.to, phrase.from))) sentences.at(-1)?.push(phrase)
    else sentences.push([phrase])
  }
  return sentences.flatMap((own) => {
    const whole = joined(own[0] as Phrase, own.at(-1) as Phrase)
    const changed = own.reduce((sum, phrase) => sum + sizeOf(phrase), 0)
    return own.length > 2 && changed >= REWRITTEN * sizeOf(whole) ? [whole] : own
  })
}

/** A space that both have at an edge is not part of the phrase. */
function withoutCommonSpaces(phrase: Phrase, block: Node, original: Node): Phrase {
  let { from, to, oldFrom, oldTo } = phrase
  function isCommon(at: number, oldAt: number): boolean {
    const char = from < to && oldFrom < oldTo && block.content.cut(at, at + 1)
    return char && char.firstChild?.text === " " && char.eq(original.content.cut(oldAt, oldAt + 1))
  }
  for (; isCommon(from, oldFrom); from++) oldFrom++
  for (; isCommon(to - 1, oldTo - 1); to--) oldTo--
  return { from, to, oldFrom, oldTo }
}

/** The marks that all of some inline content has. */
export const marksAcross = (parent: Node, from: number, to: number): readonly Mark[] =>
  commonMarks(parent.slice(from, to).content.content.map(({ marks }) => marks))

/** The edits of marks, less where a phrase has all of the original, in groups that overlap. A new address is one group. */
function markGroups(edits: readonly Edit[], phrases: readonly Range[]): Reversal[][] {
  const groups: Reversal[][] = []
  let end = -1
  for (const edit of [...edits].sort((a, b) => a.from - b.from)) {
    const cuts = phrases.filter(({ from, to }) => from < edit.to && edit.from < to)
    const parts = [...cuts, { from: edit.to }].map(({ from }, index) => ({
      ...edit,
      from: cuts[index - 1]?.to ?? edit.from,
      to: from,
    }))
    if (edit.from >= end) groups.push([])
    groups.at(-1)?.push(...parts.filter(({ from, to }) => from < to))
    end = Math.max(end, edit.to)
  }
  return groups.filter((group) => group.length > 0)
}

/** `edits` turn the block, whose content starts at `start`, into the original. */
export function changesInText(block: Node, start: number, original: Node, edits: readonly Edit[]): Reversal[][] {
  const [text, old] = [positionText(block), positionText(original)]
  let shift = 0
  const smallest = edits.flatMap((edit): Phrase[] => {
    if (edit.kind !== "replace") return []
    const [from, to] = [edit.from - start, edit.to - start]
    const oldFrom = from + shift
    shift += edit.content.size - (to - from)
    return [{ from, to, oldFrom, oldTo: to + shift }]
  })
  function reversalOf(phrase: Phrase): Reversal {
    const { from, to, oldFrom, oldTo } = withoutCommonSpaces(phrase, block, original)
    const range = { from: start + from, to: start + to }
    const added = oldFrom === oldTo ? text.slice(from, to) : ""
    const [before, margins] = [added.length - added.trimStart().length, added.length - added.trim().length]
    const words = { from: range.from + before, to: range.to - (margins - before), margins }
    return {
      kind: "replace",
      ...range,
      content: original.content.cut(oldFrom, oldTo),
      marks: marksAcross(block, from, to),
      text: margins > 0 && added.trim() ? words : undefined,
    }
  }
  const phrases = withSentencesJoined(withShortGapsClosed(asWholeWords(smallest, text, old), text), text)
  return [
    ...phrases.map((phrase) => [reversalOf(phrase)]),
    ...markGroups(
      edits.filter(({ kind }) => kind !== "replace"),
      phrases.map(({ from, to }) => ({ from: start + from, to: start + to })),
    ),
  ]
}
