import type { Mark } from "prosemirror-model"
import { obtain } from "../memo.ts"
import type { Edit } from "./edits.ts"
import type { UpdateEquivalence } from "./equivalence.ts"

/** Collects the changes of marks along a text block, as few edits. */
interface MarkChanges {
  note(from: number, to: number, old: readonly Mark[], next: readonly Mark[]): void
  /** Those that remove come last, so they are applied first. */
  all(): Edit[]
}

export function markChanges({ markKey }: UpdateEquivalence, start: number): MarkChanges {
  const keys = new Map<Mark, string | null>()
  const keyOf = (mark: Mark): string | null => obtain(keys, mark, markKey)
  const edits = { addMark: [] as Edit[], removeMark: [] as Edit[] }
  const latest = new Map<string, Edit>()
  function note(
    kind: keyof typeof edits,
    from: number,
    to: number,
    marks: readonly Mark[],
    others: readonly Mark[],
  ): void {
    for (const mark of marks) {
      const key = keyOf(mark)
      if (key === null || others.some((other) => keyOf(other) === key)) continue
      const last = latest.get(kind + key)
      if (last?.to === start + from) last.to = start + to
      else {
        const edit: Edit = { kind, from: start + from, to: start + to, mark }
        latest.set(kind + key, edit)
        edits[kind].push(edit)
      }
    }
  }
  return {
    note(from, to, old, next) {
      note("addMark", from, to, next, old)
      note("removeMark", from, to, old, next)
    },
    all: () => [...edits.addMark, ...edits.removeMark],
  }
}
