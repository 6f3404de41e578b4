import type { Node } from "prosemirror-model"
import type { AttrRole } from "../host/roles.ts"
import type { Block } from "../parse/block.ts"
import { canTouch, indent, type Written } from "../serialize/block/spacing.ts"
import { writeRow } from "../serialize/block/table.ts"
import { type Position, writeBlock, writeItem } from "../serialize/block/write.ts"
import type { Writer } from "../serialize/writer.ts"
import { align, type Pairing } from "./align.ts"
import { merge } from "./merge.ts"
import { Effort, type Save } from "./session.ts"

/** One attempt at one top-level block. */
export interface Attempt extends Save {
  effort: number
  /** The stretches of the source that were copied, as pairs of offsets. Link definitions elsewhere need rescuing. */
  copied: [from: number, to: number][]
}

/** Where a block stands, and how one is written there. */
export interface Slot {
  /** What its containers put before each line. */
  prefix: string
  /** It is, or stands directly in, an item of a tight list. */
  tight: boolean
  write(writer: Writer, node: Node): string
}

export function copy({ parsed, copied }: Attempt, from: number, to: number): string {
  copied.push([from, to])
  return parsed.source.slice(from, to)
}

/** The text for a node, keeping as much of the block that it came from as the effort allows. */
export function patch(attempt: Attempt, block: Block | undefined, { node, same }: Pairing, slot: Slot): string {
  const { effort, writer, lineEnd } = attempt
  const write = (target: Node, cautious: boolean): string =>
    indent(slot.write(cautious ? { ...writer, cautious } : writer, target), slot.prefix, lineEnd)
  const afresh = (): string => write(node, effort >= Effort.escape)

  if (!block?.node || effort === Effort.block) return afresh()
  if (same) return copy(attempt, block.from, block.to)
  if (block.children.length > 0 && !attempt.parsed.literal.has(block)) {
    const copies = attempt.copied.length
    const text = patchContainer(attempt, block, node, slot)
    if (text === null) attempt.copied.length = copies
    return text ?? afresh()
  }
  if (effort >= Effort.leaf) return afresh()
  const source = attempt.parsed.source.slice(block.from, block.to)
  return merge(source, write(block.node, false), afresh(), effort === Effort.merge ? 0 : 1)
}

const CONTAINER_ATTRS: readonly AttrRole[] = ["tight", "spread", "start", "kind", "label"]
const ITEM_MARKER = /^[ \t]*(?:\d+[.)]|[-+*])(?: {1,4}(?! )|[ \t])?/

function patchContainer(attempt: Attempt, block: Block, node: Node, slot: Slot): string | null {
  const { parsed, writer, effort, lineEnd } = attempt
  const { roles } = writer
  const { children } = block
  const old = block.node ?? node
  const checked = roles.read(node, "checked")
  if (CONTAINER_ATTRS.some((attr) => roles.read(old, attr) !== roles.read(node, attr))) return null
  if (typeof checked !== typeof roles.read(old, "checked")) return null

  const pairings = align(children, node.children, attempt.keyOf)
  const holdsTheEdit = pairings.every(({ same, origin }) => same || !children[origin]?.children.length)
  if (pairings.length === 0 || (effort === Effort.parent && holdsTheEdit)) return null
  if (block.name === "table" && pairings[0]?.origin !== 0) return null

  let text = copy(attempt, block.from, children[0]?.from ?? 0)
  if (checked !== roles.read(old, "checked")) text = text.replace(/\[[ xX]\](?=\s*$)/, checked ? "[x]" : "[ ]")
  const prefix = slot.prefix + ownPrefix(block, parsed.source.clean.slice(block.from, block.to))
  const isList = block.name.endsWith("List")
  const tight = isList ? block.info !== "loose" : block.name === "listItem" && slot.tight

  const written = ({ node }: Pairing): Written => ({ node, text: attempt.keyOf(node) })
  let previous = ""
  for (const [index, pairing] of pairings.entries()) {
    const child = children[pairing.origin]
    const above = pairings[index - 1]
    const position: Position = { parent: parentOf(block, checked), previous, atEnd: index === pairings.length - 1 }
    const marker = isList ? itemMarker(attempt, block, child, previous) : ""
    const write: Slot["write"] = (using, target) => {
      if (block.name === "table") return writeRow(using, target.children, index === 0)
      return isList ? writeItem(using, target, marker, tight) : writeBlock(using, target, position)
    }
    let own = patch(attempt, child, pairing, { prefix, tight, write })
    // Only the first number of a list means anything, so the others stay as they are.
    if (index === 0 && block.name === "orderedList") own = own.replace(/\d+/, children[0]?.info ?? "1")
    if (above) {
      const touches = (): boolean =>
        block.name === "table" || (tight && (isList || canTouch(roles, written(above), written(pairing))))
      const gapFrom = children[pairing.origin - 1]?.to
      const keepsGap =
        child &&
        gapFrom !== undefined &&
        (above.origin === pairing.origin - 1 || (!touches() && hasBlankLine(parsed.source.clean, gapFrom)))
      if (keepsGap) text += copy(attempt, gapFrom, child.from)
      else {
        // In a file of mixed line ends, the line above keeps its own.
        const end = children[above.origin]?.to
        const newline = (end !== undefined && parsed.source.slice(end, end + 1)) || lineEnd
        text += (touches() ? "" : newline + prefix.trimEnd()) + newline + prefix
      }
    }
    text += own
    previous = own
  }
  return text + copy(attempt, children.at(-1)?.to ?? 0, block.to)
}

/** Whether the line after the line end at `at` is blank. */
export const hasBlankLine = (text: string, at: number): boolean => /^\n[ \t>]*\n/.test(text.slice(at))

function parentOf({ name }: Block, checked: unknown): Position["parent"] {
  if (name === "listItem") return typeof checked === "boolean" ? "task" : "item"
  return name === "blockquote" ? "quote" : "other"
}

function markerOf(itemText: string): string {
  const marker = ITEM_MARKER.exec(itemText)?.[0] ?? "- "
  return /[ \t]$/.test(marker) ? marker : `${marker} `
}

/** What a container adds before each line of its children. */
function ownPrefix({ name }: Block, text: string): string {
  if (name === "listItem") return markerOf(text).replace(/\S/g, " ")
  if (name === "blockquote") return `${text.slice(0, text.indexOf(">"))}> `
  return name === "footnote" ? "    " : ""
}

/** An item keeps its marker. A new one copies the item above, counting on unless the list repeats its number. */
function itemMarker({ parsed }: Attempt, list: Block, item: Block | undefined, previous: string): string {
  const [first, second] = list.children
  const model = item ?? (previous ? undefined : first)
  const marker = markerOf(model ? parsed.source.clean.slice(model.from, model.to) : previous).replaceAll("\t", " ")
  return model || first?.info === second?.info ? marker : marker.replace(/\d+/, (number) => String(Number(number) + 1))
}
