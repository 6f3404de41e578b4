// A change of the snapshots as a step, so that the undo history takes it back together with the document's steps.

import { type Node, Slice } from "prosemirror-model"
import { ReplaceStep, StepResult, type Transform } from "prosemirror-transform"
import { afterProposal, rebased, type Snapshots } from "./snapshots.ts"

/** It leaves the document as it is. To a collaboration server, it is a replacement of nothing with nothing. */
export class Shift extends ReplaceStep {
  readonly before: Snapshots
  readonly after: Snapshots
  /** The document in which a change was accepted. Only an accept changes what a rejection of all would give. */
  readonly acceptedIn: Node | undefined

  constructor(before: Snapshots, after: Snapshots, acceptedIn?: Node) {
    // The history merges no step that is marked as one of structure.
    super(0, 0, Slice.empty, true)
    this.before = before
    this.after = after
    this.acceptedIn = acceptedIn
  }

  override apply(doc: Node): StepResult {
    return StepResult.ok(doc)
  }

  override invert(): Shift {
    return new Shift(this.after, this.before, this.acceptedIn)
  }

  override map(): Shift {
    return this
  }
}

/** Shifts that follow on each other, as one. */
export function joinedShift(shifts: readonly Shift[]): Shift | undefined {
  const [first, last] = [shifts[0], shifts.at(-1)]
  return first && last && new Shift(first.before, last.after, shifts.find(({ acceptedIn }) => acceptedIn)?.acceptedIn)
}

export const shiftIn = ({ steps }: Transform): Shift | undefined =>
  joinedShift(steps.filter((step) => step instanceof Shift))

/**
 * The snapshots after a shift that came with a change from `before` to `doc`. If others have come in between, as when a later
 * proposal is not in the history, an undo counts as one more proposal.
 */
export function shifted(snapshots: Snapshots, shift: Shift, before: Node, doc: Node): Snapshots {
  if (snapshots === shift.before) return shift.after
  const own = shift.acceptedIn ? rebased(snapshots, shift, before, shift.acceptedIn) : snapshots
  return { ...afterProposal(own, before, doc), text: snapshots.text ?? shift.after.text }
}
