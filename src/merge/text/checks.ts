// Whether a merge has only what the two sides meant. Two harmless changes can glue words, or pair their markers.

import type { Node } from "prosemirror-model"
import { countEach } from "../../align/counts.ts"
import { textOf } from "../../compare/likeness.ts"
import { wordsIn } from "../../compare/tokens.ts"
import type { Roles } from "../../host/roles.ts"
import { targetsOf } from "../../host/urls.ts"
import { mapVersions, type Versions } from "../chunks.ts"
import type { Merge } from "../session.ts"

type Blocks = readonly Node[]

/** Whether it lacks only items that a side has deleted, and has none that neither side has. */
function keepsItems(versions: Versions<Blocks>, merged: Blocks, itemsIn: (node: Node) => string[]): boolean {
  const countIn = (blocks: Blocks): Map<string, number> => countEach(blocks.flatMap(itemsIn))
  const [counts, own] = [mapVersions(versions, countIn), countIn(merged)]
  return [...own.keys(), ...counts.mine.keys(), ...counts.theirs.keys()].every((item) => {
    const { base, mine, theirs } = mapVersions(counts, (one) => one.get(item) ?? 0)
    // Where both sides have added it, they may have added the same.
    return mine + theirs > 0 && (own.get(item) ?? 0) >= Math.min(mine + theirs - base, Math.max(mine, theirs))
  })
}

export const keepsWords = (versions: Versions<Blocks>, merged: Blocks): boolean =>
  keepsItems(versions, merged, (node) => wordsIn(textOf(node)))

/** In merged lines, one side's label may find the other side's definition. */
export function keepsTargets(roles: Roles, versions: Versions<Blocks>, merged: Blocks): boolean {
  const targetsIn = (node: Node): string[] => [...targetsOf(roles, node), ...node.children.flatMap(targetsIn)]
  return keepsItems(versions, merged, targetsIn)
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
