import { isPunctuation, isSpace, isUnspaced } from "./characters.ts"

/** The built-in markers and their roles. */
export const EMPHASIS: Readonly<Record<string, string>> = {
  "*": "italic",
  _: "italic",
  "**": "bold",
  __: "bold",
  "~~": "strike",
  "~": "strike",
}

const isBoundary = (char: string): boolean => isSpace(char) || isPunctuation(char)

/**
 * CommonMark's flanking rule. `inner` is the character on the content's side of the run and `outer` the one on its
 * other side, so the same test serves openers and closers.
 */
export function flanks(run: string, outer: string, inner: string): boolean {
  if (isSpace(inner)) return false
  return isBoundary(outer) || (run[0] !== "_" && !isPunctuation(inner))
}

/** The stricter rule for a run whose partner stands in another paragraph. */
function flanksAcross(run: string, outer: string, inner: string): boolean {
  if (!/^(\*{1,3}|_{1,3}|~~)$/.test(run) || isSpace(inner)) return false
  return isBoundary(outer) || (run.length > 1 && run[0] !== "_" && (isUnspaced(outer) || isUnspaced(inner)))
}

// A single `*` or `_` beside these is a subscript, a product or a pointer: `$\hat{a}_i$`, `$b_{j}$`, `$x^*$`, `a*(b)`.

export const opensAcross = (run: string, before: string, after: string): boolean =>
  flanksAcross(run, before, after) && (run.length > 1 || !/[}^]/.test(before))

export const closesAcross = (run: string, before: string, after: string): boolean =>
  flanksAcross(run, after, before) && (run.length > 1 || !/[{(\\]/.test(after))
