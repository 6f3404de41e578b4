// Whether a merge has only what the two sides meant. Two harmless changes can glue words, or pair their markers.

import type { Node } from "prosemirror-model"
import { textOf } from "../../compare/likeness.ts"
import { wordsIn } from "../../compare/tokens.ts"
import { mapVersions, type Versions } from "../chunks.ts"
import type { Merge } from "../session.ts"

type Blocks = readonly Node[]

const vocabularyOf = (blocks: Blocks): Set<string> => new Set(blocks.flatMap((node) => wordsIn(textOf(node))))

/** Whether it has each word that is new on a side, and none that neither side has. */
export function keepsWords(versions: Versions<Blocks>, merged: Blocks): boolean {
  const { base, mine, theirs } = mapVersions(versions, vocabularyOf)
  const words = vocabularyOf(merged)
  return (
    [...words].every((word) => mine.has(word) || theirs.has(word)) &&
    [...mine, ...theirs].every((word) => base.has(word) || words.has(word))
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

/** Whether a merge has more nodes or spans of some type than the two sides' changes account for. */
export function hasSurplusMarkup(versions: Versions<Blocks>, merged: Blocks): boolean {
  const counts = mapVersions(versions, (blocks) => countMarkup(blocks))
  return [...countMarkup(merged)].some(([name, count]) => {
    const { base, mine, theirs } = mapVersions(counts, (own) => own.get(name) ?? 0)
    // Where both sides have removed some, they may have removed the same.
    return count > Math.max(mine + theirs - base, Math.min(mine, theirs))
  })
}

/** Whether characters from both sides would pair if the text were read as Markdown, as a `*` from each would. */
export function makesMarkup(read: Merge["read"], versions: Versions<Blocks>, merged: Blocks): boolean {
  const asMarkdown = (blocks: Blocks): Blocks => blocks.flatMap(({ textContent }) => read(`\n${textContent}`))
  return hasSurplusMarkup(mapVersions(versions, asMarkdown), asMarkdown(merged))
}
