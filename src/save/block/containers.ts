// Containers, written around their children with the markers that they had.

import { FILLER } from "../../grammar/html.ts"
import type { AttrRole } from "../../host/roles.ts"
import { isTight } from "../../host/structure.ts"
import type { Block } from "../../parse/block.ts"
import { alertMarker, footnoteMarker } from "../../serialize/attributes.ts"
import { containerMarkers } from "../../serialize/block/custom.ts"
import { writeHead } from "../../serialize/block/head.ts"
import type { Written } from "../../serialize/block/spacing.ts"
import { canBeTight, type Position, writeBlock } from "../../serialize/block/write.ts"
import { type Attempt, Effort } from "../session.ts"
import type { TracedNode } from "../trace/trace.ts"
import { type Container, gapBetween, type Sibling } from "./gaps.ts"
import { writeAfresh, writeLeaf } from "./leaves.ts"
import { itemMarkers, nestedPrefix, nests } from "./list-markers.ts"
import { marginInside, marginOf, markerOf, prefixOf, startOf, withMargin } from "./margins.ts"
import { copy, isUnchanged, type Placement } from "./spellings.ts"
import { isRegular, writeTableRow } from "./tables.ts"

/** What a row of siblings stands between. */
export interface Edges extends Pick<Position, "parent" | "previous" | "atStart" | "atEnd"> {
  next: string
  /** The prefix of the first, where the container's own marker decides that. */
  firstPrefix?: string
}

/** A block that stays in its container keeps its own indentation there. */
function prefixIn(attempt: Attempt, container: Container, { origin, name }: TracedNode): string {
  const { source, effort } = attempt
  const isNested = name?.endsWith("List") && container.name === "listItem"
  const stays =
    origin && container.origin && source.parents.get(origin) === container.origin && effort < Effort.structure
  if (stays && container.origin && (effort < Effort.gaps || container.name !== "root")) {
    const old = prefixOf(source, origin)
    // Where only its item's marker has changed, a nested list that still nests stays where it is.
    const isInPlace =
      isNested && container.prefix === prefixOf(source, container.origin) && nests(old, container.margin)
    return isInPlace ? old : withMargin(`\n${old}`, marginOf(source, container.origin), container.margin).slice(1)
  }
  return isNested && effort < Effort.structure
    ? nestedPrefix(attempt, container.prefix, container.margin)
    : container.margin
}

export function writeSiblings(
  attempt: Attempt,
  container: Container,
  children: readonly TracedNode[],
  edges: Edges,
  write: (traced: TracedNode, placement: Placement, index: number) => string = (traced, placement, index) =>
    writeTraced(attempt, traced, placement, index === children.length - 1 ? edges.next : ""),
): Sibling[] {
  const siblings: Sibling[] = []
  for (const [index, traced] of children.entries()) {
    const next = children[index + 1]
    const prefix = (siblings.length === 0 ? edges.firstPrefix : undefined) ?? prefixIn(attempt, container, traced)
    const placement: Placement = {
      parent: edges.parent,
      previous: siblings.at(-1)?.text ?? edges.previous,
      atStart: edges.atStart && siblings.length === 0,
      atEnd: edges.atEnd && !next,
      prefix,
      isCut: next !== undefined && next.head === traced.tail,
    }
    const text = write(traced, placement, index)
    if (text) siblings.push({ traced, text, prefix })
  }
  return siblings
}

export function joinSiblings(attempt: Attempt, container: Container, siblings: readonly Sibling[]): string {
  return siblings
    .map(
      (below, index) =>
        (index > 0 ? gapBetween(attempt, container, siblings[index - 1] as Sibling, below, siblings[index - 2]) : "") +
        below.text,
    )
    .join("")
}

/** The whole source of a container that has not changed. */
function copyWhole(attempt: Attempt, traced: TracedNode, prefix: string): string | undefined {
  const { origin } = traced
  const { source, effort } = attempt
  const holdsLoose = (block: Block): boolean => source.parsed.loose.has(block) || block.children.some(holdsLoose)
  if (!origin || effort >= Effort.structure || !isUnchanged(attempt, traced)) return undefined
  if (!attempt.mayCopy(origin.from, origin.to) || (effort === Effort.escapeAll && holdsLoose(origin))) return undefined
  return copy(attempt, origin, startOf(source, origin), origin.to, prefix)
}

const INSIDE: Edges = { parent: "other", previous: "", next: "", atEnd: true }

function writeTraced(attempt: Attempt, traced: TracedNode, placement: Placement, next: string): string {
  const { name, node, origin, children } = traced
  const { prefix } = placement
  if (children.length === 0) return writeLeaf(attempt, traced, placement)
  if (attempt.effort === Effort.all || (name === "table" && !isRegular(traced)))
    return writeAfresh(attempt, node, placement)
  if (name?.endsWith("List")) return writeList(attempt, traced, placement, next)
  const whole = copyWhole(attempt, traced, prefix)
  if (whole !== undefined) return whole
  if (name !== "table") return writeContainer(attempt, traced, prefix)

  const container: Container = { name, origin, prefix, margin: prefix }
  const rows = writeSiblings(attempt, container, children, { ...INSIDE, firstPrefix: prefix }, (row, own, index) => {
    const keepsPlace = (index === 0) === (row.origin === origin?.children[0]) && row.origin?.name === "tableRow"
    return (
      (keepsPlace ? copyWhole(attempt, row, own.prefix) : undefined) ?? writeTableRow(attempt, row, traced, own.prefix)
    )
  })
  return joinSiblings(attempt, container, rows)
}

