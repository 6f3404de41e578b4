// Taking earlier edits out of a document.

import { Fragment, type Node } from "prosemirror-model"
import type { Transform } from "prosemirror-transform"
import { areAmong } from "../../align/counts.ts"
import type { Roles } from "../../host/roles.ts"
import { differingRange, restoreDocument } from "../../host/steps.ts"
import { footnotesIn, referencesIn } from "../../insert/footnotes.ts"
import type { OnConflict } from "../../merge/conflicts.ts"
import { changeInto } from "../../update/update.ts"
import { type Merging, savedAgainst, withChanges } from "../merging.ts"
import { type Edit, type EditLog, ownEditsOf } from "./log.ts"
import { mergeUndo } from "./merge.ts"
import { addedWords, removedWords } from "./words.ts"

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

/**
 * What a merge has left of an edit, such as nothing of a deletion if the block has stayed. That is the difference between
 * receiving the other writer's text before the edit and after it. Where those merges go another way than the real one went,
 * the edit is taken as it was made.
 */
function asMerged(merging: Merging, doc: Node, edit: Edit): Edit {
  // A block that has stayed only for the edit's sake is not to go with it.
  if (!edit.concurrent || edit.concurrent.conflicts.some(({ theirs }) => !theirs)) return edit
  const { base, source, text, conflicts } = edit.concurrent
  function receiving(own: Node): { doc: Node; hasNewConflict: boolean } {
    let hasNewConflict = false
    const onConflict: OnConflict = (asked) => {
      hasNewConflict ||= conflicts.every((known) => addedWords(known.base, asked.base).length > 0)
      return conflicts.find((known) => known.base === asked.base && known.mine === asked.mine)?.answer
    }
    const parses = {
      base: merging.reread(base),
      mine: savedAgainst(merging, own, source),
      theirs: merging.reread(text),
    }
    return { doc: withChanges({ ...merging, onConflict }, own, parses), hasNewConflict }
  }
  const [{ doc: before }, { doc: after, hasNewConflict }] = [receiving(edit.before), receiving(edit.after)]
  const due = [...removedWords(edit.before, edit.after), ...removedWords(merging.reread(text).doc, after)]
  const isAstray = (hasNewConflict && !doc.eq(after)) || !areAmong(removedWords(before, after), due)
  return isAstray ? edit : { ...edit, before, after, previous: before, own: ownEditsOf(edit) }
}

/** Whether a merge has made an edit add more than the person did, as the second version of a block does. */
function addsVersion({ before, after, own }: Edit): boolean {
  if (!own) return false
  const typed = own.flatMap((edit) => addedWords(edit.before, edit.after))
  return !areAmong(addedWords(before, after), typed)
}

/** `byPositions` is what the history has made of the document, which is right if nobody has touched the edit's blocks. */
function withoutEdit(merging: Merging, doc: Node, logged: Edit, byPositions: Node): Node {
  if (doc.eq(logged.after)) return logged.before
  const isPlain = !logged.concurrent?.conflicts.length && !addsVersion(logged)
  if (isPlain && isInverse(merging.codec.roles, logged, doc, byPositions)) return byPositions
  const edit = asMerged(merging, doc, logged)
  if (doc.eq(edit.after)) return edit.before
  // By now the other version may have been deleted in favour of this one, so only the person's own part is taken back.
  if (addsVersion(edit)) return withoutEdits(merging, doc, ownEditsOf(edit), byPositions)
  return mergeUndo(merging, doc, edit, byPositions)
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
