// Reversals that cannot be decided alone. To take back only one half of a move would lose its text, or double it.

import type { Fragment, Node } from "prosemirror-model"
import type { Comparison } from "../compare/compare.ts"
import { tokensOf, wordsIn } from "../compare/tokens.ts"
import { blocksAt, leavesOf, type Match, type Placed } from "../compare/tree.ts"
import { positionText } from "../host/position-text.ts"
import type { Range } from "../host/steps.ts"
import { obtain } from "../memo.ts"
import { MOVED_PHRASE } from "../merge/revert/links.ts"
import type { Edit } from "../update/edits.ts"
import type { Reversal } from "./reversal.ts"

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
      if (wordsIn(token).length > 0) isRunning = olds.has(token)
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

/** The phrase that a reversal takes out and the one that it puts back, if they are long enough to be known again. */
function phrasesOf(doc: Node, reversal: Reversal): (string | undefined)[] {
  if (reversal.kind !== "replace") return []
  const { from, to, content } = reversal
  const texts = [doc.slice(from, to).content, content].map(wordsOf)
  return texts.map((words) => (words.length < MOVED_PHRASE ? undefined : words.join(" ")))
}

/** Makes one change of each move and of each column, and notes what the reversals keep. */
export function tiedTogether(comparison: Comparison, groups: readonly Reversal[][]): Reversal[][] {
  const doc = comparison.old.node
  const all = groups.flat()
  // A column has an edit in each row, and rows that came with it have its cells.
  const withColumns = new Set(all.filter(({ from }) => roleAt(doc, from) === "row").map((one) => tableAt(doc, one)))
  const phrases = new Map(all.map((one) => [one, phrasesOf(doc, one)]))
  const [taken, given] = [0, 1].map((index) => new Set([...phrases.values()].map((own) => own[index])))
  const changes = tied(groups, (reversal) => {
    const [added, removed] = phrases.get(reversal) ?? []
    const [arrived, left] = [given?.has(added) && added, taken?.has(removed) && removed]
    const moved = added === removed ? [] : [arrived, left].filter(Boolean)
    const matches = carriedBy(comparison, reversal)
    reversal.isMoved = matches.some(({ isMoved }) => isMoved) || (moved.length > 0 && matches.length === 0)
    const table = tableAt(doc, reversal)
    return [...matches, ...moved, ...(withColumns.has(table) ? [table] : [])]
  })
  return changes.map((change) => withKept(doc, change))
}
