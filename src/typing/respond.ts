import type { Node } from "prosemirror-model"
import type { Transaction } from "prosemirror-state"
import { Transform } from "prosemirror-transform"
import type { Range } from "../matcher/scope.ts"
import { type Found, findConversion } from "./find.ts"
import { type Last, type Memory, mapRanges, takeBack } from "./memory.ts"
import type { Setup } from "./setup.ts"

/** What to do about some input: take a refuted conversion back, make a new one, or both. */
export interface Response {
  tr: Transform
  last: Last | null
}

export function respond(setup: Setup, doc: Node, { input, last, declined }: Memory): Response | null {
  if (!input) return null
  let tr = new Transform(doc)
  const follows = last && last.end < input.pos
  if (follows && last.isRefutedBy?.(doc.textBetween(last.end, input.pos)) && !takeBack(tr, last))
    tr = new Transform(doc)

  const $caret = tr.doc.resolve(tr.mapping.map(input.pos))
  const found = findConversion(setup, $caret, mapRanges(declined, tr.mapping), input.trigger)
  if (!found) return tr.docChanged ? { tr, last: null } : null

  for (const step of found.tr.steps) tr.step(step)
  const { mapping } = found.tr
  const marks = input.trigger.endsWith("enter") ? undefined : $caret.nodeBefore?.marks
  return { tr, last: { ...found, mapping, end: mapping.map($caret.pos), marks, fresh: true } }
}

/** The conversion that an undo has taken back, recognised by its being due again where the undo changed the text. */
export function undoneConversion(setup: Setup, tr: Transaction, declined: readonly Range[]): Found | null | undefined {
  const changedFrom = tr.before.content.findDiffStart(tr.doc.content) ?? tr.doc.content.size
  const { $head } = tr.selection
  return (["text", "before-enter"] as const)
    .map((trigger) => findConversion(setup, $head, declined, trigger))
    .find((found) => found?.literal.some(({ from }) => changedFrom <= from))
}
