import type { Mark } from "prosemirror-model"
import type { EditorState, Selection, Transaction } from "prosemirror-state"
import { Transform } from "prosemirror-transform"
import { mapRange, withMarksLast } from "../../host/steps.ts"
import type { Range } from "../../matcher/scope.ts"
import { type Found, findConversion, type Input } from "../find.ts"
import type { Setup } from "../setup.ts"
import { BLANK, type Last, type Memory, takeBack } from "./memory.ts"
import { chained, mapRanges } from "./ranges.ts"
import { closersAround } from "./unfinished.ts"

/** What to do about some input: take a refuted conversion back, make a new one, or both. */
export interface Response {
  tr: Transform
  last: Last | null
}

export function respond(setup: Setup, selection: Selection, memory: Memory): Response | null {
  const { inputs, last } = memory
  const { doc } = selection.$head
  const [first] = inputs
  if (!first) return null
  let tr = new Transform(doc)
  const isRefuted = last && last.end < first.to && last.isRefutedBy?.(doc.textBetween(last.end, first.to))
  if (isRefuted && !takeBack(tr, last)) tr = new Transform(doc)

  const masked = [
    ...memory.declined.flat(),
    ...(first.trigger === "text" ? closersAround(memory.unfinished, first.to) : []),
  ]
  const found = findAll(setup, tr, masked, inputs)
  if (!found) return tr.docChanged ? { tr, last: null } : null

  const { $head, head } = selection
  const { from, to, trigger } = found.input
  // After a click elsewhere, Backspace means what it always does.
  const fresh = !trigger.startsWith("left") || (selection.empty && head === to)
  let marks: readonly Mark[] | undefined
  if (trigger === "text" || (trigger === "left-pair" && fresh))
    marks = tr.doc.resolve(tr.mapping.map(to)).nodeBefore?.marks
  else if (trigger === "left-pair" && head === from) marks = $head.nodeAfter?.marks

  for (const step of found.tr.steps) tr.step(step)
  const isRefutedBy = fresh ? found.isRefutedBy : undefined
  return { tr, last: { ...found, isRefutedBy, mapping: found.tr.mapping, end: tr.mapping.map(to), marks, fresh } }
}

/** The conversions for several inputs as one, with the last input that had any. The inputs stand before `done`. */
function findAll(
  setup: Setup,
  done: Transform,
  masked: readonly Range[],
  inputs: readonly Input[],
): (Found & { input: Input }) | null {
  const tr = new Transform(done.doc)
  let all: (Found & { input: Input }) | null = null
  for (const input of inputs) {
    const mapping = chained(done.mapping, tr.mapping)
    const to = mapping.map(input.to)
    const found = findConversion(setup, tr.doc, mapRanges(masked, mapping), { ...mapRange(input, mapping), to })
    if (!found) continue
    const literal: Range[] = [...(all?.literal ?? []), ...mapRanges(found.literal, tr.mapping.invert())]
    for (const step of found.tr.steps) tr.step(step)
    all = { ...found, tr, literal, input }
  }
  return all && { ...all, tr: withMarksLast(tr) }
}

/** The conversion that an undo has taken back, recognised by its being due again where the undo changed the text. */
export function undoneConversion(setup: Setup, tr: Transaction, declined: readonly Range[]): Found | undefined {
  const from = tr.before.content.findDiffStart(tr.doc.content)
  if (from === null) return undefined
  const changedTo = Math.max(from, tr.before.content.findDiffEnd(tr.doc.content)?.b ?? from)
  for (const to of [tr.selection.head, changedTo]) {
    for (const trigger of ["text", "before-enter", "after-enter"] as const) {
      const found = findConversion(setup, tr.doc, declined, { trigger, from, to })
      if (found?.literal.some((marker) => from <= marker.from && marker.from <= changedTo)) return found
    }
  }
  return undefined
}

/** The conversion that a redo has made again, recognised by its giving the same document. */
export function redoneConversion(setup: Setup, tr: Transaction, { selection }: EditorState): Last | null {
  const from = tr.before.content.findDiffStart(tr.doc.content)
  if (from === null) return null
  for (const to of [selection.head, Math.max(from, tr.before.content.findDiffEnd(tr.doc.content)?.a ?? from)]) {
    const response = respond(setup, selection, {
      ...BLANK,
      inputs: [{ trigger: "text", from: Math.max(0, to - 1), to }],
    })
    if (response?.last?.end === tr.selection.head && response.tr.doc.eq(tr.doc)) return response.last
  }
  return null
}
