// Taking an earlier edit out of a document. The base of that merge is the document after the edit, one side is the document
// before the edit, and the other side is the document as it is now.

import { Fragment, type Node } from "prosemirror-model"
import type { Transform } from "prosemirror-transform"
import { countEach } from "../align/counts.ts"
import { differencesByKey } from "../align/differences.ts"
import { textOf } from "../compare/likeness.ts"
import { wordsIn } from "../compare/tokens.ts"
import type { Roles } from "../host/roles.ts"
import { differingRange, restore } from "../host/steps.ts"
import { footnotesIn, referencesIn } from "../insert/footnotes.ts"
import { mapVersions } from "../merge/chunks.ts"
import type { Conflict, OnConflict } from "../merge/conflicts.ts"
import { MIN_WORDS } from "../merge/text/words.ts"
import type { Parsed } from "../parse/parser.ts"
import { changeInto } from "../update/update.ts"
import type { Edit, EditLog } from "./edit-log.ts"
import { type Merging, merged, savedAgainst, withPendingReferences } from "./merging.ts"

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

/** The words that a text has more often than another. */
function extraWords(text: string, other: string): string[] {
  const others = countEach(wordsIn(other))
  return [...countEach(wordsIn(text))].flatMap(([word, count]) =>
    Array.from({ length: count - (others.get(word) ?? 0) }, () => word),
  )
}

const hasExtraWords = (doc: Node, other: Node): boolean => extraWords(textOf(doc), textOf(other)).length > 0

/** The words that an undo brings back. One that it only shortens is not among them. */
function restoredWords({ base, mine }: Conflict): string[] {
  const removed = extraWords(base, mine)
  return extraWords(mine, base).filter((word) => !removed.some((own) => own.includes(word)))
}

/** Whether `next` is `doc` with some words of `before` put in at one place, where they stick to nothing new. */
function putsBack(before: Node, doc: Node, next: Node, words: readonly string[]): boolean {
  const { from, oldTo } = differingRange(doc, next)
  if (from < oldTo || !doc.resolve(from).parent.isTextblock) return false
  const [old, text] = [textOf(doc), textOf(next)]
  const known = new Set(`${old} ${textOf(before)}`.split(/\s/))
  const isApart = text.split(/\s/).every((run) => known.has(run))
  return isApart && extraWords(text, old).sort().join() === [...words].sort().join()
}

/** Whether theirs still has the words of the base that mine changes, with the white space around them. */
function isIntact({ base, mine, theirs }: Conflict): boolean {
  const [olds, news] = [base, mine].map((text) => text.split(/(\s)/)) as [string[], string[]]
  const found = differencesByKey(olds, news, String)
  return found.every(({ from, to }) => theirs.includes(olds.slice(Math.max(0, from - 1), to + 1).join("")))
}

/** `byPositions` is what the history has made of the document, which is right if nobody has touched the edit's blocks. */
function withoutEdit(merging: Merging, doc: Node, edit: Edit, byPositions: Node): Node {
  const { before, after } = edit
  if (doc.eq(after)) return before
  if (isInverse(merging.codec.roles, edit, doc, byPositions)) return byPositions
  const docs = { base: after, mine: before, theirs: doc }
  const saved = (own: Node): Parsed => savedAgainst(merging, own, merging.latest)
  const parses = withPendingReferences(merging, [before, doc], mapVersions(docs, saved))
  const texts = mapVersions(parses, ({ text }) => text)
  // Only the history can undo an edit that Markdown does not show, such as an empty line.
  if (texts.mine === texts.base) return saved(byPositions).text === texts.theirs ? byPositions : doc
  const restored = restoredWords(texts)
  // The markers of a shortcut, such as `## `, would come back beside text that they never marked.
  if (restored.length === 0 && before.textContent.length > after.textContent.length && !isIntact(texts)) return doc
  // A slip that the person typed and corrected is not worth a second version of its block. Any other deleted word is.
  const olds = extraWords(textOf(edit.start), textOf(after))
  const isTyped = (word: string): boolean => restored.includes(word) && !olds.some((old) => word.includes(old))
  const isSlip = (words: string[]): boolean => words.length < MIN_WORDS && words.every(isTyped)
  const mergeAsking = (onConflict: OnConflict): Node => merged({ ...merging, onConflict }, parses, "theirs", doc)
  if (!isSlip(restored) && putsBack(before, doc, byPositions, restored)) {
    const conflicts: Conflict[] = []
    const result = mergeAsking((conflict) => void conflicts.push(conflict))
    return conflicts.length === 0 ? result : byPositions
  }
  const answers: string[] = []
  const result = mergeAsking((conflict) => {
    const answer = merging.onConflict?.({ ...conflict })
    if (typeof answer === "string") answers.push(answer)
    return answer ?? (isSlip(restoredWords(conflict)) ? conflict.theirs : undefined)
  })
  // An edit that deleted no word has none to bring back, so more words would be doubles, or ones that they have deleted.
  return answers.length === 0 && hasExtraWords(result, doc) && !hasExtraWords(before, after) ? doc : result
}

/** Adds the steps that make `tr`'s document, which the history has made, what `doc` is without some edits. */
export function revert(merging: Merging, tr: Transform, doc: Node, edits: EditLog): void {
  const reverted = edits.reduceRight((own, edit) => withoutEdit(merging, own, edit, tr.doc), doc)
  changeInto(merging.equivalence, tr, reverted)
  if (reverted !== doc || tr.doc.eq(doc)) return
  // Nothing is undone, so even what Markdown does not show is as it was.
  const { from, oldTo, newTo } = differingRange(tr.doc, doc)
  restore(tr, from, oldTo, doc.slice(from, newTo))
}
