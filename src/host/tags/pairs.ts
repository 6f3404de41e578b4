// Which start tag goes with which end tag, among the children of one node.

import type { Node } from "prosemirror-model"
import { type Tag, tagsIn } from "./tags.ts"

/** A tag, with the index of the child that has it. */
export interface Placed {
  tag: Tag
  index: number
}

export interface Pair {
  start: Placed
  end: Placed
}

/** HTML lets a writer leave out their end tags. */
export const OPTIONAL_ENDS: readonly string[] = "caption dd dt li p rp rt tbody td tfoot th thead tr".split(" ")

/** Each level may wrap every block inside it, so deeper tags stay unpaired. */
const MAX_DEPTH = 24

const hasOptionalEnd = ({ tag }: Placed): boolean => OPTIONAL_ENDS.includes(tag.name)

/** Where the element stands that a start tag ends, as one `<li>` ends another, or -1. */
function impliedBy(open: readonly Placed[], { name }: Tag): number {
  for (let depth = open.length - 1; depth >= 0 && hasOptionalEnd(open[depth] as Placed); depth--)
    if (open[depth]?.tag.name === name) return depth
  return -1
}

/** The pairs whose tags are in different children, inner ones first, and the tags that have no partner. */
export function pairTags(parent: Node): { pairs: Pair[]; unpaired: Placed[] } {
  const pairs: Pair[] = []
  const unpaired: Placed[] = []
  const open: Placed[] = []

  function close(end: Placed): void {
    const depth = open.map(({ tag }) => tag.name).lastIndexOf(end.tag.name)
    const [start, ...inside] = depth < 0 ? [] : open.splice(depth)
    unpaired.push(...(start ? inside : [end]))
    if (start && start.index < end.index) pairs.push({ start, end })
  }

  function start(placed: Placed): void {
    const depth = impliedBy(open, placed.tag)
    if (depth >= 0) open.length = depth
    if (open.length < MAX_DEPTH) open.push(placed)
    else unpaired.push(placed)
  }

  for (const [index, child] of parent.children.entries()) {
    for (const tag of tagsIn(child)) {
      if (tag.kind === "start") start({ tag, index })
      if (tag.kind === "end") close({ tag, index })
    }
  }
  const isFault = (placed: Placed): boolean =>
    !hasOptionalEnd(placed) || tagsIn(parent.child(placed.index)).length === 1
  return { pairs, unpaired: [...unpaired, ...open].filter(isFault) }
}
