// What earlier saves against a source have worked out. It only spares work: no result depends on it.

import type { Node } from "prosemirror-model"
import { isCell, isItem, isRow } from "../host/structure.ts"
import { obtain } from "../memo.ts"
import type { Block } from "../parse/block.ts"
import type { Parsed } from "../parse/parser.ts"
import { writeCell, writeRow } from "../serialize/block/table.ts"
import { type Edges, writeBlock, writeItem } from "../serialize/block/write.ts"
import type { Writer } from "../serialize/writer.ts"
import { type Source, topBlocks } from "./source.ts"
import type { Patch } from "./stretch.ts"

/** A node's Markdown out of context, and what that loses. */
export interface Key {
  text: string
  losses: Parameters<Writer["lose"]>[]
}

export interface Memory {
  blocks: readonly Block[]
  source?: Source
  /** The rest holds for as long as these are the same. */
  settings: readonly unknown[]
  keys: WeakMap<Node, Key>
  /** A block that each node is known to equal. */
  twins: WeakMap<Node, Block>
  /** Those of the last save, by the extent of their stretch and their effort. */
  patches: Map<string, { nodes: readonly Node[]; patch: Patch | null }>
}

const memories = new WeakMap<Parsed, Memory>()

export function memoryOf(parsed: Parsed, settings: readonly unknown[]): Memory {
  const old = memories.get(parsed)
  if (old?.settings.every((setting, index) => setting === settings[index])) return old
  const blocks = old?.blocks ?? topBlocks(parsed)
  const memory = {
    blocks,
    source: old?.source,
    settings,
    keys: new WeakMap(),
    twins: new WeakMap(),
    patches: new Map(),
  }
  memories.set(parsed, memory)
  return memory
}

export function writeKey(writer: Writer, node: Node, edges: Edges): Key {
  const { roles } = writer
  const losses: Key["losses"] = []
  const noting: Writer = { ...writer, lose: (...loss) => losses.push(loss) }
  if (isItem(roles, node.type)) return { text: writeItem(noting, node, "- ", false), losses }
  if (isRow(roles, node.type)) return { text: writeRow(noting, node.children, true), losses }
  if (isCell(roles, node.type)) return { text: `|${writeCell(noting, node)}`, losses }
  return { text: writeBlock(noting, node, { parent: "other", previous: "", ...edges }), losses }
}

export const keyIn = ({ keys }: Memory, writer: Writer, node: Node): Key =>
  keys.get(node) ?? obtain(keys, node, () => writeKey(writer, node, { atStart: true, atEnd: true }))
