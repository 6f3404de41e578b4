import type { Node, NodeType } from "prosemirror-model"
import { FILLER } from "../../grammar/html.ts"
import { isTight } from "../../host/structure.ts"
import { listStart, MAX_NUMBER } from "../attributes.ts"
import { writeInline } from "../inline/write.ts"
import { checkKnown, dropped, indentOf, type Position, type Writer, withoutTabs } from "../writer.ts"
import { joined, writeBlocks } from "./siblings.ts"
import { canBeTight, indent, listMarkerOf, type Written } from "./spacing.ts"
import { isDropped } from "./text.ts"

const dropsSurplus = ({ roles, table }: Writer, type: NodeType): boolean =>
  (roles.roleOf(type) ?? "htmlBlock") !== "htmlBlock" ||
  table.rawBlocks.some(({ node, whole }) => node === type && !whole) ||
  table.containers.some(({ node, margin }) => node === type && margin)

/** How much further in than its marker's width the `indent` option puts an item's later blocks, if it can. */
function surplusOf({ options }: Writer, marker: string): number | undefined {
  const nesting = indentOf(options)
  const surplus = (nesting === "\t" ? 4 : nesting.length) - marker.length
  return surplus < 0 || surplus > 3 ? undefined : surplus
}

/** What nests the later blocks of an item, if that is not the width of its marker. */
function nestingFor(writer: Writer, item: Node, marker: string): string | undefined {
  if (!writer.options.indent || surplusOf(writer, marker) === undefined) return undefined
  const { rawBlocks } = writer.table
  // The first block stands on the marker's line, and HTML, or a host's own block, may keep the surplus.
  const fits =
    item.firstChild?.isTextblock &&
    !isDropped(writer, item.firstChild) &&
    !rawBlocks.some(({ opener, closer }) => !closer && item.firstChild?.textContent.startsWith(opener)) &&
    item.children.every(({ type }) => dropsSurplus(writer, type))
  return fits ? indentOf(writer.options) : undefined
}

/** Where the later blocks cannot be indented by themselves, spaces after the marker nest them as far: `-   a`. */
function paddedMarker(writer: Writer, item: Node, marker: string): string {
  const needsPadding = writer.options.indent && item.childCount > 1 && !nestingFor(writer, item, marker)
  return needsPadding ? marker + " ".repeat(surplusOf(writer, marker) ?? 0) : marker
}

function itemBlocks(outer: Writer, item: Node, marker: string): Written[] {
  const writer = nestingFor(outer, item, marker) ? outer : withoutTabs(outer)
  checkKnown(writer, item)
  // An item may be a text block itself.
  if (item.inlineContent) return [{ node: item, text: writeInline(writer, item.children, "item", "unknown").text }]
  const checked = writer.roles.read(item, "checked")
  if (checked && checked !== true) writer.lose(item, "checked", dropped(`tick of "${checked}"`))
  if (typeof checked !== "boolean") return writeBlocks(writer, item.children, "item")
  const blocks = writeBlocks(writer, item.children, "task")
  const { paragraph } = writer.roles.nodes
  const first =
    blocks[0] && blocks[0].node.type === paragraph && !writer.table.html?.hasOwnAttrs(blocks[0].node)
      ? blocks.shift()
      : undefined
  const text = `[${checked ? "x" : " "}] ${first?.text ?? FILLER}`
  return [{ node: first?.node ?? paragraph?.create() ?? item, text }, ...blocks]
}

function joinItem(blocks: readonly Written[], marker: string, tight: boolean, nesting?: string): string {
  const gap = tight ? "\n" : "\n\n"
  if (nesting && blocks.length > 1) {
    return (
      joinItem(blocks.slice(0, 1), marker, tight) +
      indent((blocks[1]?.touches ? "\n" : gap) + joined(blocks.slice(1), gap), nesting)
    )
  }
  const text = joined(blocks, gap)
  const bullet = marker.trimEnd()
  if (!text) return bullet
  // A line of nothing but bullets is a rule.
  if (text[0] === bullet.at(-1) && /^([-*])(?:[ \t]*\1)+(?:\n|$)/.test(text))
    return `${bullet}${indent(`\n${text}`, `${bullet.replace(/./g, " ")} `)}`
  return marker + indent(text, " ".repeat(marker.length))
}

/** A list item. `marker` includes the spaces around its bullet or number. */
export function writeItem(writer: Writer, item: Node, marker: string, tight: boolean): string {
  const blocks = itemBlocks(writer, item, marker)
  return joinItem(blocks, marker, tight && canBeTight(writer, blocks), nestingFor(writer, item, marker))
}

export function writeList(writer: Writer, list: Node, { previous }: Position): string {
  const { roles, options } = writer
  const isOrdered = list.type === roles.nodes.orderedList
  // Two lists in a row stay apart only if their markers differ.
  const taken = listMarkerOf(previous)
  const sign = (isOrdered ? [".", ")"] : [options.bullet ?? "-", "-", "*"]).find((choice) => choice !== taken)
  const start = listStart(writer, list)
  const bullet = `${sign} `
  const markerAt = (index: number): string =>
    paddedMarker(writer, list.child(index), isOrdered ? Math.min(start + index, MAX_NUMBER) + bullet : bullet)
  const items = list.children.map((item, index) => itemBlocks(writer, item, markerAt(index)))
  const tight = isTight(writer.roles, list) && items.every((blocks) => canBeTight(writer, blocks))
  return items
    .map((blocks, index) =>
      joinItem(blocks, markerAt(index), tight, nestingFor(writer, list.child(index), markerAt(index))),
    )
    .join(tight ? "\n" : "\n\n")
}
