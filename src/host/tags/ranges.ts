// To the person, a pair of tags around blocks is a container. These keep a command from separating its two tags.

import { NodeRange } from "prosemirror-model"
import { pairTags } from "./pairs.ts"

/** Some children of one node. */
type Siblings = Pick<NodeRange, "startIndex" | "endIndex">

export function rangeOf({ $from, depth }: NodeRange, { startIndex, endIndex }: Siblings): NodeRange {
  const at = (index: number): NodeRange["$from"] => $from.doc.resolve($from.posAtIndex(index, depth))
  return new NodeRange(at(startIndex), at(endIndex), depth)
}

/** The smallest range around some blocks that has both tags of each pair, or neither. */
export function withWholePairs(range: NodeRange): NodeRange {
  const { pairs } = pairTags(range.parent)
  let { startIndex, endIndex } = range
  const has = ({ index }: { index: number }): boolean => startIndex <= index && index < endIndex
  const findCut = (): (typeof pairs)[number] | undefined => pairs.find(({ start, end }) => has(start) !== has(end))
  for (let cut = findCut(); cut; cut = findCut()) {
    startIndex = Math.min(startIndex, cut.start.index)
    endIndex = Math.max(endIndex, cut.end.index + 1)
  }
  return endIndex - startIndex > range.endIndex - range.startIndex ? rangeOf(range, { startIndex, endIndex }) : range
}
