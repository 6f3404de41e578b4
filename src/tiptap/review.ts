import { type Command, Extension } from "@tiptap/core"
import type { Command as PlainCommand } from "prosemirror-state"
import { propose } from "../host/proposal.ts"
import {
  acceptAll,
  acceptChange,
  type Change,
  nextChange,
  previousChange,
  rejectAll,
  rejectChange,
} from "../review/commands.ts"
import { type ReviewOptions, review } from "../views/review/plugin.ts"

declare module "@tiptap/core" {
  interface Commands<ReturnType> {
    markdownReview: Record<"acceptChange" | "rejectChange", (change?: Change) => ReturnType> &
      Record<"propose" | "acceptAll" | "rejectAll" | "nextChange" | "previousChange", () => ReturnType>
  }
}

const run =
  (command: PlainCommand): Command =>
  ({ state, dispatch }) =>
    command(state, dispatch)

/** The review of another writer's changes. `propose()` marks what its chain does as such. */
export const Review: Extension<ReviewOptions> = Extension.create<ReviewOptions>({
  name: "markdownReview",
  // Ahead of the keymaps, which take Backspace with any modifier.
  priority: 1100,
  addProseMirrorPlugins() {
    return [review(this.options)]
  },
  addCommands: () => ({
    propose:
      () =>
      ({ tr }) =>
        Boolean(propose(tr)),
    acceptChange: (change) => run(acceptChange(change)),
    rejectChange: (change) => run(rejectChange(change)),
    acceptAll: () => run(acceptAll),
    rejectAll: () => run(rejectAll),
    nextChange: () => run(nextChange),
    previousChange: () => run(previousChange),
  }),
})
