import type { Mark } from "prosemirror-model"
import type { EditorState, Transaction } from "prosemirror-state"
import { type Mappable, type Mapping, ReplaceStep, type Transform } from "prosemirror-transform"
import type { Range } from "../matcher/scope.ts"
import type { Found, Trigger } from "./find.ts"
import { isOwnAction, mappingOf } from "./origin.ts"

/** Input that is in the document, and waits for its conversion. */
export interface Input {
  trigger: Trigger
  pos: number
}

/** The latest conversion, kept until the person does something else. */
export interface Last extends Found {
  /** The conversion's own maps, then those of every change since. */
  mapping: Mapping
  /** Where the conversion left the caret. */
  end: number
  /** The marks for what is typed next. */
  marks: readonly Mark[] | undefined
  /** False once text has been entered at `end`. It is forgotten with the edit after that. */
  fresh: boolean
}

export interface Memory {
  input: Input | null
  last: Last | null
  /** Markers whose conversion was taken back. They stay text. */
  declined: readonly Range[]
}

export const BLANK: Memory = { input: null, last: null, declined: [] }

export function mapRanges(ranges: readonly Range[], mapping: Mappable): Range[] {
  return ranges
    .map(({ from, to }) => ({ from: mapping.map(from, 1), to: mapping.map(to, -1) }))
    .filter(({ from, to }) => from < to)
}

/** The memory after a transaction. */
export function advance(memory: Memory, tr: Transaction, before: EditorState): Memory {
  let { input, last, declined } = memory
  if (!input && !last && declined.length === 0) return memory
  if (tr.docChanged) {
    const since = mappingOf(tr)
    declined = mapRanges(declined, since)
    input &&= { ...input, pos: since.map(input.pos) }
    if (last) {
      const mapping = last.mapping.slice()
      mapping.appendMapping(since)
      last = { ...last, mapping, end: since.map(last.end, isOwnAction(tr) ? -1 : 1) }
    }
  }
  if (!isOwnAction(tr) || !(tr.docChanged || tr.storedMarksSet || !tr.selection.eq(before.selection))) {
    return { input, last, declined }
  }
  // Text entered at the conversion may yet refute it, and a composition takes several transactions to arrive.
  const continues = last && tr.docChanged && tr.selection.head > last.end && (last.fresh || tr.getMeta("composition"))
  return { input: null, last: last && continues ? { ...last, fresh: false } : null, declined }
}

/** Undoes a conversion across the changes since. Returns where its markers stand again, or `null` if they are gone. */
export function takeBack(tr: Transform, last: Last): Range[] | null {
  const mapping = last.mapping.slice()
  const end = Math.max(...last.literal.map(({ to }) => to))
  for (const [index, step] of [...last.tr.steps.entries()].reverse()) {
    const since = mapping.slice(index + 1)
    const original = step.invert(last.tr.docs[index] ?? tr.doc)
    let inverse = original.map(since)
    // The closer goes back in front of whatever has been typed in its place since.
    if (
      original instanceof ReplaceStep &&
      original.from === original.to &&
      original.from + original.slice.size >= end
    ) {
      const at = since.map(original.from, -1)
      inverse &&= new ReplaceStep(at, at, original.slice)
    }
    if (!inverse || tr.maybeStep(inverse).failed) return null
    mapping.appendMap(inverse.getMap(), index)
  }
  return mapRanges(last.literal, mapping)
}
