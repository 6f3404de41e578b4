// An opener of a raw block that was text, such as a lone `$$`, may find a closer in any later change.

import type { Node } from "prosemirror-model"
import { isAsciiPunctuation } from "../grammar/characters.ts"
import type { Replacement } from "../grammar/replace.ts"
import { replaced } from "../grammar/replace.ts"
import type { Patch, Save } from "./session.ts"
import { readsAs, tryToRead } from "./verify.ts"

/** The patches, with an escape before each such opener if they need that. It is `null` if that is not enough. */
export function withUnclosedEscaped(save: Save, nodes: readonly Node[], patches: Patch[]): Replacement[] | null {
  const { source, unclosed } = save.source.parsed
  if (unclosed.length === 0 && !patches.some(({ hasUnclosed }) => hasUnclosed)) return patches
  const escapes = unclosed
    .filter(
      (at) => isAsciiPunctuation(source.clean.charAt(at)) && !patches.some(({ from, to }) => from <= at && at < to),
    )
    .map((at): Replacement => ({ from: at, to: at + 1, text: literalOpener(source.clean, at) }))
  const escaped = [...patches, ...escapes].sort((a, b) => a.from - b.from || a.to - b.to)
  const readsRightly = (changes: Replacement[]): boolean => {
    const result = tryToRead(save, replaced(source, changes))
    return result !== null && readsAs(save, result, nodes, { atStart: true, atEnd: true })
  }
  return [patches, escaped].find(readsRightly) ?? null
}

/** The first character of an opener, such that it opens nothing and reads as before. A backslash was an escape. */
const literalOpener = (text: string, at: number): string => (text[at] === "\\" ? "" : `\\${text[at]}`)
