// New blocks that both sides have put in one place.

import type { Node } from "prosemirror-model"
import { differencesByKey } from "../../align/differences.ts"
import { areAlike, pairUp } from "./pairs.ts"
import type { Merge } from "./session.ts"

/** Fewer words than this may be in another block by chance. */
const MIN_WORDS = 3

/** Whether one block is another with words added. */
function hasGrownFrom(grown: Node, old: Node): boolean {
  const [words, olds] = [grown, old].map(({ textContent }) => textContent.split(/\s+/)) as [string[], string[]]
  const found = words.reduce((count, word) => count + Number(word === olds[count]), 0)
  const isPlain = old.isTextblock && old.children.every(({ isText, marks }) => isText && marks.length === 0)
  return isPlain && grown.sameMarkup(old) && found === olds.length && found >= MIN_WORDS && areAlike(grown, old)
}

function mergeUnequal(mine: readonly Node[], theirs: readonly Node[]): Node[] {
  const merged: Node[] = []
  let [mineTaken, theirsTaken] = [0, 0]
  for (const [index, otherIndex] of pairUp(mine, theirs)) {
    const [own, other] = [mine[index] as Node, theirs[otherIndex] as Node]
    const grown = hasGrownFrom(own, other) ? own : hasGrownFrom(other, own) && other
    if (!grown) continue
    merged.push(...mine.slice(mineTaken, index), ...theirs.slice(theirsTaken, otherIndex), grown)
    mineTaken = index + 1
    theirsTaken = otherIndex + 1
  }
  return [...merged, ...mine.slice(mineTaken), ...theirs.slice(theirsTaken)]
}

/** Mine and then theirs, and once what both have. */
export function mergeInserted({ keyOf }: Merge, mine: readonly Node[], theirs: readonly Node[]): Node[] {
  const found = differencesByKey(mine, theirs, keyOf)
  const parts = found.map(({ from, to, start, end }, index) => [
    ...mine.slice(found[index - 1]?.to, from),
    ...mergeUnequal(mine.slice(from, to), theirs.slice(start, end)),
  ])
  return [...parts.flat(), ...mine.slice(found.at(-1)?.to)]
}
