// The blocks of the result, each as the words that it has. A word stays in the block of the word before it in the original,
// unless the person has put it elsewhere.

import type { Placed } from "../../compare/tree.ts"
import { obtain } from "../../memo.ts"
import type { Restored } from "./restored.ts"
import { type Stages, woven } from "./strands.ts"
import { anyOf, findBeside, isStart, type Word, type WordStrand } from "./words.ts"

export interface Line {
  start: WordStrand
  words: WordStrand[]
}

/**
 * The person's words, and the proposed ones that they have deleted, which move along with the word before them. What they have
 * written instead comes after the proposal's words, since those stand for the original.
 */
function withDeleted(current: readonly Word[]): WordStrand[] {
  const strands: WordStrand[] = []
  const deleted: WordStrand[] = []
  for (const word of current) {
    const { strand } = word
    if (strand.proposed || isStart(word)) strands.push(...deleted.splice(0))
    strands.push(strand)
    for (let gone = strand.proposed?.next; gone && !gone.strand.current; gone = gone.next) {
      deleted.push(Object.assign(gone.strand, { isMoved: strand.isMoved }))
      if (!gone.strand.original) strands.push(...deleted.splice(0))
    }
  }
  return [...strands, ...deleted]
}

/** Whether the person has split or joined blocks right before a word of the original. */
function isRebroken({ current, proposed }: WordStrand): boolean {
  const before = current && findBeside(current, "previous", (word) => isStart(word) || word.strand.original)
  return before !== undefined && before.strand.proposed?.block !== proposed?.block
}

/** The word whose block a word goes into, if it is known. */
function leaderOf(strand: WordStrand): Word | undefined {
  const { original, proposed, current, isMoved } = strand
  const staying = (word?: Word): Word | undefined => word && findBeside(word, "previous", (own) => !own.strand.isMoved)
  if (isStart(anyOf(strand))) {
    // The proposal has split a block here.
    const first = !original && !isMoved && proposed && findBeside(proposed, "next", (own) => own.strand.original)
    return first ? staying(first.strand.original) : undefined
  }
  if (!original || isMoved || isRebroken(strand)) return current?.previous ?? proposed?.previous
  return staying(original) ?? current?.previous
}

function sharedDepth(a: Placed | undefined, b: Placed | undefined): number {
  if (!a || !b) return -1
  if (a === b) return a.depth
  return a.depth > b.depth ? sharedDepth(a.parent, b) : sharedDepth(a, b.parent)
}

/** A removed block goes with the neighbour in its own list or quote, and else with one that the person has not moved. */
function withRemovedBlocks(
  lines: readonly Line[],
  lineOf: Map<WordStrand, Line>,
  original: readonly Word[],
  { blocks, returning }: Restored,
): Line[] {
  const beside = new Map<Line | undefined, Record<"before" | "after", Line[]>>()
  const removed = new Map(blocks.map((block) => [block[0], block]))
  let [above, waiting]: [Word | undefined, Word[][]] = [undefined, []]
  for (const below of [...original, undefined]) {
    if (below && !lineOf.has(below.strand)) {
      waiting.push(...(removed.has(below) ? [removed.get(below) as Word[]] : []))
      continue
    }
    for (const [start, ...words] of waiting as [Word, ...Word[]][]) {
      const closeness = (word: Word | undefined): number =>
        sharedDepth(word?.block, start.block) - (word?.strand.isMoved ? 0.5 : 0)
      const [side, anchor] =
        closeness(below) > closeness(above) ? (["before", below] as const) : (["after", above] as const)
      const line = { start: start.strand, words: words.map(({ strand }) => strand).filter((own) => returning.has(own)) }
      obtain(beside, anchor && lineOf.get(anchor.strand), () => ({ before: [], after: [] }))[side].push(line)
    }
    ;[above, waiting] = [below, []]
  }
  const around = (line: Line): Line[] => [...(beside.get(line)?.before ?? []), line, ...(beside.get(line)?.after ?? [])]
  return [...(beside.get(undefined)?.after ?? []), ...lines.flatMap(around)]
}

export function linesOf(words: Stages<Word[]>, restored: Restored): Line[] {
  const { escorts, returning } = restored
  const lines: Line[] = []
  const lineOf = new Map<WordStrand, Line>()
  /** The line of each start. A word may come before the start of its block, if the proposal has moved it there. */
  const opened = new Map<WordStrand, Line>()
  const ownLine = (start: WordStrand): Line => lineOf.get(start) ?? obtain(opened, start, () => ({ start, words: [] }))
  function place(strand: WordStrand, given: Line | undefined): Line {
    const word = anyOf(strand)
    const isOpening = isStart(word)
    const line = opened.get(strand) ?? given ?? ownLine((findBeside(word, "previous", isStart) ?? word).strand)
    if (line.start === strand) lines.push(line)
    const stays = returning.has(strand) || (strand.current && (strand.original || !strand.proposed))
    if (stays && !isOpening) line.words.push(strand)
    lineOf.set(strand, line)
    return line
  }

  const order = woven({
    original: words.original.map(({ strand }) => strand).filter(({ proposed }) => proposed),
    proposed: words.proposed.map(({ strand }) => strand),
    current: withDeleted(words.current),
  })
  for (const strand of order) {
    const { replaced = [], following = [] } = escorts.get(strand) ?? {}
    const leaders = [leaderOf(strand), strand.current?.previous]
    const opensLine = replaced[0] && isStart(anyOf(replaced[0]))
    let line = opensLine ? undefined : leaders.map((word) => word && lineOf.get(word.strand)).find(Boolean)
    for (const own of [...replaced, strand, ...following]) line = place(own, line)
  }
  return withRemovedBlocks(lines, lineOf, words.original, restored)
}
