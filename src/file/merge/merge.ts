// A three-way merge of parses. It compares nodes, in which bullets, markers and line ends no longer show, so a formatter's
// work is no change. The spelling comes back when the result is saved against their text.

import { Fragment, type Node } from "prosemirror-model"
import { type Chunk, chunksOf, mapVersions, type Versions } from "../../align/chunks.ts"
import { differences } from "../../align/differences.ts"
import type { Internals } from "../../codec.ts"
import { isWhole } from "../../host/structure.ts"
import type { Block } from "../../parse/block.ts"
import { topBlocks } from "../../parse/leaves.ts"
import type { Parsed } from "../../parse/parser.ts"
import { meaningOf } from "../../parse/recent.ts"
import { ownText } from "../../parse/source.ts"
import type { SaveOptions } from "../../save/save.ts"
import { nodesOf } from "../../save/verify.ts"
import { joinBlocks } from "../../serialize/block/siblings.ts"
import { writeKey } from "../../serialize/keys.ts"
import type { Writer } from "../../serialize/writer.ts"
import { mergeBlock, mergeSiblings } from "./blocks.ts"
import { hasUnexplainedWords } from "./checks.ts"
import { type OnConflict, resolveClashes } from "./conflicts.ts"
import { createKeys } from "./keys.ts"
import { withMovesMerged } from "./moves.ts"
import type { Merge } from "./session.ts"
import { mergeAsText } from "./text.ts"

const EDGES = { atStart: true, atEnd: true }

/** Finds a node's text in the source that it came from. One that the merge has made is written afresh. */
function createTexts(parses: Versions<Parsed>, writer: Writer): Merge["textOf"] {
  const places = new Map<Node | null | undefined, Pick<Block, "from" | "to"> & { text: string }>()
  function note(text: string, { node, from, to, children }: Block): void {
    places.set(node, { text, from, to })
    for (const child of children) note(text, child)
  }
  return (node, last = node) => {
    if (places.size === 0)
      for (const parsed of Object.values(parses))
        for (const block of topBlocks(parsed)) note(parsed.source.clean, block)
    const [start, end] = [places.get(node), places.get(last)]
    if (start && end) return ownText(start.text, start.from, end.to)
    return writeKey(writer, last === node ? node : node.copy(Fragment.from(last)), EDGES).text
  }
}

function mergeChunk(merge: Merge, chunk: Chunk<Node>): Node[] {
  if (chunk.changedBy !== "both") return chunk.changedBy === "mine" ? chunk.mine : chunk.theirs
  const count = merge.clashes.length
  const asNodes = mergeSiblings(merge, chunk)
  const asText = merge.clashes.length > count || hasUnexplainedWords(chunk, asNodes) ? mergeAsText(merge, chunk) : null
  if (asText) merge.clashes.length = count
  return asText ?? asNodes
}

function mergeTopLevel(merge: Merge, parses: Versions<Parsed>, onConflict: OnConflict | undefined): Node[] {
  const lists = withMovesMerged(merge, mapVersions(parses, nodesOf), mergeBlock)
  const exactly = { isSame: (old: Node, next: Node): boolean => old.eq(next), oldKey: merge.keyOf, newKey: merge.keyOf }
  const chunks = chunksOf(lists, (side) => differences(lists.base, lists[side], exactly))
  const blocks = resolveClashes(
    merge,
    chunks.flatMap((chunk) => mergeChunk(merge, chunk)),
    onConflict,
  )
  const frontMatter = blocks.findIndex(({ type }) => type === merge.roles.nodes.frontMatter)
  return frontMatter > 0 ? [...blocks.splice(frontMatter, 1), ...blocks] : blocks
}

export function mergeParses(
  codec: Internals,
  parses: Versions<Parsed>,
  options: SaveOptions,
  onConflict?: OnConflict,
): Node {
  const { mine, theirs } = parses
  const { roles, doc } = theirs
  const labels = {
    links: Object.assign(Object.create(null), mine.labels.links, theirs.labels.links),
    footnotes: new Set([...mine.footnotes, ...theirs.footnotes]),
  }
  const parse = (text: string): Parsed => codec.parse(text, meaningOf(options), labels)
  return codec.serializer.withWriter(doc, options, (own) => {
    const writer = { ...own, labels }
    const textOf = createTexts(parses, writer)
    const merge: Merge = { roles, keyOf: createKeys(roles), textOf, read: (text) => nodesOf(parse(text)), clashes: [] }
    const blocks = mergeTopLevel(merge, parses, onConflict)
    const merged = doc.copy(Fragment.from(blocks))
    // The parser finds a place for what the schema has none for, such as a second front matter.
    const fits = isWhole(merged) && !blocks.slice(1).some(({ type }) => type === roles.nodes.frontMatter)
    return fits ? merged : parse(joinBlocks(writer, blocks, "other", EDGES)).doc
  })
}
