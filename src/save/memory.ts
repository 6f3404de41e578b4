// What earlier saves against a source have worked out. It only spares work: no result depends on it.

import type { Node } from "prosemirror-model"
import { obtain } from "../memo.ts"
import type { Block } from "../parse/block.ts"
import { type SourceIndex, topBlocks } from "../parse/leaves.ts"
import type { Parsed } from "../parse/parser.ts"
import { type Key, writeKey } from "../serialize/keys.ts"
import type { WriteOptions, Writer } from "../serialize/writer.ts"
import type { ChangedRange, Patch, Save, WriteRange } from "./session.ts"
import { type Site, siteOf } from "./site.ts"
import { writeAndVerify } from "./write-range.ts"

/** Values by where their range stands, with the nodes that it had. */
type ByRange<Value> = Map<string, { nodes: readonly Node[]; value: Value }>

export interface Memory {
  blocks: readonly Block[]
  source?: SourceIndex
  /** The options, footnotes and undecided URLs that the rest was worked out with. */
  settings: readonly unknown[]
  keys: WeakMap<Node, Key>
  /** The block of the source that a node is known to equal. */
  equalBlocks: WeakMap<Node, Block>
  /** What the last save wrote. A range in a long container has a site, but shares its patch with the others there. */
  patches: ByRange<Patch | null>
  sites: ByRange<Site>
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
  "renumber",
  "write",
] as const

const memories = new WeakMap<Parsed, Memory>()

export function memoryOf(
  parsed: Parsed,
  options: WriteOptions,
  footnotes: Set<string>,
  undecided: Set<string>,
): Memory {
  const settings = [...SETTINGS.map((name) => options[name]), [...footnotes].join(" "), [...undecided].join(" ")]
  const old = memories.get(parsed)
  if (old?.settings.every((setting, index) => setting === settings[index])) return old
  const { blocks = topBlocks(parsed), source } = old ?? {}
  const memory = {
    blocks,
    source,
    settings,
    keys: new WeakMap(),
    equalBlocks: new WeakMap(),
    patches: new Map(),
    sites: new Map(),
  }
  memories.set(parsed, memory)
  return memory
}

/** The key of a container shows which of its blocks touch, so that a change of only that is found. */
export const keyIn = ({ keys }: Memory, writer: Writer, ignoresBare: Set<string>, node: Node): Key =>
  keys.get(node) ??
  obtain(keys, node, () =>
    writeKey({ ...writer, ignoresBare, ignoresBlanks: false }, node, { atStart: true, atEnd: true }),
  )

const placeOf = ({ parent, first, end }: ChangedRange): string => [parent?.name, parent?.from, first, end].join()

function recall<Value>(stores: ByRange<Value>[], key: string, { nodes }: ChangedRange): Value | undefined {
  const known = stores.find((store) => store.has(key))?.get(key)
  const isKnown = known?.nodes.length === nodes.length && known.nodes.every((node, index) => nodes[index]?.eq(node))
  return isKnown ? known.value : undefined
}

/** Writes ranges, and reuses the last save's work. A patch is kept unless it depends on what has happened in other ranges. */
export function rememberingWriter(memory: Memory): WriteRange {
  const earlier = { ...memory }
  const [patches, sites]: [Memory["patches"], Memory["sites"]] = [new Map(), new Map()]
  Object.assign(memory, { patches, sites })

  function rememberedSite(save: Save, range: ChangedRange): Site {
    // A top-level range is remembered by its patch.
    if (!range.parent) return siteOf(save, range)
    const site = recall([sites, earlier.sites], placeOf(range), range) ?? siteOf(save, range)
    sites.set(placeOf(range), { nodes: range.nodes, value: site })
    return site
  }

  return (save, range, maxEffort) => {
    const key = `${placeOf(range)},${maxEffort}`
    let dependsOnOthers = false
    const hasLeft: Save["hasLeft"] = (block) => {
      dependsOnOthers = true
      return save.hasLeft(block)
    }
    let patch = recall([patches, earlier.patches], key, range)
    if (patch === undefined) patch = writeAndVerify({ ...save, hasLeft }, range, maxEffort, rememberedSite)
    if (!dependsOnOthers) patches.set(key, { nodes: range.nodes, value: patch })
    return patch
  }
}
