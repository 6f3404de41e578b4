// What is read to verify a patch: its range and the two neighbours, less the untouched parts of long containers.
//
//   items     1 2 3 4 5* 6 7 8 9      (* is edited)
//   excerpt   1     4 5* 6     9
//
// The first and the last child stay, since the container's own markers and its neighbours stand beside them.

import { Fragment, type Node } from "prosemirror-model"
import type { Replacement } from "../grammar/replace.ts"
import { countUpTo } from "../grammar/sorted.ts"
import { type Block, isListName } from "../parse/block.ts"
import type { Parsed } from "../parse/parser.ts"
import { isLong, leadOf } from "./narrow.ts"
import type { ChangedRange } from "./session.ts"

export interface Excerpt {
  /** What it has to read as, once its changed ranges are written. */
  nodes: Node[]
  /** The parts of the source that it leaves out. */
  omitted: Replacement[]
}

/** The index of the first item with a blank line in or after it. One such line makes all of a list loose. */
function firstSpread({ source }: Parsed, { info, children }: Block): number {
  const hasBlankLine = ({ from, to }: Block, index: number): boolean =>
    /\n[ \t>]*\n/.test(source.clean.slice(from, children[index + 1]?.from ?? to))
  return info === "loose" ? children.findIndex(hasBlankLine) : -1
}

/** The indexes of the children beside a range of a container, or of the child that holds the range and those beside that. */
function indexesNear(container: Block, { parent, first, end }: ChangedRange): number[] {
  if (parent === container) return [first - 1, end]
  if (!parent || parent.from < container.from || parent.to > container.to) return []
  const index = container.children.findIndex(({ to }) => to >= parent.to)
  return [index - 1, index, index + 1]
}

/** The indexes of the children that an excerpt keeps of a long container, in order. */
function neededIndexes(parsed: Parsed, container: Block, ranges: readonly ChangedRange[]): number[] {
  const { children } = container
  const spread = firstSpread(parsed, container)
  const needed = [0, children.length - 1, spread, spread + 1, ...ranges.flatMap((one) => indexesNear(container, one))]
  // A marker in a paragraph may pair with one far away.
  for (const [index, child] of isListName(container.name) ? [] : children.entries())
    if (parsed.loose.has(child) || parsed.shares.has(child)) needed.push(index)
  return needed.sort((a, b) => a - b)
}

/** The excerpt of the top-level blocks from `first` up to `end`, which have these changed ranges in them. */
export function excerptOf(
  parsed: Parsed,
  blocks: readonly Block[],
  { first, end }: Pick<ChangedRange, "first" | "end">,
  ranges: readonly ChangedRange[],
): Excerpt {
  const omitted: Replacement[] = []
  /** The index of the range that the walk comes to next. */
  let next = 0

  function nodesIn(parent: Block | undefined, from: number, to: number): Node[] {
    const children = parent?.children ?? blocks
    const needed = parent ? neededIndexes(parsed, parent, ranges) : []
    const nodes: Node[] = []
    for (let index = from; ; ) {
      const range = ranges[next]
      const kept = needed[countUpTo(needed, index - 1)] ?? index
      if (range && range.parent === parent && range.first === index) {
        for (const node of range.nodes) nodes.push(node)
        index = range.end
        next++
      } else if (index === to) return nodes
      else if (index === kept) nodes.push(shortened(children[index++] as Block))
      else {
        omitted.push({ from: (children[index - 1] as Block).to, to: (children[kept - 1] as Block).to, text: "" })
        index = kept
      }
    }
  }

  function shortened(block: Block): Node {
    const node = block.node as Node
    const lead = isLong(node) && leadOf(block)
    return lead ? node.copy(Fragment.fromArray([...lead, ...nodesIn(block, 0, block.children.length)])) : node
  }

  return { nodes: nodesIn(undefined, first, end), omitted }
}
