// A traced node's Markdown. What is unchanged is copied, and a changed container is written around its children.

import type { Node } from "prosemirror-model"
import { isTight } from "../../host/structure.ts"
import type { Block } from "../../parse/block.ts"
import { isListName } from "../../parse/block.ts"
import { canBeTight, type Written } from "../../serialize/block/spacing.ts"
import { writeBlock } from "../../serialize/block/write.ts"
import type { Position } from "../../serialize/writer.ts"
import { type Attempt, type ChangedRange, Effort } from "../session.ts"
import { type TracedNode, tracedTo } from "../trace/trace.ts"
import { type Item, markersFor, parentKind } from "./container-markers.ts"
import { type Container, gapBetween, type Sibling } from "./gaps.ts"
import { writeAfresh, writeLeaf } from "./leaves.ts"
import { itemMarkers, nestedPrefix, nests } from "./list-markers.ts"
import { marginOf, markerOf, prefixOf, startOf, withMargin } from "./margins.ts"
import { copy, isUnchanged, type Placement } from "./spellings.ts"
import { isRegular, tableOf, writeTableRow } from "./tables.ts"

/** What a row of siblings stands between. */
interface Surroundings extends Position {
  /** The Markdown of the block after the last of them. */
  next: string
  /** The prefix of the first, where the container's own marker decides that. */
  firstPrefix?: string
  /** The old children that they replace, if the container's others are not written. */
  range?: ChangedRange
}

const INSIDE: Surroundings = { parent: "other", previous: "", next: "", atEnd: true }

/** A block that stays in its container keeps its own indentation there. Any other gets the container's margin. */
function prefixIn(attempt: Attempt, container: Container, { origin, name }: TracedNode): string {
  const { source, effort } = attempt
  const { prefix, margin, origin: parent } = container
  if (effort >= (container.name === "root" ? Effort.gaps : Effort.structure)) return margin
  const isNestedList = isListName(name) && container.name === "listItem"
  if (!origin || !parent || source.parents.get(origin) !== parent)
    return isNestedList ? nestedPrefix(attempt, prefix, margin) : margin
  const old = prefixOf(source, origin)
  // Where only its item's marker has changed, a nested list that still nests stays where it is.
  if (isNestedList && prefix === prefixOf(source, parent) && nests(old, margin)) return old
  return withMargin(`\n${old}`, marginOf(source, parent), margin).slice(1)
}

/** Those of the children that have any Markdown. Items and rows have a `write` of their own. */
function writeSiblings(
  attempt: Attempt,
  container: Container,
  children: readonly TracedNode[],
  surroundings: Surroundings,
  write: (traced: TracedNode, placement: Placement, index: number) => string = (traced, placement, index) =>
    writeTraced(attempt, traced, placement, index === children.length - 1 ? surroundings.next : ""),
): Sibling[] {
  const siblings: Sibling[] = []
  for (const [index, traced] of children.entries()) {
    const next = children[index + 1]
    const isFirst = siblings.length === 0
    const prefix = (isFirst ? surroundings.firstPrefix : undefined) ?? prefixIn(attempt, container, traced)
    const placement: Placement = {
      parent: surroundings.parent,
      previous: siblings.at(-1)?.text ?? surroundings.previous,
      atStart: surroundings.atStart && isFirst,
      atEnd: surroundings.atEnd && !next,
      prefix,
      isCut: next !== undefined && next.head === traced.tail,
    }
    const text = write(traced, placement, index)
    if (text) siblings.push({ traced, text, prefix })
  }
  return siblings
}

export function joinSiblings(attempt: Attempt, container: Container, siblings: readonly Sibling[]): string {
  let text = ""
  for (const [index, below] of siblings.entries()) {
    const above = siblings[index - 1]
    text += (above ? gapBetween(attempt, container, above, below, siblings[index - 2]) : "") + below.text
  }
  return text
}

/** The whole source of a container that has not changed. */
function copyWhole(attempt: Attempt, traced: TracedNode, prefix: string): string | undefined {
  const { origin } = traced
  const { source, effort } = attempt
  const hasLooseRun = (block: Block): boolean => source.parsed.loose.has(block) || block.children.some(hasLooseRun)
  if (!origin || effort >= Effort.structure || !isUnchanged(attempt, traced)) return undefined
  if (!attempt.mayCopy(origin.from, origin.to) || (effort >= Effort.spacing && hasLooseRun(origin))) return undefined
  return copy(attempt, origin, startOf(source, origin), origin.to, prefix)
}

/** `next` is the Markdown of the block after it, if that is known. */
function writeTraced(attempt: Attempt, traced: TracedNode, placement: Placement, next: string): string {
  const { name, node, children } = traced
  const { prefix } = placement
  if (children.length === 0) return writeLeaf(attempt, traced, placement)
  if (attempt.effort === Effort.all || (name === "table" && !isRegular(traced)))
    return writeAfresh(attempt, node, placement)
  if (isListName(name)) return writeList(attempt, traced, placement, next)
  return copyWhole(attempt, traced, prefix) ?? (name === "table" ? writeTable : writeContainer)(attempt, traced, prefix)
}

