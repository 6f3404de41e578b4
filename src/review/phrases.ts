// The changes in one text block, as a reader would count them. An update finds the fewest characters, which are too many decisions:
//
//   an update   [We→They] meet [on→at] the [old→north] gate[→s].     four edits
//   a reader    [We→They] meet [on→at] the [old gate→north gates].   one change

import type { Node } from "prosemirror-model"
import { hasWord } from "../compare/tokens.ts"
import { isUnspaced, isWord } from "../grammar/characters.ts"
import { positionText } from "../host/position-text.ts"
import type { Range } from "../host/steps.ts"
import type { Edit } from "../update/edits.ts"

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

const hullOf = (phrases: readonly Phrase[]): Phrase => joined(phrases[0] as Phrase, phrases.at(-1) as Phrase)

/** Neighbours in one sentence are one group if `areOne` says so, given the text between them. */
function grouped(
  phrases: readonly Phrase[],
  text: string,
  areOne: (gap: string, first: Phrase, second: Phrase) => boolean,
): Phrase[][] {
  const groups: Phrase[][] = []
  function follows(above: Phrase[] | undefined, group: Phrase[]): boolean {
    const [first, second] = [above && hullOf(above), hullOf(group)]
    const gap = first ? text.slice(first.to, Math.max(first.to, second.from)) : ""
    return first !== undefined && !SENTENCE_END.test(gap) && areOne(gap, first, second)
  }
  for (const phrase of phrases) {
    let group = [phrase]
    while (follows(groups.at(-1), group)) group = [...(groups.pop() as Phrase[]), ...group]
    groups.push(group)
  }
  return groups
}

/** Phrases with less text between them than either has are one change, and so is a rewritten sentence. */
function changesOf(phrases: readonly Phrase[], text: string): Phrase[][] {
  return grouped(phrases, text, () => true).flatMap((sentence) => {
    const groups = grouped(sentence, text, (gap, first, second) => gap.length < Math.min(sizeOf(first), sizeOf(second)))
    const changed = groups.reduce((sum, group) => sum + sizeOf(hullOf(group)), 0)
    return groups.length > 2 && changed >= REWRITTEN * sizeOf(hullOf(sentence)) ? [sentence] : groups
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

/** The edits of marks, less where a phrase has all of the original, in groups that overlap. A new address is one group. */
function markGroups(edits: readonly Edit[], phrases: readonly Range[]): Edit[][] {
  const groups: Edit[][] = []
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
export function changesInText(block: Node, start: number, original: Node, edits: readonly Edit[]): Edit[][] {
  const [text, old] = [positionText(block), positionText(original)]
  let shift = 0
  const smallest = edits.flatMap((edit): Phrase[] => {
    if (edit.kind !== "replace") return []
    const [from, to] = [edit.from - start, edit.to - start]
    const oldFrom = from + shift
    shift += edit.content.size - (to - from)
    return [{ from, to, oldFrom, oldTo: to + shift }]
  })
  function reversalOf(phrase: Phrase): Edit {
    const { from, to, oldFrom, oldTo } = withoutCommonSpaces(phrase, block, original)
    return { kind: "replace", from: start + from, to: start + to, content: original.content.cut(oldFrom, oldTo) }
  }
  // A word that stays may be the person's, so no phrase takes one in.
  const phrases = grouped(asWholeWords(smallest, text, old), text, (gap) => !hasWord(gap)).map(hullOf)
  return [
    ...changesOf(phrases, text).map((change) => change.map(reversalOf)),
    ...markGroups(
      edits.filter(({ kind }) => kind !== "replace"),
      phrases.map(({ from, to }) => ({ from: start + from, to: start + to })),
    ),
  ]
}
