// Whether a merge has only what the two sides meant. Two harmless changes can glue words, or pair their markers.

import type { Node } from "prosemirror-model"
import { mapVersions, type Versions } from "../../align/chunks.ts"
import { WORD } from "./words.ts"

type Blocks = readonly Node[]

type Counts = Map<string, number>

function wordsIn(blocks: Blocks): Counts {
  const text = blocks.map((node) => node.textBetween(0, node.content.size, " ", " ")).join(" ")
  const counts: Counts = new Map()
  for (const word of text.match(WORD) ?? [])
    if (/[\p{L}\p{N}]/u.test(word)) counts.set(word, (counts.get(word) ?? 0) + 1)
  return counts
}

/** Whether it has each word that is new on a side, and none that neither side has. */
export function keepsWords(versions: Versions<Blocks>, merged: Blocks): boolean {
  const { base, mine, theirs } = mapVersions(versions, wordsIn)
  const words = wordsIn(merged)
  return (
    [...words.keys()].every((word) => mine.has(word) || theirs.has(word)) &&
    [...mine.keys(), ...theirs.keys()].every((word) => base.has(word) || words.has(word))
  )
}

/** How many nodes and spans there are of each type. */
function countMarkup(blocks: Blocks, counts = new Map<string, number>()): Map<string, number> {
  for (const [index, node] of blocks.entries()) {
    const opened = node.marks.filter((mark) => !mark.isInSet(blocks[index - 1]?.marks ?? []))
    for (const { type } of node.isText ? opened : [node, ...opened])
      counts.set(type.name, (counts.get(type.name) ?? 0) + 1)
    countMarkup(node.children, counts)
  }
  return counts
}

/** For each thing that is counted, how many more the merge has than the two sides' changes account for, or how many fewer. */
function unexplained(counts: Versions<Counts>, own: Counts): number[] {
  return [...new Set([...own.keys(), ...counts.mine.keys(), ...counts.theirs.keys()])].map((name) => {
    const { base, mine, theirs } = mapVersions(counts, (one) => one.get(name) ?? 0)
    const sum = mine + theirs - base
    // Where both sides have gone the same way, their changes may be one and the same.
    const shared =
      (mine - base) * (theirs - base) <= 0 ? sum : mine > base ? Math.max(mine, theirs) : Math.min(mine, theirs)
    const count = own.get(name) ?? 0
    return Math.max(0, count - Math.max(sum, shared)) + Math.min(0, count - Math.min(sum, shared))
  })
}

export const unexplainedMarkup = (versions: Versions<Blocks>, merged: Blocks): number[] =>
  unexplained(
    mapVersions(versions, (blocks) => countMarkup(blocks)),
    countMarkup(merged),
  )

/** A word that is doubled, or back although it was deleted, shows that text has gone from one block to another. */
export const hasUnexplainedWords = (versions: Versions<Blocks>, merged: Blocks): boolean =>
  unexplained(mapVersions(versions, wordsIn), wordsIn(merged)).some(Boolean)
