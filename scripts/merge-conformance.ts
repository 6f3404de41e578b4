// Edits to real files, merged here and by `git merge-file`. They are random pairs, or those of real merges.

import { spawnSync } from "node:child_process"
import { mkdtempSync, rmSync, writeFileSync } from "node:fs"
import { tmpdir } from "node:os"
import { join } from "node:path"
import fc from "fast-check"
import { Transform } from "prosemirror-transform"
import type { Markdown } from "../dist/index.js"
import { type Codec, merge } from "../dist/parts.js"

const PAIRS = 12

/** Each gives what stands in the place of a line, with a word that nothing else has. */
const EDITS: ((line: string, word: string) => string[])[] = [
  (line, word) => [line.replace(/ [a-z]{3,} /, ` ${word} `)],
  (line, word) => [line.replace(/ ([a-z]+\W*)$/, ` ${word} $1`)],
  (line) => [line.replace(/ [a-z]{2,}( [a-z]+ )/, "$1")],
  (line) => [line.replace(/ ([a-z]{4,}) /, " **$1** ")],
  (line) => [line.replace(/^(\w.{20,}?[a-z]) ([a-z])/, "$1\n\n$2")],
  (line) => (/^\s*(?:[-*] )?\w/.test(line) ? [] : [line]),
  (line, word) => [line.replace(/^(\s*[-*] ).*/, `$1${word} is new\n$&`).replace(/^#+ .*/, `$&\n\n${word} is new.`)],
]

function edited(text: string, around: number, [shift = 0, kind = 0]: number[], word: string): string {
  const lines = text.split("\n")
  const index = (around + (shift % 4)) % lines.length
  lines.splice(index, 1, ...EDITS[kind % EDITS.length](lines[index], word))
  return lines.join("\n")
}

/** It is `null` for a conflict. */
function mergedByGit(texts: Record<"mine" | "base" | "theirs", string>): string | null {
  const folder = mkdtempSync(join(tmpdir(), "merge-"))
  for (const [name, text] of Object.entries(texts)) writeFileSync(join(folder, name), text)
  const { status, stdout, error } = spawnSync("git", ["merge-file", "-p", "mine", "base", "theirs"], { cwd: folder })
  rmSync(folder, { recursive: true })
  if (error) throw error
  return status === 0 ? String(stdout) : null
}

export interface Outcome {
  isCleanInGit: boolean
  /** As git's result, or with each new word where git has none. */
  isRight: boolean
  hasConflict: boolean
  git: string | null
  saved: string
}

export function randomMerges({ open, update }: Markdown, base: string): Outcome[] {
  const numbers = fc.noBias(fc.array(fc.nat(1e6), { minLength: 5, maxLength: 5 }))
  const outcomes: Outcome[] = []
  for (const [around, ...rest] of fc.sample(numbers, { seed: base.length, numRuns: 20 * PAIRS })) {
    const [own, theirs] = [edited(base, around, rest, "quince"), edited(base, around, rest.slice(2), "medlar")]
    if (own === base || theirs === base || outcomes.length === PAIRS) continue
    const [file, twin] = [open(base), open(base)]
    const { doc } = update(new Transform(file.doc), own)
    const mine = twin.save(doc)
    const conflicts: object[] = []
    const saved = file.save(
      file.receive(new Transform(doc), theirs, { onConflict: (conflict) => void conflicts.push(conflict) }).doc,
    )
    const git = mergedByGit({ mine, base, theirs })
    const keepsWords = (`${mine} ${theirs}`.match(/quince|medlar/g) ?? []).every((word) => saved.includes(word))
    const isRight = git === null ? keepsWords : saved === git
    outcomes.push({ isCleanInGit: git !== null, isRight, hasConflict: conflicts.length > 0, git, saved })
  }
  return outcomes
}

/** A merge from a git history. Where git has a conflict, it is right if it has each word that is new on a side. */
export function realMerge(codec: Codec, { base, mine, theirs }: Record<"base" | "mine" | "theirs", string>): Outcome {
  const conflicts: object[] = []
  const saved = merge(codec, { base, mine, theirs }, { onConflict: (conflict) => void conflicts.push(conflict) })
  const git = mergedByGit({ mine, base, theirs })
  // Written afresh, `&ndash;` and `<code>` are no words.
  const wordsOf = (text: string): Set<string> => new Set(codec.serialize(codec.parse(text)).match(/[\p{L}\p{N}]+/gu))
  const [olds, words] = [wordsOf(base), wordsOf(saved)]
  const keepsWords = [...wordsOf(mine), ...wordsOf(theirs)].every((word) => olds.has(word) || words.has(word))
  const isRight = git === null ? keepsWords : saved === git
  return { isCleanInGit: git !== null, isRight, hasConflict: conflicts.length > 0, git, saved }
}
