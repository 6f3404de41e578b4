// Containers, written around their children with the markers that they had.

import { FILLER } from "../grammar/html.ts"
import type { AttrRole } from "../host/roles.ts"
import { isTight } from "../host/structure.ts"
import type { Block } from "../parse/block.ts"
import { alertMarker, footnoteMarker } from "../serialize/attributes.ts"
import { containerMarkers } from "../serialize/block/custom.ts"
import { writeHead } from "../serialize/block/head.ts"
import type { Written } from "../serialize/block/spacing.ts"
import { canBeTight, type Position, writeBlock } from "../serialize/block/write.ts"
import { type Around, gapBetween, type Sibling } from "./gaps.ts"
import { writeAfresh, writeLeaf } from "./leaves.ts"
import { itemMarkers, nestedLead, nests } from "./lists.ts"
import { leadOf, marginInside, marginOf, markerOf, startOf, withMargin } from "./margins.ts"
import { type Attempt, Effort } from "./session.ts"
import { copy, isUnchanged, type Slot } from "./spellings.ts"
import { isRegular, writeTableRow } from "./tables.ts"
import type { Traced } from "./trace.ts"

/** What a row of siblings stands between. */
export interface Edges extends Pick<Position, "parent" | "previous" | "atStart" | "atEnd"> {
  next: string
  /** The lead of the first, where the container's own marker decides that. */
  firstLead?: string
}

/** A block that stays in its container keeps its own indentation there. */
function leadIn(attempt: Attempt, around: Around, { origin, name }: Traced): string {
  const { source, effort } = attempt
  const isNested = name?.endsWith("List") && around.name === "listItem"
  const stays = origin && around.origin && source.parents.get(origin) === around.origin && effort < Effort.structure
  if (stays && around.origin && (effort < Effort.gaps || around.name !== "root")) {
    const old = leadOf(source, origin)
    // Where only its item's marker has changed, a nested list that still nests stays where it is.
    const isInPlace = isNested && around.lead === leadOf(source, around.origin) && nests(old, around.margin)
    return isInPlace ? old : withMargin(`\n${old}`, marginOf(source, around.origin), around.margin).slice(1)
  }
  return isNested && effort < Effort.structure ? nestedLead(attempt, around.lead, around.margin) : around.margin
}

export function writeSiblings(
  attempt: Attempt,
  around: Around,
  children: readonly Traced[],
  edges: Edges,
  write: (traced: Traced, slot: Slot, index: number) => string = (traced, slot, index) =>
    writeTraced(attempt, traced, slot, index === children.length - 1 ? edges.next : ""),
): Sibling[] {
  const siblings: Sibling[] = []
  for (const [index, traced] of children.entries()) {
    const next = children[index + 1]
    const lead = (siblings.length === 0 ? edges.firstLead : undefined) ?? leadIn(attempt, around, traced)
    const slot: Slot = {
      parent: edges.parent,
      previous: siblings.at(-1)?.text ?? edges.previous,
      atStart: edges.atStart && siblings.length === 0,
      atEnd: edges.atEnd && !next,
      lead,
      isCut: next !== undefined && next.head === traced.tail,
    }
    const text = write(traced, slot, index)
    if (text) siblings.push({ traced, text, lead })
  }
  return siblings
}

export function joinSiblings(attempt: Attempt, around: Around, siblings: readonly Sibling[]): string {
  return siblings
    .map(
      (below, index) =>
        (index > 0 ? gapBetween(attempt, around, siblings[index - 1] as Sibling, below, siblings[index - 2]) : "") +
        below.text,
    )
    .join("")
}

/** The whole source of a container that has not changed. */
function copyWhole(attempt: Attempt, traced: Traced, lead: string): string | undefined {
  const { origin } = traced
  const { source, effort } = attempt
  const holdsLoose = (block: Block): boolean => source.parsed.loose.has(block) || block.children.some(holdsLoose)
  if (!origin || effort >= Effort.structure || !isUnchanged(attempt, traced)) return undefined
  if (!attempt.mayCopy(origin.from, origin.to) || (effort === Effort.escapeAll && holdsLoose(origin))) return undefined
  return copy(attempt, origin, startOf(source, origin), origin.to, lead)
}

const INSIDE: Edges = { parent: "other", previous: "", next: "", atEnd: true }

