import type { Mark } from "prosemirror-model"
import type { EditorState, Transaction } from "prosemirror-state"
import { type Mapping, ReplaceStep, type Step, type Transform } from "prosemirror-transform"
import { isOwnAction, isUndoOrRedo, mappingOf } from "../../host/history.ts"
import { mapRange } from "../../host/steps.ts"
import { type Waypoints, waypointsAfter } from "../../host/yjs.ts"
import type { Range } from "../../matcher/scope.ts"
import type { Found, Input } from "../find.ts"
import { chained, type Markers, mapIntact, mapRanges } from "./ranges.ts"
import { leftBehind, mapUnfinished, type Unfinished } from "./unfinished.ts"

/** The latest conversion, kept until the person does something else. */
export interface Last extends Found {
  /** The conversion's own maps, then those of every change since. */
  mapping: Mapping
  /** Where the conversion left the caret. */
  end: number
  /** The marks for what is typed next. */
  marks: readonly Mark[] | undefined
  /** False once the caret is no longer at `end`. It is forgotten with the edit after that. */
  fresh: boolean
  /** A plugin has answered it with an empty last paragraph. */
  isTrailed?: boolean
}

/** The marker that has just been typed over the selection, and the steps that take its marks off again. */
export interface Wrapped {
  marker: string
  undo: readonly Step[]
}

export interface Memory {
  /** Input that is in the document, and waits for its conversion. */
  inputs: readonly Input[]
  last: Last | null
  wrapped: Wrapped | null
  /** The markers of conversions that were taken back. They stay text until one of them is deleted. */
  declined: readonly Markers[]
  unfinished: Unfinished
  waypoints: Waypoints
}

export const BLANK: Memory = {
  inputs: [],
  last: null,
  wrapped: null,
  declined: [],
  unfinished: { pairs: [], word: null },
  waypoints: [],
}

function mapMemory(memory: Memory, tr: Transaction, before: EditorState, isOwn: boolean): Memory {
  const { inputs, last, wrapped, declined, unfinished, waypoints } = memory
  const since = mappingOf(tr)
  return {
    inputs: inputs.map((input) => mapRange(input, since)),
    last: last && {
      ...last,
      mapping: chained(last.mapping, since),
      end: since.map(last.end, isOwn ? -1 : 1),
    },
    wrapped: wrapped && { ...wrapped, undo: wrapped.undo.flatMap((step) => step.map(since) ?? []) },
    declined: mapIntact(declined, since),
    unfinished: mapUnfinished(unfinished, since),
    waypoints: waypointsAfter(tr, waypoints, before),
  }
}

/** The memory after a transaction. */
export function advance(previous: Memory, tr: Transaction, before: EditorState): Memory {
  const isOwn = isOwnAction(tr, before)
  const memory = tr.docChanged ? mapMemory(previous, tr, before, isOwn) : previous
  if (memory.last?.fresh && tr.getMeta("appendedTransaction") && tr.doc.childCount > tr.before.childCount)
    return { ...memory, last: { ...memory.last, isTrailed: true } }
  // Loro loses the caret at a remote change, and puts it back afterwards.
  const isPutBack = memory.last?.fresh && tr.selection.empty && tr.selection.head === memory.last.end
  const moves = !tr.docChanged && !tr.selection.eq(before.selection) && !isPutBack
  if (!isOwn || !(tr.docChanged || tr.storedMarksSet || moves)) return memory

  const { last, unfinished } = memory
  const isComposing = tr.getMeta("composition") !== undefined
  // Text entered at the conversion may yet refute it, and a composition takes several transactions to arrive.
  const continues = last && tr.docChanged && tr.selection.head > last.end && (last.fresh || isComposing)
  const was = { from: tr.mapping.map(before.selection.from), to: tr.mapping.map(before.selection.to) }
  // A command may edit on its way to another block, as Tab does when it adds a row.
  const jumps = tr.selectionSet && (was.to < tr.selection.$from.start() || tr.selection.$to.end() < was.from)
  const leaves = (moves || jumps) && !isComposing && !isUndoOrRedo(tr, before)
  return {
    ...memory,
    inputs: leaves ? leftBehind(unfinished, tr.doc, was, tr.selection) : [],
    last: continues ? { ...last, fresh: false } : null,
    wrapped: null,
  }
}

/** Undoes a conversion across the changes since. Returns where its markers stand again, or `null` if they are gone. */
export function takeBack(tr: Transform, last: Last): Range[] | null {
  const mapping = chained(last.mapping)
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
