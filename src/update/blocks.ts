// The edits that turn one document into another. Of a node's children, those that have stayed in it and in order are edited
// where they stand. The others are wrapped or unwrapped if one step can do that (`regroup.ts`), or else replaced.

import { Fragment, type Node } from "prosemirror-model"
import { type Comparison, compare } from "../compare/compare.ts"
import type { Differ } from "../compare/diff.ts"
import type { Match, Placed } from "../compare/tree.ts"
import type { Edit } from "./edits.ts"
import type { UpdateEquivalence } from "./equivalence.ts"
import { inlineEdits, type Planning } from "./inline.ts"
import { restored } from "./moves.ts"
import { areAdjacent, piecesOf, rewrap } from "./regroup.ts"

/** The smallest thing that an edit replaces. With `"words of one block"`, a block is either split or joined, or edited. */
type Grain = "words" | "words of one block" | "whole blocks"

interface Plan extends Planning {
  comparison: Comparison
  grain: Grain
}

function contentEdits(plan: Plan, old: Placed, next: Placed): Edit[] {
  if (old.node.inlineContent)
    return inlineEdits(plan, old.node, old.pos + 1, next.node).map((edit) => ({ ...edit, into: next.node }))
  const { comparison, grain } = plan
  const [olds, news] = [old.children, next.children]
  const edits: Edit[][] = []
  let [taken, newTaken] = [0, 0]
  function replaceUpTo(index: number, newIndex: number): void {
    if (taken === index && newTaken === newIndex) return
    // An empty paragraph that the person has just made stays with the block before it.
    const start = olds[taken]?.pos ?? olds[taken - 1]?.end ?? old.pos + 1
    edits.push(replacementEdits(plan, olds.slice(taken, index), start, news.slice(newTaken, newIndex)))
  }
  for (const [index, block] of olds.entries()) {
    const match = index < taken ? undefined : comparison.matchOf(block)
    const partner = match?.news.find(({ parent }) => parent === next)
    const newIndex = match && partner && !match.isMoved ? news.indexOf(partner, newTaken) : -1
    if (!match || !partner || newIndex < 0) continue
    const isKept = comparison.fateOf(block) === "kept"
    if (!isKept && grain === "whole blocks") continue
    replaceUpTo(index, newIndex)
    const regrouping = isRegrouping(match, old, next) && regroupingEdits(plan, match)
    if (!isKept) edits.push(regrouping || nodeEdits(plan, block, partner))
    taken = index + (regrouping ? match.olds.length : 1)
    newTaken = newIndex + (regrouping ? match.news.length : 1)
  }
  replaceUpTo(olds.length, news.length)
  return edits.flat()
}

/** Whether it is a split or a join of siblings, which steps can make in place. */
const isRegrouping = ({ olds, news }: Match, old: Placed, next: Placed): boolean =>
  olds.length !== news.length &&
  areAdjacent(olds) &&
  olds.every(({ parent }) => parent === old) &&
  news.every(({ parent }) => parent === next) &&
  olds[0].node.type === news[0].node.type &&
  [...olds, ...news].every(({ node }) => olds[0].node.type.validContent(node.content))

function regroupingEdits(plan: Plan, match: Match): Edit[] | null {
  const pieces = piecesOf(plan.comparison, match)
  const [{ pos, node }, whole] = [match.olds[0], match.news[0].node]
  const textEdits = pieces.flatMap(({ old, start, next, offset }, index): Edit[] => {
    const above = pieces[index - 1]
    const edits = inlineEdits(plan, old, start, next)
    if (!above) return edits
    const range = { from: above.start + above.old.content.size, to: start }
    if (match.olds.length === 1) return [{ kind: "split", ...range, block: next }, ...edits]
    const content = whole.content.cut(above.offset + above.next.content.size, offset)
    return [{ kind: "replace", ...range, content }, ...edits]
  })
  if (plan.grain === "words of one block" && textEdits.length >= pieces.length) return null
  return [...markupEdits(plan, node, pos, whole), ...textEdits]
}

/** `start` is where new blocks go if no old ones make way. Invisible blocks between the old ones stay. */
function replacementEdits(plan: Plan, olds: readonly Placed[], start: number, news: readonly Placed[]): Edit[] {
  const { comparison, grain } = plan
  const wrapping = grain !== "whole blocks" && rewrap(comparison, olds, news)
  if (wrapping) return [wrapping.edit, ...wrapping.pairs.flatMap(([old, next]) => nodeEdits(plan, old, next))]
  const nodes = news.map((block) => (grain === "whole blocks" ? block.node : restored(plan, comparison, block)))
  const from = olds[0]?.pos ?? start
  const edits: Edit[] = [{ kind: "replace", from, to: from, content: Fragment.fromArray(nodes), blocks: news }]
  for (const { pos, end } of olds) {
    const last = edits.at(-1) as Edit
    if (last.to === pos) last.to = end
    else edits.push({ kind: "replace", from: pos, to: end, content: Fragment.empty })
  }
  return edits
}

function markupEdits({ equivalence }: Plan, old: Node, pos: number, next: Node): Edit[] {
  const { type, attrs } = equivalence.markupFor(old, next)
  const changed = Object.entries(attrs).filter(
    ([name, value]) => JSON.stringify(value) !== JSON.stringify(old.attrs[name]),
  )
  if (type === old.type && changed.length === 0) return []
  return [{ kind: "markup", from: pos, to: pos, type, attrs: Object.fromEntries(changed) }]
}

function nodeEdits(plan: Plan, old: Placed, next: Placed): Edit[] {
  if (plan.comparison.fateOf(old) === "kept") return []
  const [markup, content] = [markupEdits(plan, old.node, old.pos, next.node), contentEdits(plan, old, next)]
  // The content has to suit the type after every step: code loses its line ends before it becomes a heading. Edits are
  // applied from the end of the list, so the one that has to come first is last.
  const { type } = next.node
  return type !== old.node.type && type.validContent(old.node.content)
    ? [...content, ...markup]
    : [...markup, ...content]
}

/** The edits, in the order of the document. */
export const editsIn = (
  equivalence: UpdateEquivalence,
  comparison: Comparison,
  grain: Grain,
  differ?: Differ,
): Edit[] =>
  contentEdits({ equivalence, budget: comparison.budget, comparison, grain, differ }, comparison.old, comparison.next)

export const editsBetween = (equivalence: UpdateEquivalence, old: Node, next: Node, grain: Grain = "words"): Edit[] =>
  editsIn(equivalence, compare(equivalence, old, next), grain)