function writeTraced(attempt: Attempt, traced: Traced, slot: Slot, next: string): string {
  const { name, node, origin, children } = traced
  const { lead } = slot
  if (children.length === 0) return writeLeaf(attempt, traced, slot)
  if (attempt.effort === Effort.all || (name === "table" && !isRegular(traced))) return writeAfresh(attempt, node, slot)
  if (name?.endsWith("List")) return writeList(attempt, traced, slot, next)
  const whole = copyWhole(attempt, traced, lead)
  if (whole !== undefined) return whole
  if (name !== "table") return writeContainer(attempt, traced, lead)

  const around: Around = { name, origin, lead, margin: lead }
  const rows = writeSiblings(attempt, around, children, { ...INSIDE, firstLead: lead }, (row, own, index) => {
    const keepsPlace = (index === 0) === (row.origin === origin?.children[0]) && row.origin?.name === "tableRow"
    return (keepsPlace ? copyWhole(attempt, row, own.lead) : undefined) ?? writeTableRow(attempt, row, traced, own.lead)
  })
  return joinSiblings(attempt, around, rows)
}

function writeList(attempt: Attempt, list: Traced, { lead, previous }: Slot, next: string): string {
  const { source, writer } = attempt
  const { name = "bulletList", node, origin, children } = list
  const markers = itemMarkers(attempt, list, previous, next)
  const hasSpacing = writer.roles.attrName(node.type, "tight") ?? writer.roles.attrName(node.type, "spread")
  const wasLoose = origin?.info === "loose"
  const asksTight = hasSpacing || !origin ? isTight(writer.roles, node) : !wasLoose
  const written = ({ node }: Traced): Written => ({
    node,
    text: node.isLeaf ? writeBlock(writer, node, { parent: "item", previous: "" }) : attempt.keyOf(node),
  })
  const wasTight = origin && !wasLoose
  const tight = asksTight && (wasTight || children.every((item) => canBeTight(writer, item.children.map(written))))
  const around: Around = { name, origin, lead, margin: lead, tight }
  const items = writeSiblings(attempt, around, children, { ...INSIDE, firstLead: lead }, (item, slot, index) => {
    const marker = markers[index] as string
    const list = item.origin && source.parents.get(item.origin)
    const keepsMarker = item.origin && marker === markerOf(source, item.origin) && tight === (list?.info !== "loose")
    return (
      (keepsMarker ? copyWhole(attempt, item, slot.lead) : undefined) ??
      writeContainer(attempt, item, slot.lead, marker, tight)
    )
  })
  return joinSiblings(attempt, around, items)
}

const MARKED: readonly AttrRole[] = ["kind", "label"]

/** A quote, an item, a footnote or a custom container. */
function writeContainer(attempt: Attempt, traced: Traced, lead: string, marker = "", tight?: boolean): string {
  const { source, writer, effort } = attempt
  const { roles } = writer
  const { name = "container", node, origin, children } = traced
  const custom = name === "container" ? writeHead(writer, node) : null
  const margin = marginInside(name, lead, custom?.syntax.margin ?? marker)
  const checked = roles.read(node, "checked")
  const isTask = typeof checked === "boolean"
  const parent =
    name === "listItem" ? (isTask ? "task" : "item") : node.type === roles.nodes.blockquote ? "quote" : "other"
  const around: Around = { name, origin, lead, margin, tight }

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
    const edges = { ...INSIDE, parent, firstLead: startsOnLine ? margin : undefined } as const
    const siblings = writeSiblings(attempt, around, children, edges)
    const text = joinSiblings(attempt, around, siblings)
    const inner = siblings[0]?.lead ?? margin
    if (!custom) return withNewMarkers(attempt, traced, text, marker, inner, tight)
    const [before, after] = containerMarkers(writer, node, custom, text.replaceAll(">", " "))
    // A last line of the markers goes on with the blocks, so it gets all of its lead.
    const withLead = (markers: string): string => withMargin(markers, "", lead).replaceAll("\n", attempt.lineEnd)
    return withLead(before) + text + withLead(after)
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
  const firstLead = withMargin(`\n${leadOf(source, first)}`, oldMargin, margin).slice(1)
  const siblings = writeSiblings(attempt, around, children, { ...INSIDE, parent, firstLead })
  return head + joinSiblings(attempt, around, siblings) + part(last.to, origin.to)
}

/** `lead` is that of the first child. */
function withNewMarkers(
  attempt: Attempt,
  traced: Traced,
  text: string,
  marker: string,
  lead: string,
  tight?: boolean,
): string {
  const { writer, lineEnd } = attempt
  const { roles } = writer
  const { name, node, children } = traced
  const startsWithText = children[0]?.node.type === roles.nodes.paragraph
  const nextLine = lineEnd + lead
  const afterBlankLine = lineEnd + lead.trimEnd() + nextLine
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
