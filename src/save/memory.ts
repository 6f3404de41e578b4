// What earlier saves against a source have worked out. It only spares work: no result depends on it.

import type { Node } from "prosemirror-model"
import { obtain } from "../memo.ts"
import type { Block } from "../parse/block.ts"
import { type SourceIndex, topBlocks } from "../parse/leaves.ts"
import type { Parsed } from "../parse/parser.ts"
import { type Key, writeKey } from "../serialize/keys.ts"
import type { WriteOptions, Writer } from "../serialize/writer.ts"
import type { Patch, Save, WriteRange } from "./session.ts"

export interface Memory {
  blocks: readonly Block[]
  source?: SourceIndex
  /** The options and footnotes that the rest was worked out with. */
  settings: readonly unknown[]
  keys: WeakMap<Node, Key>
  /** The block of the source that a node is known to equal. */
  equalBlocks: WeakMap<Node, Block>
  /** The patches of the last save, by where their range stands and by their effort. */
  patches: Map<string, { nodes: readonly Node[]; patch: Patch | null }>
}

const SETTINGS = [
  "bullet",
  "emphasis",
  "strong",
  "fence",
  "indent",
  "autolinks",
  "hardBreak",
  "emptyParagraphs",
  "write",
] as const

const memories = new WeakMap<Parsed, Memory>()

export function memoryOf(parsed: Parsed, options: WriteOptions, footnotes: Set<string>): Memory {
  const settings = [...SETTINGS.map((name) => options[name]), [...footnotes].join(" ")]
  const old = memories.get(parsed)
  if (old?.settings.every((setting, index) => setting === settings[index])) return old
  const { blocks = topBlocks(parsed), source } = old ?? {}
  const memory = { blocks, source, settings, keys: new WeakMap(), equalBlocks: new WeakMap(), patches: new Map() }
  memories.set(parsed, memory)
  return memory
}

export const keyIn = ({ keys }: Memory, writer: Writer, node: Node): Key =>
  keys.get(node) ??
  obtain(keys, node, () => writeKey({ ...writer, ignoresBare: true }, node, { atStart: true, atEnd: true }))

/** Reuses the last save's patches. A patch is kept unless it depends on what has happened in other ranges. */
export function remembering(memory: Memory, writeRange: WriteRange): WriteRange {
  const earlier = memory.patches
  memory.patches = new Map()
  return (save, range, maxEffort) => {
    const { first, end, nodes } = range
    const key = [save.source.root.from, save.source.root.to, first, end, maxEffort].join()
    const known = memory.patches.get(key) ?? earlier.get(key)
    const isKnown = known?.nodes.length === nodes.length && known.nodes.every((node, index) => nodes[index]?.eq(node))
    let dependsOnOthers = false
    const mayHaveLeft: Save["mayHaveLeft"] = (block) => {
      dependsOnOthers = true
      return save.mayHaveLeft(block)
    }
    const patch = isKnown ? known.patch : writeRange({ ...save, mayHaveLeft }, range, maxEffort)
    if (!dependsOnOthers) memory.patches.set(key, { nodes, patch })
    return patch
  }
}
