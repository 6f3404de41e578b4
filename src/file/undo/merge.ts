// An undo as a merge. The base is the document after the edit, `mine` the one before it, and `theirs` the present one.
// It owes the person the words that the edit deleted. Where it owes none, it gives way to the other writer.

import type { Node } from "prosemirror-model"
import { less } from "../../align/counts.ts"
import { differencesByKey } from "../../align/differences.ts"
import { textOf } from "../../compare/likeness.ts"
import { differingRange } from "../../host/steps.ts"
import { mapVersions } from "../../merge/chunks.ts"
import type { Conflict, OnConflict } from "../../merge/conflicts.ts"
import type { Parsed } from "../../parse/parser.ts"
import { type Merging, merged, savedAgainst, withPendingReferences } from "../merging.ts"
import type { Edit } from "./log.ts"
import { addedWords, removedWords } from "./words.ts"

const lettersAfter = (doc: Node, pos: number): string =>
  /^\p{L}*/u.exec(doc.resolve(pos).nodeAfter?.text ?? "")?.[0] ?? ""

/** The mending of a slip removes no more letters than this. */
const MAX_SLIP = 2

/**
 * The word inside which an edit starts, if the edit has lengthened it, or has mended a slip in what was just typed. The word
 * is still there, so its old spelling is not worth a second version of its block.
 */
function respelledWord({ start, before, after }: Edit): string | undefined {
  const { from } = differingRange(before, after)
  const [head] = /\p{L}+$/u.exec(before.resolve(from).nodeBefore?.text ?? "") ?? []
  if (!head) return undefined
  const [word, next] = [head + lettersAfter(before, from), head + lettersAfter(after, from)]
  // The next word may only start like one that was deleted.
  if (!addedWords(before, after).includes(next)) return undefined
  if (word === head) return word
  const isOld = removedWords(start, after).some((old) => word.includes(old))
  return isOld || less([...word], [...next]).length > MAX_SLIP ? undefined : word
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
  const respelled = respelledWord(edit)
  const owedIn = ({ base, mine }: Conflict): string[] => less(addedWords(base, mine), respelled ? [respelled] : [])
  const owed = owedIn(texts)
  // The markers of a shortcut, such as `## `, would stay if the typing that has led to it can no longer be undone.
  if (owed.length === 0 && isShortcut(edit) && !isIntact({ ...texts, mine: saved(edit.previous).text })) return doc
  const mergeAsking = (onConflict: OnConflict): Node => merged({ ...merging, onConflict }, parses, "theirs", doc)
  if (owed.length > 0 && putsBack(before, doc, byPositions, owed)) {
    const conflicts: Conflict[] = []
    const result = mergeAsking((conflict) => void conflicts.push(conflict))
    return conflicts.length === 0 ? result : byPositions
  }
  const answers: string[] = []
  const result = mergeAsking((conflict) => {
    const answer = merging.onConflict?.({ ...conflict })
    if (typeof answer === "string") answers.push(answer)
    return answer ?? (owedIn(conflict).length > 0 ? undefined : conflict.theirs)
  })
  // An edit that deleted no word has none to bring back, so more words would be doubles, or ones that they have deleted.
  const hasDoubles = addedWords(doc, result).length > 0 && removedWords(before, after).length === 0
  return hasDoubles && answers.length === 0 ? doc : result
}
