// Text that both sides have changed. The boundary between two blocks counts as a word, so a split or a join merges too.

import type { Node } from "prosemirror-model"
import { isBlank, tokensOf } from "../../compare/tokens.ts"
import { nodesIn, Placed } from "../../compare/tree.ts"
import { BOUNDARY } from "../../compare/words.ts"
import { type Chunk, mapVersions, type Versions } from "../chunks.ts"
import { withContent } from "../keys.ts"
import type { Merge } from "../session.ts"
import { keepsWords, makesMarkup } from "./checks.ts"
import { type InlineWord, keepsMarks, mergeOneSided, mergeUnchanged, remarked, uniteMarks } from "./marks.ts"
import { touchesMovedWord } from "./reordered.ts"
import { mergeTouching, wordChunks } from "./words.ts"

/** A block of the result, and the one whose container it has. */
export interface MergedBlock {
  node: Node
  block: Placed
}

/** Outside code, all white space has one key, so that a wrapped line is no change. */
function wordsOf({ roles, equivalence }: Merge, block: Placed): InlineWord[] {
  const { type, children } = block.node
  const words = children.flatMap((node): InlineWord[] => {
    if (!node.text) return [{ key: node.type === roles.nodes.softBreak ? " " : equivalence.keyOf(node), node, block }]
    return tokensOf(node.text).map((word) => ({
      key: type.spec.code || !isBlank(word) ? word : " ",
      node: type.schema.text(word, node.marks),
      block,
    }))
  })
  return [{ key: BOUNDARY, node: block.node, block }, ...words]
}

/** Both sides have changed one inline node, such as an image's text and its address. */
function mergeLeaf(chunk: Chunk<InlineWord>): InlineWord[] | null {
  const words = [...chunk.base, ...chunk.mine, ...chunk.theirs]
  const isLeaf = ({ node }: InlineWord): boolean => node.isInline && node.isLeaf && !node.isText
  if (![chunk.base, chunk.mine, chunk.theirs].every(({ length }) => length === 1) || !words.every(isLeaf)) return null
  const [base, mine, theirs] = words as [InlineWord, InlineWord, InlineWord]
  const node = withContent({ base: base.node, mine: mine.node, theirs: theirs.node }, [])
  return node && [{ ...theirs, node: remarked(node.mark(theirs.node.marks), base.node.marks, mine.node.marks) }]
}

function mergeChunk(
  chunk: Chunk<InlineWord>,
  index: number,
  chunks: readonly Chunk<InlineWord>[],
): InlineWord[] | null {
  if (chunk.changedBy === "neither") return mergeUnchanged(chunk)
  if (chunk.changedBy !== "both") return mergeOneSided(chunks, index, chunk.changedBy)
  return mergeTouching(chunk, chunks[index - 1]?.base ?? [], chunks[index + 1]?.base ?? []) ?? mergeLeaf(chunk)
}

/** The words of each block, after its boundary. A space that a split has left at an edge goes. */
function cutAtBoundaries(words: readonly InlineWord[], isCode: boolean): InlineWord[][] {
  const blocks: InlineWord[][] = [[]]
  for (const [index, word] of words.entries()) {
    const isAtEdge = words[index - 1]?.key === BOUNDARY || words[index + 1]?.key === BOUNDARY
    if (word.key === BOUNDARY) blocks.push([word])
    else if (isCode || word.key !== " " || !isAtEdge) blocks.at(-1)?.push(word)
  }
  return blocks
}

/** It is `null` if the changes conflict. */
export function mergeText(merge: Merge, blocks: Versions<Placed[]>): MergedBlock[] | null {
  const nodes = mapVersions(blocks, nodesIn)
  const all = [...nodes.base, ...nodes.mine, ...nodes.theirs]
  // Words of code and of prose cannot be mixed.
  if (all.length > 3 && new Set(all.map(({ type }) => !type.spec.code)).size > 1) return null
  const words = mapVersions(blocks, (own) => own.flatMap((block) => wordsOf(merge, block)).slice(1))
  const chunks = wordChunks(merge.budget, words)
  if (touchesMovedWord(words, chunks)) return null
  uniteMarks(chunks)
  const parts = chunks.map(mergeChunk)
  if (parts.includes(null)) return null
  const merged = (parts as InlineWord[][]).flat()
  const isCode = all.some(({ type }) => type.spec.code)
  const pieces = cutAtBoundaries(merged, isCode).map((own, index) => {
    const block = (index === 0 ? blocks.theirs[0] : own.shift()?.block) as Placed
    const markups = mapVersions(nodes, ([first]) => (index === 0 ? (first as Node) : block.node))
    const content = own.map(({ node }) => node)
    return { block, node: withContent(markups, content) }
  })
  const results = pieces.flatMap(({ node }) => node ?? [])
  const isMeant =
    results.length === pieces.length &&
    keepsWords(nodes, results) &&
    keepsMarks(chunks, results) &&
    (results[0]?.type.spec.code || !makesMarkup(merge.read, nodes, results))
  return isMeant ? (pieces as MergedBlock[]) : null
}

/** The same for one block of each version. */
export function mergeTextBlock(merge: Merge, nodes: Versions<Node>): Node | null {
  const blocks = mapVersions(nodes, (node) => [new Placed(merge.equivalence, node)])
  return mergeText(merge, blocks)?.[0]?.node ?? null
}
