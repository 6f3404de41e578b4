// Where a proposal has replaced blocks, much of their text may still be there: in a new list, or on both sides of a split.
// What the person does to that text is not part of the change, so a rejection carries it over into the original.

import { Fragment, type Node, Slice } from "prosemirror-model"
import type { Transform } from "prosemirror-transform"
import { differencesByKey } from "../../align/differences.ts"
import { CLOSE, OPEN, positionText } from "../../host/position-text.ts"
import { type Kept, type Reversal, spanning } from "./change.ts"

/** Part of one text block that a reversal takes out or puts back. `at` is in the document, or in its `content`. */
interface Line {
  reversal: Reversal
  at: number
  text: string
}

function linesIn(reversal: Reversal, parent: Node, from: number, to: number): Line[] {
  const $from = parent.resolve(from)
  if ($from.parent.inlineContent) return [{ reversal, at: from, text: positionText(parent, from, to) }]
  const lines: Line[] = []
  parent.nodesBetween(from, to, (node, pos) => {
    if (node.isTextblock) lines.push({ reversal, at: pos + 1, text: positionText(node) })
    return !node.isTextblock
  })
  return lines
}

/** An inline node with content, such as a formula, counts as one word. */
const WORD = new RegExp(`${OPEN}[^${CLOSE}]*${CLOSE}|[\\p{L}\\p{N}]+|.`, "gsu")

const wordsOf = ({ text }: Line): string[] => text.match(WORD) ?? []

function commonLength(a: readonly string[], b: readonly string[]): number {
  const index = a.findIndex((word, at) => word !== b[at])
  return (index < 0 ? a : a.slice(0, index)).join("").length
}

const startOf = (line: Line, length: number): Line => ({ ...line, text: line.text.slice(0, length) })
const endOf = ({ reversal, at, text }: Line, length: number): Line => ({
  reversal,
  at: at + text.length - length,
  text: text.slice(text.length - length),
})

/** Of a run of lines that differ, the words that both start with, and those that both end with. */
function commonEdges(olds: readonly Line[], news: readonly Line[]): [Line, Line][] {
  const [old, next, lastOld, last] = [olds[0], news[0], olds.at(-1), news.at(-1)]
  if (!old || !next || !lastOld || !last) return []
  const head = commonLength(wordsOf(old), wordsOf(next))
  const rest = (line: Line, first: Line): string[] =>
    wordsOf(line === first ? endOf(line, line.text.length - head) : line).reverse()
  const tail = commonLength(rest(lastOld, old), rest(last, next))
  return [
    [startOf(old, head), startOf(next, head)],
    [endOf(lastOld, tail), endOf(last, tail)],
  ]
}

function commonText(doc: Node, reversals: readonly Reversal[]): [Line, Line][] {
  const hasText = ({ text }: Line): boolean => text !== ""
  const news = reversals.flatMap((one) => linesIn(one, doc, one.from, one.to)).filter(hasText)
  const olds = reversals
    .flatMap((one) =>
      one.kind === "replace" ? linesIn(one, doc.resolve(one.from).parent.copy(one.content), 0, one.content.size) : [],
    )
    .filter(hasText)
  const pairs: [Line, Line][] = []
  let [old, next] = [0, 0]
  const last = { from: olds.length, to: olds.length, start: news.length, end: news.length }
  for (const { from, to, start, end } of [...differencesByKey(olds, news, ({ text }) => text), last]) {
    while (old < from) pairs.push([olds[old++] as Line, news[next++] as Line])
    pairs.push(...commonEdges(olds.slice(from, to), news.slice(start, end)))
    old = to
    next = end
  }
  return pairs.filter(([{ text }]) => /\S/.test(text))
}

/** The replacements among some changes, in runs with no text between them. */
function runsOf(doc: Node, changes: readonly Reversal[][]): Reversal[][] {
  const isPlain = ([{ kind, from, to }, more]: [Reversal, Reversal?]): boolean =>
    !more && kind === "replace" && doc.resolve(from).sameParent(doc.resolve(to))
  const all = changes.filter((change) => isPlain(change as [Reversal])).flat()
  const runs: Reversal[][] = []
  for (const one of all.sort((a, b) => a.from - b.from)) {
    const run = runs.at(-1)
    if (run && !doc.textBetween(Math.min(spanning(run).to, one.from), one.from)) run.push(one)
    else runs.push([one])
  }
  return runs.filter((run) => run.some(({ from }) => !doc.resolve(from).parent.inlineContent))
}

/** Notes the text that was kept. Changes between which some of it has moved become one. */
export function withKeptText(doc: Node, changes: readonly Reversal[][]): Reversal[][] {
  const joined = runsOf(doc, changes).filter((run) => {
    const pairs = commonText(doc, run)
    for (const [{ reversal, at: offset }, { at, text }] of pairs) {
      const to = at + text.length
      reversal.kept = [...(reversal.kept ?? []), { from: at, to, offset, was: doc.slice(at, to).content }]
    }
    return pairs.some(([old, next]) => old.reversal !== next.reversal)
  })
  const taken = new Set(joined.flat())
  return [...changes.filter(([first]) => !taken.has(first as Reversal)), ...joined]
}

/** The list or quote around new lines may be the proposal's. */
function withoutContainers(slice: Slice): Slice {
  if (!slice.content.firstChild?.isBlock) return slice
  const blocks: Node[] = []
  slice.content.descendants((node) => !((node.isTextblock || node.isLeaf) && blocks.push(node)))
  return new Slice(Fragment.fromArray(blocks), 1, 1)
}

/** Repeats the person's edits of kept text, as `doc` has them, in the content that was put back at `start`. */
export function carryOver(tr: Transform, doc: Node, start: number, { from, to, offset, was }: Kept): void {
  const $from = doc.resolve(from)
  const now: Fragment = doc.slice(from, Math.min(to, $from.end())).content
  const head = to > $from.end() ? (was.findDiffStart(now) ?? was.size) : was.findDiffStart(now)
  if (head === null) return
  const $to = doc.resolve(to)
  const last = doc.slice(Math.max(from, $to.start()), to).content
  const same = was.size - (was.findDiffEnd(last)?.a ?? 0)
  const tail = Math.min(same, was.size - head, to - from - head)
  tr.replace(
    start + offset + head,
    start + offset + was.size - tail,
    withoutContainers(doc.slice(from + head, to - tail)),
  )
}
