// Step maps for changes whose steps nobody has seen.

import type { Node } from "prosemirror-model"
import type { Transaction } from "prosemirror-state"
import { Mapping, StepMap } from "prosemirror-transform"
import { replacesAll } from "../host/history.ts"
import { obtain } from "../memo.ts"
import { createBudget } from "./budget.ts"
import { compare } from "./compare.ts"
import { tokenDifferences } from "./diff.ts"
import { EXACT } from "./equivalence.ts"
import { stepMapOf } from "./mapping.ts"
import { sharedEnds, tokensOf } from "./tokens.ts"

export const mapBetween = (old: Node, next: Node): StepMap =>
  old === next ? StepMap.empty : stepMapOf(compare(EXACT, old, next))

const mappings = new WeakMap<Transaction, Mapping>()

/** A transaction's mapping. Where a binding has replaced the whole document, it is found by comparing the two. */
export const exactMapping = (tr: Transaction): Mapping =>
  replacesAll(tr) ? obtain(mappings, tr, () => new Mapping([mapBetween(tr.before, tr.doc)])) : tr.mapping

/** For the indexes of two plain texts. A word that only grows or shrinks keeps its other letters. */
export function mapBetweenTexts(old: string, next: string): StepMap {
  const [olds, news] = [tokensOf(old), tokensOf(next)]
  const ranges: number[] = []
  let [taken, index] = [0, 0]
  for (const { from, to, start, end } of tokenDifferences(createBudget(old.length + next.length), olds, news)) {
    const [removed, added] = [olds.slice(from, to).join(""), news.slice(start, end).join("")]
    const [head, tail] = sharedEnds(removed, added)
    index += olds.slice(taken, from).join("").length
    ranges.push(index + head, removed.length - head - tail, added.length - head - tail)
    taken = from
  }
  return new StepMap(ranges)
}
