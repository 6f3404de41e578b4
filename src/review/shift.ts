// A change of the snapshots as a step, so that the undo history takes it back together with the document's steps.

import { type Node, Slice } from "prosemirror-model"
import { ReplaceStep, StepResult } from "prosemirror-transform"
import type { Snapshots } from "./snapshots.ts"

/** It leaves the document as it is. To a collaboration server, it is a replacement of nothing with nothing. */
export class Shift extends ReplaceStep {
  readonly before: Snapshots
  readonly after: Snapshots

  constructor(before: Snapshots, after: Snapshots) {
    // The history merges no step that is marked as one of structure.
    super(0, 0, Slice.empty, true)
    this.before = before
    this.after = after
  }

  override apply(doc: Node): StepResult {
    return StepResult.ok(doc)
  }

  override invert(): Shift {
    return new Shift(this.after, this.before)
  }

  override map(): Shift {
    return this
  }
}
