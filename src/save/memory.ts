// What earlier saves against a source have worked out. It only spares work: no result depends on it.

import type { Node } from "prosemirror-model"
import { obtain } from "../memo.ts"
import type { Block } from "../parse/block.ts"
import { type SourceIndex, topBlocks } from "../parse/leaves.ts"
import type { Parsed } from "../parse/parser.ts"
import { type Key, writeKey } from "../serialize/keys.ts"
import type { Writer } from "../serialize/writer.ts"
import type { Patch } from "./write-range.ts"

export interface Memory {
  blocks: readonly Block[]
  source?: SourceIndex
  /** The rest holds for as long as these are the same. */
  settings: readonly unknown[]
  keys: WeakMap<Node, Key>
  /** A block that each node is known to equal. */
  twins: WeakMap<Node, Block>
  /** Those of the last save, by the extent of their range and their effort. */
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

export const keyIn = ({ keys }: Memory, writer: Writer, node: Node): Key =>
  keys.get(node) ?? obtain(keys, node, () => writeKey(writer, node, { atStart: true, atEnd: true }))
