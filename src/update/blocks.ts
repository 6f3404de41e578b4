// The edits that turn one document into another. Among the children of a node, equivalent ones are skipped. Each run
// that differs is a split, a join or a wrap (`regroup.ts`), or else its blocks are paired by their words (`pairs.ts`).
// A pair is compared in turn, down to the words of text blocks (`inline.ts`). A block with no partner is replaced.

import { Fragment, type Node } from "prosemirror-model"
import type { Edit } from "./edits.ts"
import type { Equivalence } from "./equivalence.ts"
import { inlineEdits } from "./inline.ts"
import { withMovedBlocks } from "./moves.ts"
import { pairUp } from "./pairs.ts"
import { nodesIn, type Placed, placed, regroup } from "./regroup.ts"

/** The smallest thing that an edit replaces. */
type Grain = "words" | "whole blocks"

interface Plan {
  equivalence: Equivalence
  edits: Edit[]
  /** The blocks that are taken out, and may come back elsewhere. */
  removed: Node[]
  grain: Grain
}

/** A container's blocks less those with no Markdown. If none has any, one text block stays, to be filled or emptied. */
function withoutInvisible<Entry>(
  equivalence: Equivalence,
  entries: readonly Entry[],
  nodeOf: (entry: Entry) => Node,
): Entry[] {
  const others = entries.filter((entry) => !equivalence.isInvisible(nodeOf(entry)))
  return others.length > 0 ? others : entries.filter((entry) => !nodeOf(entry).isLeaf).slice(0, 1)
}

function planContent(plan: Plan, old: Node, start: number, next: Node): void {
  const { equivalence } = plan
  if (old.inlineContent) {
    for (const edit of inlineEdits(equivalence, old, start, next)) plan.edits.push(edit)
    return
  }
  const unwrapTransparent = (entry: Placed): Placed[] =>
    equivalence.isTransparent(entry.node) && !next.children.some(({ type }) => type === entry.node.type)
      ? placed(entry.node.children, entry.pos + 1).flatMap(unwrapTransparent)
      : [entry]
  const olds = withoutInvisible(equivalence, placed(old.children, start).flatMap(unwrapTransparent), ({ node }) => node)
  const news = withoutInvisible(equivalence, next.children, (node) => node)
  for (const { from, to, start: first, end } of equivalence.differences(nodesIn(olds), news)) {
    const above = olds[from - 1]
    const pos = above ? above.pos + above.node.nodeSize : (olds[0]?.pos ?? start)
    planDifference(plan, olds.slice(from, to), pos, news.slice(first, end))
  }
}

/** `start` is where new blocks go if no old ones make way. */
function planDifference(plan: Plan, olds: readonly Placed[], start: number, news: readonly Node[]): void {
  const regrouping = plan.grain === "words" && regroup(plan.equivalence, olds, news)
  if (regrouping) {
    plan.edits.push(regrouping.edit)
    for (const [old, next] of regrouping.pairs) planNode(plan, old, next)
    return
  }
  let [oldsTaken, newsTaken, end] = [0, 0, start]
  const pairs = plan.grain === "words" ? pairUp(nodesIn(olds), news) : []
  for (const [old, next] of pairs) {
    const entry = olds[old] as Placed
    planReplacement(plan, olds.slice(oldsTaken, old), end, news.slice(newsTaken, next))
    planNode(plan, entry, news[next] as Node)
    oldsTaken = old + 1
    newsTaken = next + 1
    end = entry.pos + entry.node.nodeSize
  }
  planReplacement(plan, olds.slice(oldsTaken), end, news.slice(newsTaken))
}

/** Invisible blocks between the old ones stay, so the replacement may take several edits. */
function planReplacement(
  { edits, removed }: Plan,
  olds: readonly Placed[],
  start: number,
  news: readonly Node[],
): void {
  const from = olds[0]?.pos ?? start
  let last: Edit = { kind: "replace", from, to: from, content: Fragment.fromArray(news) }
  if (olds.length + news.length > 0) edits.push(last)
  for (const { node, pos } of olds) {
    if (last.to < pos) {
      last = { kind: "replace", from: pos, to: pos, content: Fragment.empty }
      edits.push(last)
    }
    last.to += node.nodeSize
    removed.push(node)
  }
}

function planNode(plan: Plan, { node: old, pos }: Placed, next: Node): void {
  const { type, attrs } = plan.equivalence.markupFor(old, next)
  const changed = Object.entries(attrs).filter(
    ([name, value]) => JSON.stringify(value) !== JSON.stringify(old.attrs[name]),
  )
  const markup: Edit[] =
    type === old.type && changed.length === 0
      ? []
      : [{ kind: "markup", from: pos, to: pos, type, attrs: Object.fromEntries(changed) }]
  // The content has to suit the type after every step: code loses its line ends before it becomes a heading. Edits are
  // applied from the end of the list, so the one that has to come first is pushed last.
  const isRetypedFirst = type !== old.type && type.validContent(old.content)
  if (!isRetypedFirst) plan.edits.push(...markup)
  planContent(plan, old, pos + 1, next)
  if (isRetypedFirst) plan.edits.push(...markup)
}

/** The edits, in the order of the document. */
export function editsBetween(equivalence: Equivalence, old: Node, next: Node, grain: Grain = "words"): Edit[] {
  const plan: Plan = { equivalence, edits: [], removed: [], grain }
  planContent(plan, old, 0, next)
  return plan.removed.length > 0 && grain === "words"
    ? withMovedBlocks(equivalence, plan.edits, plan.removed)
    : plan.edits
}
