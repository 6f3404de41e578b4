// A long list is one top-level block, so one edit would make all of it a changed range. It is cut into parts instead,
// each with some changed items and an untouched one on either side, and each part is written as if it were the whole list:
//
//   items   1 2 3 4 5* 6 7 8 9      (* is edited)
//   parts   1 2 | 4 5* 6 | 8 9
//
// The first and the last part go with what else the range has before and after the list. The items between parts are copied.

import { Fragment, type Node } from "prosemirror-model"
import { type Difference, differences } from "../align/differences.ts"
import { replaced } from "../grammar/replace.ts"
import type { Roles } from "../host/roles.ts"
import { isList } from "../host/structure.ts"
import type { Block } from "../parse/block.ts"
import { startOf } from "./block/margins.ts"
import { type ChangedRange, Effort, type Patch, type Save, type WriteRange } from "./session.ts"

/** A shorter list is not worth cutting. */
const LONG = 50

export const isLongList = (roles: Roles, node: Node): boolean => node.childCount > LONG && isList(roles, node.type)

/** Enough of a save to compare nodes by their Markdown. */
type Keys = Pick<Save, "writer" | "keyOf">

/** Whether a long list has the kind, first number and spacing of a long list of the source. */
function mayComeFrom({ writer, keyOf }: Keys, { node: old, children }: Block, list: Node): boolean {
  if (!old || children.length <= LONG || !isLongList(writer.roles, list)) return false
  const sample = Fragment.fromArray(old.children.slice(0, 2))
  return old.sameMarkup(list) || keyOf(old.copy(sample)) === keyOf(list.copy(sample))
}

function itemDifferences({ keyOf }: Keys, old: Block, list: Node, isExact = false): Difference[] {
  const isSame = (a: Node, b: Node): boolean => a.eq(b) || (!isExact && keyOf(a) === keyOf(b))
  return differences((old.node as Node).children, list.children, { isSame, oldKey: keyOf, newKey: keyOf })
}

export const isSameLongList = (keys: Keys, old: Block, list: Node): boolean =>
  mayComeFrom(keys, old, list) && itemDifferences(keys, old, list).length === 0

/** The parts of a node that may have a loss: all of it, or the changed items of a long list from one of these blocks. */
export function nodesToCheckForLoss(keys: Keys, blocks: readonly Block[], node: Node): Node[] {
  const old = isLongList(keys.writer.roles, node) && blocks.find((block) => mayComeFrom(keys, block, node))
  return old
    ? itemDifferences(keys, old, node, true).flatMap(({ start, end }) => node.children.slice(start, end))
    : [node]
}

/** The old and the new items of each part. Parts that would touch are one. */
function partsOf(save: Save, old: Block, list: Node): Difference[] {
  const [oldCount, newCount] = [old.children.length, list.childCount]
  const parts: Difference[] = [{ from: 0, to: 2, start: 0, end: 2 }]
  const atEnd = { from: oldCount - 1, to: oldCount, start: newCount - 1, end: newCount }
  for (const { from, to, start, end } of [...itemDifferences(save, old, list), atEnd]) {
    const last = parts.at(-1) as Difference
    const limits = { to: Math.min(to + 1, oldCount), end: Math.min(end + 1, newCount) }
    if (from - 1 <= last.to) Object.assign(last, limits)
    else parts.push({ from: from - 1, start: start - 1, ...limits })
  }
  return parts
}

/** A save whose source seems to have only one part of a list, with the blocks `before` and `after` it. */
function seeingOnly(save: Save, list: Block, part: Block, before: readonly Block[], after: readonly Block[]): Save {
  const { source } = save
  const root = {
    ...source.root,
    from: part.children[0] === list.children[0] ? source.root.from : part.from,
    to: part.children.at(-1) === list.children.at(-1) ? source.root.to : part.to,
    children: [...before, part, ...after],
  }
  function get(block: Block): Block | undefined {
    const parent = source.parents.get(block)
    if (block === part || parent === source.root) return root
    return parent === list && part.from <= block.from && block.to <= part.to ? part : parent
  }
  return { ...save, source: { ...source, root, parents: { get } } }
}

