// Taking earlier edits out of a document.

import { Fragment, type Node } from "prosemirror-model"
import type { Transform } from "prosemirror-transform"
import type { Roles } from "../../host/roles.ts"
import { differingRange, restoreDocument } from "../../host/steps.ts"
import { footnotesIn, referencesIn } from "../../insert/footnotes.ts"
import type { OnConflict } from "../../merge/conflicts.ts"
import { changeInto } from "../../update/update.ts"
import { type Merging, withChanges } from "../merging.ts"
import { type Edit, type EditLog, ownEditsOf, type Received } from "./log.ts"
import { mergeUndo } from "./merge.ts"
import { addedWords, beyond, removedWords } from "./words.ts"

/** The top-level blocks in which one document differs from another, with a neighbour on each side. */
function blocksAroundChange(doc: Node, other: Node): Fragment {
  const { from, oldTo } = differingRange(doc, other)
  const [first, last] = [doc.resolve(from).index(0), doc.resolve(oldTo).indexAfter(0)]
  return Fragment.from(doc.children.slice(Math.max(0, first - 1), last + 1))
}

/** Whether going from `doc` to `next` is the very inverse of an edit. A footnote's label may mean another note by now. */
function isInverse(roles: Roles, { before, after }: Edit, doc: Node, next: Node): boolean {
  const [removed, restored] = [blocksAroundChange(after, before), blocksAroundChange(before, after)]
  const hasLabels = [removed, restored].some((own) => referencesIn(roles, own).size + footnotesIn(roles, own).size > 0)
  return !hasLabels && removed.eq(blocksAroundChange(doc, next)) && restored.eq(blocksAroundChange(next, doc))
}

/** Whether an edit has added or removed a word that the person's side of a conflict had. */
function isInConflict({ before, after }: Edit, { conflicts }: Received): boolean {
  const changed = (old: Node | string, next: Node | string): Set<string> =>
    new Set([...addedWords(old, next), ...removedWords(old, next)])
  const own = changed(before, after)
  return conflicts.some(({ base, mine }) => [...changed(base, mine)].some((word) => own.has(word)))
}

/**
 * What a conflict has left of an edit, such as nothing of a deletion if the block has stayed. That is the difference between
 * receiving the text before the edit and after it.
 */
function afterConflict(merging: Merging, edit: Edit, received: Received): Edit {
  if (!isInConflict(edit, received)) return edit
  const onConflict: OnConflict = ({ base, mine }) =>
    received.conflicts.find((known) => known.base === base && known.mine === mine)?.answer
  const receiving = (doc: Node): Node =>
    withChanges({ ...merging, onConflict }, doc, received.base, merging.reread(received.text))
  const [before, after] = [receiving(edit.before), receiving(edit.after)]
  // More words to bring back are a second version, since the other writer had seen the edit and has changed it.
  const isOlder = beyond(removedWords(before, after), removedWords(edit.before, edit.after)).length > 0
  return isOlder ? edit : { ...edit, before, after, own: ownEditsOf(edit) }
}

/** Whether a merge has made an edit add more than the person did, as the second version of a block does. */
function addsVersion({ before, after, own }: Edit): boolean {
  if (!own) return false
  const typed = own.flatMap((edit) => addedWords(edit.before, edit.after))
  return beyond(addedWords(before, after), typed).length > 0
}

/** `byPositions` is what the history has made of the document, which is right if nobody has touched the edit's blocks. */
function withoutEdit(merging: Merging, doc: Node, logged: Edit, byPositions: Node): Node {
  if (doc.eq(logged.after)) return logged.before
  const edit = logged.received.reduce((own, received) => afterConflict(merging, own, received), logged)
  if (doc.eq(edit.after)) return edit.before
  // By now the other version may have been deleted in favour of this one, so only the person's own part is taken back.
  if (addsVersion(edit)) return withoutEdits(merging, doc, ownEditsOf(edit), byPositions)
  return isInverse(merging.codec.roles, edit, doc, byPositions)
    ? byPositions
    : mergeUndo(merging, doc, edit, byPositions)
}

const withoutEdits = (merging: Merging, doc: Node, edits: EditLog, byPositions: Node): Node =>
  edits.reduceRight((own, edit) => withoutEdit(merging, own, edit, byPositions), doc)

/** Adds the steps that make `tr`'s document, which the history has made, what `doc` is without some edits. */
export function revert(merging: Merging, tr: Transform, doc: Node, edits: EditLog): void {
  const reverted = withoutEdits(merging, doc, edits, tr.doc)
  changeInto(merging.equivalence, tr, reverted)
  // Nothing is undone, so even what Markdown does not show is as it was.
  if (reverted === doc) restoreDocument(tr, doc)
}
