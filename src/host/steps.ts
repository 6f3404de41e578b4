// Steps in the forms that every binding passes on. Automerge's drops an `AttrStep`, and a new mark that another step follows.

import type { Attrs, Node, NodeType, Slice } from "prosemirror-model"
import { AddMarkStep, canJoin, type Mapping, ReplaceStep, type Step, Transform } from "prosemirror-transform"
import type { Roles } from "./roles.ts"
import { continuesList } from "./structure.ts"

export const withSteps = <Tr extends Transform>(tr: Tr, steps: readonly Step[]): Tr =>
  steps.reduce((all, step) => all.step(step), tr)

/** Changes some attributes of the node at a position, and keeps its others. */
export const setMarkup = (tr: Transform, pos: number, attrs: Attrs, type?: NodeType): Transform =>
  tr.setNodeMarkup(pos, type, { ...tr.doc.nodeAt(pos)?.attrs, ...attrs }, tr.doc.nodeAt(pos)?.marks)

/** Joins the nodes on both sides of a position, if they are lists of one kind. */
export function joinLists(roles: Roles, tr: Transform, pos: number): boolean {
  const { nodeBefore, nodeAfter } = tr.doc.resolve(pos)
  const joins = nodeBefore && nodeAfter && continuesList(roles, nodeBefore, nodeAfter) && canJoin(tr.doc, pos)
  return Boolean(joins && tr.join(pos))
}

const addsMark = (step: Step | undefined): boolean => step instanceof AddMarkStep

/** The same change with its new marks last, unless that would give another document. */
export function withMarksLast(change: Transform): Transform {
  const { steps, before, doc, mapping } = change
  if (steps.every((step, index) => addsMark(step) || !addsMark(steps[index - 1]))) return change
  const marks = steps.flatMap((step, index) => (addsMark(step) && step.map(mapping.slice(index + 1))) || [])
  const ordered = new Transform(before)
  const applies = [...steps.filter((step) => !addsMark(step)), ...marks].every(
    (step) => !ordered.maybeStep(step).failed,
  )
  return applies && ordered.doc.eq(doc) ? ordered : change
}

/** Puts a slice back where it was cut out. ProseMirror's fitting is only for where that fails, since it may add nodes. */
export const restore = <Tr extends Transform>(tr: Tr, from: number, to: number, slice: Slice): Tr =>
  tr.maybeStep(new ReplaceStep(from, to, slice)).failed ? tr.replace(from, to, slice) : tr

export interface Range {
  from: number
  to: number
}

export const touch = (a: Range, b: Range): boolean => a.from <= b.to && b.from <= a.to

/** What is inserted at an edge stays outside. */
export function mapRange<Own extends Range>(range: Own, mapping: Pick<Mapping, "map">): Own {
  const to = mapping.map(range.to, -1)
  return { ...range, from: Math.min(to, mapping.map(range.from, 1)), to }
}

/** The one range outside which two documents are the same, with its end in each. It is empty if they are equal. */
export function differingRange(old: Node, next: Node): { from: number; oldTo: number; newTo: number } {
  const from = old.content.findDiffStart(next.content) ?? 0
  const { a = 0, b = 0 } = old.content.findDiffEnd(next.content) ?? {}
  const overlap = Math.max(0, from - Math.min(a, b))
  return { from, oldTo: a + overlap, newTo: b + overlap }
}

/** Makes `tr`'s document another by one step, if they differ. */
export function restoreDocument(tr: Transform, doc: Node): void {
  const { from, oldTo, newTo } = differingRange(tr.doc, doc)
  if (from < oldTo || from < newTo) restore(tr, from, oldTo, doc.slice(from, newTo))
}