/** A part of a list, as a block of the source and as the node that it has become. */
function cutOut(roles: Roles, old: Block, list: Node, { from, to, start, end }: Difference): [Block, Node] {
  const children = old.children.slice(from, to)
  const [first, last] = [children[0] as Block, children.at(-1) as Block]
  const numbered = from > 0 && old.name === "orderedList" ? roles.attrs(list.type, { start: Number(first.info) }) : {}
  const holding = (items: readonly Node[]): Node =>
    list.type.create({ ...list.attrs, ...numbered }, Fragment.fromArray(items))
  const node = holding((old.node as Node).children.slice(from, to))
  return [{ ...old, from: first.from, to: last.to, children, node }, holding(list.children.slice(start, end))]
}

function writeInParts(save: Save, range: ChangedRange, maxEffort: number, writeRange: WriteRange): Patch | null {
  const { source, writer } = save
  const blocks = source.root.children
  const olds = blocks.slice(range.first, range.end)
  const originOf = (node: Node): number =>
    isLongList(writer.roles, node) ? olds.findIndex((block) => mayComeFrom(save, block, node)) : -1
  const listIndex = range.nodes.findIndex((node) => originOf(node) >= 0)
  const list = range.nodes[listIndex]
  if (!list) return null
  const blockIndex = range.first + originOf(list)
  const old = blocks[blockIndex] as Block
  const parts = partsOf(save, old, list)
  if (parts.length === 1) return null

  const textOf = (item: Block | undefined): string =>
    item ? source.parsed.source.slice(startOf(source, item), item.to) : ""
  const patches: Patch[] = []
  for (const part of parts) {
    const [isFirst, isLast] = [part === parts[0], part === parts.at(-1)]
    const [block, node] = cutOut(writer.roles, old, list, part)
    const own = seeingOnly(
      save,
      old,
      block,
      isFirst ? blocks.slice(0, blockIndex) : [],
      isLast ? blocks.slice(blockIndex + 1) : [],
    )
    const ownRange = isFirst
      ? { first: range.first, end: blockIndex + 1, nodes: [...range.nodes.slice(0, listIndex), node] }
      : {
          first: 0,
          end: isLast ? range.end - blockIndex : 1,
          nodes: [node, ...(isLast ? range.nodes.slice(listIndex + 1) : [])],
        }
    // More effort would change markers or gaps, which have to agree all through the list.
    const patch = writeRange(own, ownRange, Math.min(maxEffort, Effort.escapeAll))
    const keepsStart = isFirst || patch?.text.trimStart().startsWith(textOf(block.children[0]))
    const keepsEnd = isLast || patch?.text.endsWith(textOf(block.children.at(-1)))
    if (!patch || !keepsStart || !keepsEnd) return null
    patches.push(patch)
  }
  return joinPatches(save, patches)
}

/** One patch, with the source between these. */
function joinPatches({ source: { parsed } }: Save, patches: readonly Patch[]): Patch {
  const [{ from }, { to }] = [patches[0] as Patch, patches.at(-1) as Patch]
  const covered = { slice: (start: number, end = to): string => parsed.source.slice(Math.max(from, start), end) }
  return {
    from,
    to,
    text: replaced(covered, patches),
    effort: Math.max(...patches.map(({ effort }) => effort)),
    hasLooseRun: patches.some(({ hasLooseRun }) => hasLooseRun),
    hasUnclosed: patches.some(({ hasUnclosed }) => hasUnclosed),
  }
}

/** Writes a range's long lists in parts where that works, and else the range as a whole. */
export function withLongListsSplit(writeWhole: WriteRange): WriteRange {
  const writeRange: WriteRange = (save, range, maxEffort) =>
    writeInParts(save, range, maxEffort, writeRange) ?? writeWhole(save, range, maxEffort)
  return writeRange
}
