// The layout of tags and folds, from one editor state to the next.

import type { Node } from "prosemirror-model"
import type { Selection, Transaction } from "prosemirror-state"
import { Mapping, StepMap } from "prosemirror-transform"
import { DecorationSet } from "prosemirror-view"
import { mappingOf } from "../../host/history.ts"
import { differingRange, mapRange } from "../../host/steps.ts"
import { type Fold, TOGGLE } from "./folds.ts"
import { hasLayout, type LayoutOptions, layoutOf } from "./layout.ts"

export interface TagState {
  chosen: ReadonlyMap<number, boolean>
  decorations: DecorationSet
  folds: readonly Fold[]
}

export type TagOptions = Omit<LayoutOptions, "chosen">

function tagStateOf(doc: Node, options: TagOptions, chosen: TagState["chosen"]): TagState {
  const { decorations, folds } = layoutOf(doc, { ...options, chosen })
  const starts = new Set(folds.map(({ from }) => from))
  const kept = new Map([...chosen].filter(([pos]) => starts.has(pos)))
  return { chosen: kept, folds, decorations: DecorationSet.create(doc, decorations) }
}

function isInPlainText(doc: Node, from: number, to: number): boolean {
  const $from = doc.resolve(from)
  return $from.parent.isTextblock && to <= $from.end() && !hasLayout($from.parent)
}

function afterChange(old: TagState, tr: Transaction, options: TagOptions): TagState {
  const { from, oldTo, newTo } = differingRange(tr.before, tr.doc)
  const isPlain = isInPlainText(tr.before, from, oldTo) && isInPlainText(tr.doc, from, newTo)
  const mapping = isPlain ? new Mapping([new StepMap([from, oldTo - from, newTo - from])]) : mappingOf(tr)
  // A fold is known by the inside of its first node, which stays when that node's attributes change.
  const chosen = new Map([...old.chosen].map(([pos, isOpen]) => [mapping.map(pos + 1, -1) - 1, isOpen]))
  if (!isPlain) return tagStateOf(tr.doc, options, chosen)
  // An edit of text that has no tags only moves things.
  const folds = old.folds.map((fold) => ({ ...mapRange(fold, mapping), body: mapping.map(fold.body) }))
  return { chosen, folds, decorations: old.decorations.map(mapping, tr.doc) }
}

function withFolds(state: TagState, doc: Node, folds: readonly Fold[], isOpen: boolean, options: TagOptions): TagState {
  if (folds.length === 0) return state
  return tagStateOf(doc, options, new Map([...state.chosen, ...folds.map(({ from }) => [from, isOpen] as const)]))
}

/** The closed folds that have an end of the selection. A caret that the person has placed counts in a head too. */
function enteredFolds({ folds }: TagState, { $from, $to }: Selection, isAwake: boolean): Fold[] {
  const isIn = (from: number, to: number): boolean =>
    [$from, $to].some(({ pos }) => from < pos && pos < to) || (from === $from.pos && to === $to.pos)
  return folds.filter(({ from, body, to, isOpen }) => !isOpen && isIn(isAwake ? from : body, to))
}

export function firstTagState(doc: Node, selection: Selection, options: TagOptions): TagState {
  const state = tagStateOf(doc, options, new Map())
  return withFolds(state, doc, enteredFolds(state, selection, false), true, options)
}

export function nextTagState(old: TagState, tr: Transaction, isAwake: boolean, options: TagOptions): TagState {
  const toggled: Fold | undefined = tr.getMeta(TOGGLE)
  if (toggled) return withFolds(old, tr.doc, [toggled], !toggled.isOpen, options)
  const state = tr.docChanged ? afterChange(old, tr, options) : old
  return withFolds(state, tr.doc, enteredFolds(state, tr.selection, isAwake), true, options)
}
