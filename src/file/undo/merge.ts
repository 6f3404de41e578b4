// An undo as a merge. The base is the document after the edit, `mine` the one before it, and `theirs` the present one.
// It owes the person the words that the edit deleted. Where it owes none, it gives way to the other writer.

import type { Node } from "prosemirror-model"
import { differencesByKey } from "../../align/differences.ts"
import { textOf } from "../../compare/likeness.ts"
import { differingRange } from "../../host/steps.ts"
import { mapVersions } from "../../merge/chunks.ts"
import type { Conflict, OnConflict } from "../../merge/conflicts.ts"
import { MIN_WORDS } from "../../merge/text/words.ts"
import type { Parsed } from "../../parse/parser.ts"
import { type Merging, merged, savedAgainst, withPendingReferences } from "../merging.ts"
import type { Edit } from "./log.ts"
import { addedWords, removedWords } from "./words.ts"

/** The words that an undo brings back. One that it only shortens is not among them. */
function restoredWords({ base, mine }: Conflict): string[] {
  const removed = removedWords(base, mine)
  return addedWords(base, mine).filter((word) => !removed.some((own) => own.includes(word)))
}

/** Whether some restored words are owed. A slip that the person typed and corrected is not worth a second version of its block. */
function debtOf({ start, after }: Edit, restored: readonly string[]): (words: string[]) => boolean {
  const olds = removedWords(start, after)
  const isTyped = (word: string): boolean => restored.includes(word) && !olds.some((old) => word.includes(old))
  return (words) => words.length >= MIN_WORDS || !words.every(isTyped)
}

/** Whether `next` is `doc` with some words of `before` put in at one place, where they stick to nothing new. */
function putsBack(before: Node, doc: Node, next: Node, words: readonly string[]): boolean {
  const { from, oldTo } = differingRange(doc, next)
  if (from < oldTo || !doc.resolve(from).parent.isTextblock) return false
  const known = new Set(`${textOf(doc)} ${textOf(before)}`.split(/\s/))
  const runs = textOf(next).split(/\s/)
  return runs.every((run) => known.has(run)) && addedWords(doc, next).sort().join() === [...words].sort().join()
}

/** A shortcut puts markup in the place of some text. */
function isShortcut({ before, after }: Edit): boolean {
  const { from, newTo } = differingRange(before, after)
  return from < newTo && after.textContent.length < before.textContent.length
}

/** Whether theirs still has the words of the base that mine changes, with the white space around them. */
function isIntact({ base, mine, theirs }: Conflict): boolean {
  const [olds, news] = [base, mine].map((text) => text.split(/(\s)/)) as [string[], string[]]
  const found = differencesByKey(olds, news, String)
  return found.every(({ from, to }) => theirs.includes(olds.slice(Math.max(0, from - 1), to + 1).join("")))
}

/** `byPositions` is what the history has made of the document. */
export function mergeUndo(merging: Merging, doc: Node, edit: Edit, byPositions: Node): Node {
  const { before, after } = edit
  const docs = { base: after, mine: before, theirs: doc }
  const saved = (own: Node): Parsed => savedAgainst(merging, own, merging.latest)
  const parses = withPendingReferences(merging, [before, doc], mapVersions(docs, saved))
  const texts = mapVersions(parses, ({ text }) => text)
  // Only the history can undo an edit that Markdown does not show, such as an empty line.
  if (texts.mine === texts.base) return saved(byPositions).text === texts.theirs ? byPositions : doc
  const restored = restoredWords(texts)
  // The markers of a shortcut, such as `## `, would stay if the typing that has led to it can no longer be undone.
  if (restored.length === 0 && isShortcut(edit) && !isIntact({ ...texts, mine: saved(edit.previous).text })) return doc
  const owes = debtOf(edit, restored)
  const mergeAsking = (onConflict: OnConflict): Node => merged({ ...merging, onConflict }, parses, "theirs", doc)
  if (owes(restored) && putsBack(before, doc, byPositions, restored)) {
    const conflicts: Conflict[] = []
    const result = mergeAsking((conflict) => void conflicts.push(conflict))
    return conflicts.length === 0 ? result : byPositions
  }
  const answers: string[] = []
  const result = mergeAsking((conflict) => {
    const answer = merging.onConflict?.({ ...conflict })
    if (typeof answer === "string") answers.push(answer)
    return answer ?? (owes(restoredWords(conflict)) ? undefined : conflict.theirs)
  })
  // An edit that deleted no word has none to bring back, so more words would be doubles, or ones that they have deleted.
  const hasDoubles = addedWords(doc, result).length > 0 && removedWords(before, after).length === 0
  return hasDoubles && answers.length === 0 ? doc : result
}