function writeList(attempt: Attempt, list: TracedNode, { prefix, previous }: Placement, next: string): string {
  const { source, writer } = attempt
  const { name = "bulletList", node, origin, children } = list
  const markers = itemMarkers(attempt, list, previous, next)
  const hasSpacing = writer.roles.attrName(node.type, "tight") ?? writer.roles.attrName(node.type, "spread")
  const wasLoose = origin?.info === "loose"
  const asksTight = hasSpacing || !origin ? isTight(writer.roles, node) : !wasLoose
  const written = ({ node }: TracedNode): Written => ({
    node,
    text: node.isLeaf ? writeBlock(writer, node, { parent: "item", previous: "" }) : attempt.keyOf(node),
  })
  const wasTight = origin && !wasLoose
  const tight = asksTight && (wasTight || children.every((item) => canBeTight(writer, item.children.map(written))))
  const container: Container = { name, origin, prefix, margin: prefix, tight }
  const items = writeSiblings(
    attempt,
    container,
    children,
    { ...INSIDE, firstPrefix: prefix },
    (item, placement, index) => {
      const marker = markers[index] as string
      const list = item.origin && source.parents.get(item.origin)
      const keepsMarker = item.origin && marker === markerOf(source, item.origin) && tight === (list?.info !== "loose")
      return (
        (keepsMarker ? copyWhole(attempt, item, placement.prefix) : undefined) ??
        writeContainer(attempt, item, placement.prefix, marker, tight)
      )
    },
  )
  return joinSiblings(attempt, container, items)
}

const MARKED: readonly AttrRole[] = ["kind", "label"]

/** A quote, an item, a footnote or a custom container. */
function writeContainer(attempt: Attempt, traced: TracedNode, prefix: string, marker = "", tight?: boolean): string {
  const { source, writer, effort } = attempt
  const { roles } = writer
  const { name = "container", node, origin, children } = traced
  const custom = name === "container" ? writeHead(writer, node) : null
  const margin = marginInside(name, prefix, custom?.syntax.margin ?? marker)
  const checked = roles.read(node, "checked")
  const isTask = typeof checked === "boolean"
  const parent =
    name === "listItem" ? (isTask ? "task" : "item") : node.type === roles.nodes.blockquote ? "quote" : "other"
  const container: Container = { name, origin, prefix, margin, tight }

  // The source's own markers are kept if they say the same, and the same kind of block follows them.
  const old = origin?.node
  const [first, last] = [origin?.children[0], origin?.children.at(-1)]
  const keepsMarkers =
    origin &&
    old &&
    first &&
    last &&
    effort < Effort.gaps &&
    children[0]?.node.type === first.node?.type &&
    (name === "listItem" ? typeof roles.read(old, "checked") === typeof checked : old.type === node.type) &&
    MARKED.every((attr) => roles.read(old, attr) === roles.read(node, attr)) &&
    (!custom || custom.text === writeHead(writer, old)?.text) &&
    attempt.mayCopy(origin.from, origin.to)
  if (!keepsMarkers) {
    const startsOnLine = !isTask || children[0]?.node.type === roles.nodes.paragraph
    const edges = { ...INSIDE, parent, firstPrefix: startsOnLine ? margin : undefined } as const
    const siblings = writeSiblings(attempt, container, children, edges)
    const text = joinSiblings(attempt, container, siblings)
    const inner = siblings[0]?.prefix ?? margin
    if (!custom) return withNewMarkers(attempt, traced, text, marker, inner, tight)
    const [before, after] = containerMarkers(writer, node, custom, text.replaceAll(">", " "))
    // A last line of the markers goes on with the blocks, so it gets all of its prefix.
    const withPrefix = (markers: string): string => withMargin(markers, "", prefix).replaceAll("\n", attempt.lineEnd)
    return withPrefix(before) + text + withPrefix(after)
  }

  const oldMargin = marginOf(source, origin)
  const part = (from: number, to: number): string => withMargin(source.parsed.source.slice(from, to), oldMargin, margin)
  let head = part(startOf(source, origin), startOf(source, first))
  if (name === "listItem")
    head = head.replace(/^\S+?(?=[ \t\r\n])(?: {1,4}(?![ \r\n])|\t)?/, (own) =>
      /\s$/.test(own) ? marker : marker.trimEnd(),
    )
  if (checked !== roles.read(old, "checked")) head = head.replace(/\[[ xX]\](?=[\s>]*$)/, checked ? "[x]" : "[ ]")
  if (isTask && head.endsWith("]")) head += " "
  const firstPrefix = withMargin(`\n${prefixOf(source, first)}`, oldMargin, margin).slice(1)
  const siblings = writeSiblings(attempt, container, children, { ...INSIDE, parent, firstPrefix })
  return head + joinSiblings(attempt, container, siblings) + part(last.to, origin.to)
}

/** `prefix` is that of the first child. */
function withNewMarkers(
  attempt: Attempt,
  traced: TracedNode,
  text: string,
  marker: string,
  prefix: string,
  tight?: boolean,
): string {
  const { writer, lineEnd } = attempt
  const { roles } = writer
  const { name, node, children } = traced
  const startsWithText = children[0]?.node.type === roles.nodes.paragraph
  const nextLine = lineEnd + prefix
  const afterBlankLine = lineEnd + prefix.trimEnd() + nextLine
  if (name === "footnote") return `${footnoteMarker(writer, node)}: ${text}`
  if (node.type === roles.nodes.alert) {
    const gap = startsWithText ? nextLine : afterBlankLine
    return `> ${alertMarker(writer, node)}${gap}${text}`
  }
  if (name === "blockquote") return `> ${text}`
  const checked = roles.read(node, "checked")
  if (typeof checked !== "boolean") return text ? marker + text : marker.trimEnd()
  return `${marker}[${checked ? "x" : " "}] ${startsWithText ? text : FILLER + (text && (tight ? nextLine : afterBlankLine) + text)}`
}