function writeRows(
  attempt: Attempt,
  container: Container,
  rows: readonly TracedNode[],
  around: Surroundings,
): Sibling[] {
  const { origin } = container
  const table = tableOf(attempt, origin, around.range ? [] : rows)
  // A row whose cells are all alike shows no move of a column, but its padding has to follow.
  const keepsColumns = table.layout?.columns.every((column, index) => column.origin === index) ?? true
  return writeSiblings(attempt, container, rows, around, (row, { prefix }, index) => {
    const isHeader = index === 0 && !around.range?.first
    // The header's source has the line of dashes in it, so only a header can be copied from it.
    const keepsRole = row.origin?.name === "tableRow" && isHeader === (row.origin === origin?.children[0])
    const copied = keepsRole && keepsColumns ? copyWhole(attempt, row, prefix) : undefined
    return copied ?? writeTableRow(attempt, row, table, isHeader, prefix)
  })
}

function writeTable(attempt: Attempt, { origin, children }: TracedNode, prefix: string): string {
  const container: Container = { name: "table", origin, prefix, margin: prefix }
  return joinSiblings(attempt, container, writeRows(attempt, container, children, { ...INSIDE, firstPrefix: prefix }))
}

/** Where the schema does not record whether a list is tight, the source does. */
function isWrittenTight({ writer, keyOf }: Attempt, { node, origin, children }: TracedNode): boolean {
  const { roles } = writer
  const isRecorded = roles.attrName(node.type, "tight") ?? roles.attrName(node.type, "spread")
  const wasTight = origin !== undefined && origin.info !== "loose"
  if (!(isRecorded || !origin ? isTight(roles, node) : wasTight)) return false
  const written = ({ node: block }: TracedNode): Written => ({
    node: block,
    text: block.isLeaf ? writeBlock(writer, block, { parent: "item", previous: "" }) : keyOf(block),
  })
  return wasTight || children.every((item) => canBeTight(writer, item.children.map(written)))
}

function writeItems(attempt: Attempt, container: Container, list: TracedNode, around: Surroundings): Sibling[] {
  const { source } = attempt
  const { tight = false } = container
  const markers = itemMarkers(attempt, list, around)
  return writeSiblings(attempt, container, list.children, around, (item, { prefix }, index) => {
    const marker = markers[index] as string
    const wasTight = item.origin && source.parents.get(item.origin)?.info !== "loose"
    const keepsMarkerAndSpacing = item.origin && marker === markerOf(source, item.origin) && tight === wasTight
    const copied = keepsMarkerAndSpacing ? copyWhole(attempt, item, prefix) : undefined
    return copied ?? writeContainer(attempt, item, prefix, { marker, tight })
  })
}

function writeList(attempt: Attempt, list: TracedNode, { prefix, previous }: Placement, next: string): string {
  const { name = "bulletList", origin } = list
  const container: Container = { name, origin, prefix, margin: prefix, tight: isWrittenTight(attempt, list) }
  const items = writeItems(attempt, container, list, { ...INSIDE, previous, next, firstPrefix: prefix })
  return joinSiblings(attempt, container, items)
}

/** A quote, an alert, an item, a footnote or a custom container: its children, with its markers around them. */
function writeContainer(attempt: Attempt, traced: TracedNode, prefix: string, item?: Item): string {
  const { name = "container", origin, children } = traced
  const { margin, firstPrefix, enclose } = markersFor(attempt, traced, prefix, item)
  const container: Container = { name, origin, prefix, margin, tight: item?.tight }
  const parent = parentKind(attempt.writer, traced)
  const siblings = writeSiblings(attempt, container, children, { ...INSIDE, parent, firstPrefix })
  return enclose(joinSiblings(attempt, container, siblings), siblings[0]?.prefix ?? margin)
}

/** The children that take the place of a range, in a container whose markers and other children stay as they are. */
export function writeInPlace(
  attempt: Attempt,
  container: Container,
  range: ChangedRange,
  children: TracedNode[],
  around: Surroundings,
): Sibling[] {
  const { parent, first } = range
  if (!parent) return writeSiblings(attempt, container, children, around)
  const traced = { ...tracedTo(parent.node as Node, parent), name: parent.name, children }
  const firstPrefix = first === 0 ? prefixOf(attempt.source, parent.children[0] as Block) : undefined
  const inside = { ...INSIDE, range, firstPrefix }
  if (isListName(parent.name)) return writeItems(attempt, container, traced, inside)
  if (parent.name === "table") return writeRows(attempt, container, children, inside)
  const kind = parentKind(attempt.writer, traced)
  return writeSiblings(attempt, container, children, { ...around, parent: kind, atStart: false, firstPrefix })
}
