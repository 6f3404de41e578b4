// What the commands for toolbars share.

import type { Mark, Node, ResolvedPos } from "prosemirror-model"
import { type Command, EditorState, type Transaction } from "prosemirror-state"
import type { Internals } from "../../codec.ts"
import type { Roles } from "../../host/roles.ts"
import { withSteps } from "../../host/steps.ts"
import { commonMarks, isItem, isTablePart } from "../../host/structure.ts"
import { startUndoStep } from "../../host/undo-step.ts"
import { stepByStep } from "../../host/yjs.ts"
import { codecIn } from "../../insert/editor-codec.ts"

/** Changes a transaction. It is false where it does not apply, and the transaction is then thrown away. */
export type Action = (codec: Internals, tr: Transaction) => boolean

/** The commands of a Tiptap chain share one transaction, so the action is first tried on another. */
export function commandOf(action: Action, given?: Internals): Command {
  return (state, dispatch) => {
    const { tr } = state
    const codec = given ?? codecIn(state)
    const draft = EditorState.create({ doc: tr.doc, selection: tr.selection }).tr
    if (!codec || !action(codec, draft)) return false
    if (!dispatch) return true
    withSteps(stepByStep(tr), draft.steps).setSelection(draft.selection.getBookmark().resolve(tr.doc))
    dispatch(startUndoStep(state, tr).scrollIntoView())
    return true
  }
}

/** Whether Markdown can have any block as this child. A table has none, and an item's first line may have a task's box. */
export const takesBlocks = (roles: Roles, { type }: Node, index: number): boolean =>
  !isTablePart(roles, type) && !(isItem(roles, type) && index === 0)

/** The marks of an inline node that replaces a range. It is `null` in code, and where there is no text block. */
export function marksFor(roles: Roles, $from: ResolvedPos, $to: ResolvedPos): readonly Mark[] | null {
  const nodes = $from.pos < $to.pos ? [$from.nodeAfter, $to.nodeBefore] : [$from.nodeBefore, $to.nodeAfter]
  const marks = commonMarks(nodes.map((node) => node?.marks ?? []))
  const isCode = $to.parent.type.spec.code || marks.some(({ type }) => type === roles.marks.code || type.spec.code)
  return $to.parent.inlineContent && !isCode ? marks : null
}
