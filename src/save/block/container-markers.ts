// What stands before and after a container's children: `> `, `- [x] `, `[^1]: `, or `:::tip` and `:::`.
// The source's own spelling is kept as long as it says the same, so `*   [X] a` only loses its tick: `*   [ ] a`.

import type { Node } from "prosemirror-model"
import { FILLER } from "../../grammar/html.ts"
import { isTask } from "../../host/structure.ts"
import type { Block } from "../../parse/block.ts"
import { alertMarker, footnoteMarker } from "../../serialize/attributes.ts"
import { containerMarkers } from "../../serialize/block/custom.ts"
import { writeHead } from "../../serialize/block/head.ts"
import type { Position, Writer } from "../../serialize/writer.ts"
import { type Attempt, Effort } from "../session.ts"
import type { TracedNode } from "../trace/trace.ts"
import { marginInside, marginOf, prefixOf, startOf, withMargin } from "./margins.ts"

/** What its list has decided for an item. */
export interface Item {
  /** Its bullet or number, and the spaces after that. */
  marker: string
  tight: boolean
}

interface Markers {
  /** The prefix of the first child, if that stands on the marker's line. */
  firstPrefix: string | undefined
  /** Puts the markers around the children's Markdown. `childPrefix` is the prefix that the first child got. */
  enclose(children: string, childPrefix: string): string
}

/** Whether two nodes have the same markers, but for an item's bullet and whether its box is ticked. */
function haveSameMarkers(writer: Writer, old: Node, node: Node, isItem: boolean): boolean {
  const { roles } = writer
  if (isItem ? isTask(roles, old) !== isTask(roles, node) : old.type !== node.type) return false
  const isSame = (attr: "kind" | "label"): boolean => roles.read(old, attr) === roles.read(node, attr)
  return isSame("kind") && isSame("label") && writeHead(writer, old)?.text === writeHead(writer, node)?.text
}

/** What stands between a marker and the first child depends on that child's type, so the type must be as it was. */
function canKeepMarkers(attempt: Attempt, { name, node, children }: TracedNode, origin: Block): boolean {
  const [oldFirst] = origin.children
  if (!origin.node || !oldFirst || attempt.effort >= Effort.gaps) return false
  if (children[0]?.node.type !== oldFirst.node?.type || !attempt.mayCopy(origin.from, origin.to)) return false
  return haveSameMarkers(attempt.writer, origin.node, node, name === "listItem")
}

const BULLET_AND_SPACES = /^\S+?(?=[ \t\r\n])(?: {1,4}(?![ \r\n])|\t)?/
const BOX = /\[[ xX]\](?=[\s>]*$)/

/** The source before an item's first child, with the item's new bullet and tick. */
function withItemMarker({ roles }: Writer, opening: string, { marker }: Item, old: Node, node: Node): string {
  const checked = roles.read(node, "checked")
  let text = opening.replace(BULLET_AND_SPACES, (own) => (/\s$/.test(own) ? marker : marker.trimEnd()))
  if (checked !== roles.read(old, "checked")) text = text.replace(BOX, checked ? "[x]" : "[ ]")
  return isTask(roles, node) && text.endsWith("]") ? `${text} ` : text
}

function keptMarkers({ source, writer }: Attempt, node: Node, origin: Block, margin: string, item?: Item): Markers {
  const [first, last] = [origin.children[0] as Block, origin.children.at(-1) as Block]
  const moved = (text: string): string => withMargin(text, marginOf(source, origin), margin)
  const copied = moved(source.parsed.source.slice(startOf(source, origin), startOf(source, first)))
  const opening = item ? withItemMarker(writer, copied, item, origin.node as Node, node) : copied
  return {
    firstPrefix: moved(`\n${prefixOf(source, first)}`).slice(1),
    enclose: (children) => opening + children + moved(source.parsed.source.slice(last.to, origin.to)),
  }
}

function newMarkers(
  { writer, lineEnd }: Attempt,
  traced: TracedNode,
  prefix: string,
  margin: string,
  item?: Item,
): Markers {
  const { roles } = writer
  const { name, node } = traced
  const startsWithText = traced.children[0]?.node.type === roles.nodes.paragraph

  function enclose(children: string, childPrefix: string): string {
    const nextLine = lineEnd + childPrefix
    const afterBlankLine = lineEnd + childPrefix.trimEnd() + nextLine
    const head = name === "container" && writeHead(writer, node)
    if (head) {
      // The closer has to be longer than any fence among the children, in quotes too.
      const markers = containerMarkers(writer, node, head, children.replaceAll(">", " "))
      const [before, after] = markers.map((text) => withMargin(text, "", prefix).replaceAll("\n", lineEnd))
      return before + children + after
    }
    if (name === "footnote") return `${footnoteMarker(writer, node)}: ${children}`
    if (node.type === roles.nodes.alert)
      return `> ${alertMarker(writer, node)}${startsWithText ? nextLine : afterBlankLine}${children}`
    if (name === "blockquote") return `> ${children}`
    const { marker = "", tight } = item ?? {}
    if (!isTask(roles, node)) return children ? marker + children : marker.trimEnd()
    // Only text can follow a box, so a filler stands in for it.
    const text = startsWithText ? children : FILLER + (children && (tight ? nextLine : afterBlankLine) + children)
    return `${marker}[${roles.read(node, "checked") ? "x" : " "}] ${text}`
  }

  return { firstPrefix: startsWithText || !isTask(roles, node) ? margin : undefined, enclose }
}

/** The kind of parent that the serializer should take a container for. */
export function parentKind({ roles }: Writer, { name, node }: TracedNode): Position["parent"] {
  if (name === "listItem") return isTask(roles, node) ? "task" : "item"
  return node.type === roles.nodes.blockquote ? "quote" : "other"
}

/** Also gives the margin of the children's lines. */
export function markersFor(
  attempt: Attempt,
  traced: TracedNode,
  prefix: string,
  item?: Item,
): Markers & { margin: string } {
  const { writer } = attempt
  const { name = "container", node, origin } = traced
  const custom = name === "container" ? writeHead(writer, node)?.syntax : undefined
  const margin = marginInside(name, prefix, custom?.margin ?? item?.marker ?? "")
  const markers =
    origin && canKeepMarkers(attempt, traced, origin)
      ? keptMarkers(attempt, node, origin, margin, item)
      : newMarkers(attempt, traced, prefix, margin, item)
  return { ...markers, margin }
}
