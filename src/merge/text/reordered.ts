// When a side reorders words, a diff sees each as replaced by another. What the other side did to one would go to that other.

import { Mark } from "prosemirror-model"
import { countEach } from "../../align/counts.ts"
import { wordsIn } from "../../compare/tokens.ts"
import { keysOf } from "../../compare/words.ts"
import { type Chunk, mapVersions, otherSide, type Replacement, type Side, type Versions } from "../chunks.ts"
import type { InlineWord } from "./marks.ts"
import { standsAlone } from "./words.ts"

/** Whether one side has moved a word that the other has marked, or has typed beside. */
export function touchesMovedWord(words: Versions<InlineWord[]>, chunks: readonly Chunk<InlineWord>[]): boolean {
  const counts = mapVersions(words, (own) => countEach(keysOf(own)))
  const changes = chunks.flatMap((chunk) => chunk.changes)
  function hasMoved({ side, items }: Replacement<InlineWord>, { key, node }: InlineWord): boolean {
    const isSingle = counts.base.get(key) === 1 && counts[side].get(key) === 1
    return isSingle && wordsIn(node.text ?? "").length > 0 && !keysOf(items).includes(key)
  }
  /** The indexes in the base of the words on both sides of what a side has inserted. */
  const neighboursOn = (side: Side): number[] =>
    changes
      .filter((one) => one.side === side && one.from === one.to && !standsAlone(one))
      .flatMap(({ from }) => [
        words.base[from - 1]?.key === " " ? from - 2 : from - 1,
        words.base[from]?.key === " " ? from + 1 : from,
      ])
  const neighbours = { mine: new Set(neighboursOn("mine")), theirs: new Set(neighboursOn("theirs")) }
  return chunks.some((chunk) =>
    chunk.changes.some((one) =>
      words.base.slice(one.from, one.to).some((old, index) => {
        const other = hasMoved(one, old) && chunk[otherSide(one.side)].find(({ key }) => key === old.key)
        if (!other) return false
        return neighbours[otherSide(one.side)].has(one.from + index) || !Mark.sameSet(other.node.marks, old.node.marks)
      }),
    ),
  )
}
