// Reversals that cannot be decided alone. To take back only one half of a move would lose its text, or double it.

import { Fragment, type Node } from "prosemirror-model"
import { less } from "../align/counts.ts"
import type { Comparison } from "../compare/compare.ts"
import { hasWord, tokensOf, wordsIn } from "../compare/tokens.ts"
import { blocksAt, leavesOf, type Match, type Placed } from "../compare/tree.ts"
import { positionText } from "../host/position-text.ts"
import type { Range } from "../host/steps.ts"
import { obtain } from "../memo.ts"
import { MOVED_PHRASE } from "../merge/revert/links.ts"
import type { Edit } from "../update/edits.ts"
import type { Reversal } from "./reversal.ts"

/** Reversals are near each other with no more than this many other reversals and words between them. */
const NEARBY = 3
const NEARBY_WORDS = 30

/** What the node around a position is in a table, in prosemirror-tables' words. */
export const roleAt = (doc: Node, pos: number): unknown => doc.resolve(pos).parent.type.spec.tableRole

/** The matches whose text an edit takes from one block or container to another. */
function carriedBy({ old, matchOf }: Comparison, edit: Edit): Match[] {
  if (edit.kind !== "replace") return []
  const isCarried = (block: Placed): boolean => {
    const { olds = [], news = [] } = matchOf(block) ?? {}
    return olds.length !== news.length || (edit.from <= block.pos && block.end <= edit.to)
  }
  const taken = blocksAt(old, edit).filter((block) => block.isLeaf && isCarried(block))
  return [...taken, ...(edit.blocks ?? []).flatMap(leavesOf)].flatMap((block) => matchOf(block) ?? [])
}

const wordsOf = (content: Fragment): string[] => wordsIn(content.textBetween(0, content.size, " ", " "))

/** Notes the words that a change takes out and also puts back. They are not the proposal's, and may be the person's. */
function withKept(doc: Node, change: Reversal[]): Reversal[] {
  const olds = new Set(change.flatMap((one) => (one.kind === "replace" ? wordsOf(one.content) : [])))
  return change.map((reversal) => {
    if (reversal.kind !== "replace" || olds.size === 0) return reversal
    const kept: Range[] = []
    let [pos, isRunning] = [reversal.from, false]
    for (const token of tokensOf(positionText(doc, reversal.from, reversal.to))) {
      if (olds.has(token)) {
        const from = isRunning ? (kept.pop() as Range).from : pos
        kept.push({ from, to: pos + token.length })
      }
      if (hasWord(token)) isRunning = olds.has(token)
      pos += token.length
    }
    return { ...reversal, kept }
  })
}

/** Groups that share a tie become one. */
function tied(groups: readonly Reversal[][], tiesOf: (reversal: Reversal) => unknown[]): Reversal[][] {
  const byTie = new Map<unknown, Set<unknown>>()
  for (const group of groups) {
    const ties = [group, ...group.flatMap(tiesOf)]
    const all = new Set(ties.flatMap((tie) => [...(byTie.get(tie) ?? [tie])]))
    for (const tie of all) byTie.set(tie, all)
  }
  const united = new Map<unknown, Reversal[]>()
  for (const group of groups) obtain(united, byTie.get(group), () => []).push(...group)
  return [...united.values()]
}

/** The start of the table whose rows or cells a reversal replaces. */
function tableAt(doc: Node, { from }: Reversal): number | undefined {
  const role = roleAt(doc, from)
  return role === "row" || role === "table" ? doc.resolve(from).start(role === "row" ? -1 : undefined) : undefined
}

/** What a reversal takes out, and what it puts back. */
const contentsOf = (doc: Node, reversal: Reversal): Fragment[] =>
  reversal.kind === "replace" ? [doc.slice(reversal.from, reversal.to).content, reversal.content] : []

/** Those of its two contents that are long enough to be known again. */
const phrasesOf = (doc: Node, reversal: Reversal): (string | undefined)[] =>
  contentsOf(doc, reversal)
    .map(wordsOf)
    .map((words) => (words.length < MOVED_PHRASE ? undefined : words.join(" ")))

/** A reference means nothing without its note, and a new note may have renumbered the others. */
function footnotesOf(doc: Node, reversal: Reversal): string[] {
  const labels: string[] = []
  function note({ type, attrs }: Pick<Node, "type" | "attrs">): void {
    if (/footnote/i.test(type.name) && "label" in attrs) labels.push(`^${attrs.label}`)
  }
  if (reversal.kind === "markup" && "label" in reversal.attrs)
    for (const own of [reversal, doc.nodeAt(reversal.from) as Node]) note(own)
  for (const content of contentsOf(doc, reversal)) content.descendants(note)
  return labels
}

/** Where blocks are replaced, the person's words may be taken out by one reversal and put back by one nearby. */
function neighboursFinder(doc: Node, all: readonly Reversal[]): (reversal: Reversal) => Reversal[] {
  const ordered = [...all].sort((a, b) => a.from - b.from)
  const indexes = new Map(ordered.map((one, index) => [one, index]))
  const wordsAt = (one: Reversal, side: 0 | 1): string[] => wordsOf(contentsOf(doc, one)[side] ?? Fragment.empty)
  function gives(giver: Reversal, taker: Reversal): boolean {
    const end = Math.min(giver.to, taker.to)
    const gap = doc.textBetween(end, Math.max(end, giver.from, taker.from), " ")
    if (giver === taker || wordsIn(gap).length > NEARBY_WORDS) return false
    const [given, taken] = [less(wordsAt(giver, 1), wordsAt(giver, 0)), less(wordsAt(taker, 0), wordsAt(taker, 1))]
    return given.some((word) => taken.includes(word) && (word.length > 3 || !gap.trim()))
  }
  return (reversal) => {
    const $from = doc.resolve(reversal.from)
    if ($from.parent.inlineContent && reversal.to <= $from.end()) return []
    const index = indexes.get(reversal) ?? 0
    const near = ordered.slice(Math.max(0, index - NEARBY), index + NEARBY + 1)
    return near.filter((other) => gives(reversal, other) || gives(other, reversal))
  }
}

/** Makes one change of each move, column and footnote, and notes what the reversals keep. */
export function tiedTogether(comparison: Comparison, groups: readonly Reversal[][]): Reversal[][] {
  const doc = comparison.old.node
  const all = groups.flat()
  // A column has an edit in each row, and rows that came with it have its cells.
  const withColumns = new Set(all.filter(({ from }) => roleAt(doc, from) === "row").map((one) => tableAt(doc, one)))
  const phrases = new Map(all.map((one) => [one, phrasesOf(doc, one)]))
  const [taken, given] = [0, 1].map((index) => new Set([...phrases.values()].map((own) => own[index])))
  const neighboursOf = neighboursFinder(doc, all)
  const changes = tied(groups, (reversal) => {
    const [added, removed] = phrases.get(reversal) ?? []
    const [arrived, left] = [given?.has(added) && added, taken?.has(removed) && removed]
    const moved = added === removed ? [] : [arrived, left].filter(Boolean)
    const matches = carriedBy(comparison, reversal)
    reversal.isMoved = matches.some(({ isMoved }) => isMoved) || (moved.length > 0 && matches.length === 0)
    const table = tableAt(doc, reversal)
    return [
      reversal,
      ...neighboursOf(reversal),
      ...footnotesOf(doc, reversal),
      ...matches,
      ...moved,
      ...(withColumns.has(table) ? [table] : []),
    ]
  })
  return changes.map((change) => withKept(doc, change))
}
