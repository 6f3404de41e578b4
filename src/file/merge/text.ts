// A second try for top-level blocks that conflict as nodes: their Markdown is merged, by lines and then by words. This
// follows words from one block to another, as when one side has split a paragraph, or put it in a quote.

import type { Node } from "prosemirror-model"
import { type Chunk, chunksOf, mapVersions, type Versions } from "../../align/chunks.ts"
import { wordDifferences } from "../../align/common.ts"
import { linesOf } from "../deltas.ts"
import { keepsWords, unexplainedMarkup } from "./checks.ts"
import type { Merge } from "./session.ts"
import { mergeTouching, WORD, wordChunks } from "./words.ts"

/** Texts that differ in more lines than this have been rewritten. */
const MAX_DIFFERENCE = 1000

function joinChunks<Item>(
  chunks: readonly Chunk<Item>[],
  mergeBoth: (chunk: Chunk<Item>) => Item[] | null,
): Item[] | null {
  const parts = chunks.map((chunk) =>
    chunk.changedBy === "both" ? mergeBoth(chunk) : chunk.changedBy === "mine" ? chunk.mine : chunk.theirs,
  )
  return parts.includes(null) ? null : (parts as Item[][]).flat()
}

function mergeLinesByWords(chunk: Chunk<string>): string[] | null {
  const words = mapVersions(chunk, (lines) => Array.from(lines.join("").match(WORD) ?? [], (key) => ({ key })))
  return joinChunks(wordChunks(words), mergeTouching)?.map(({ key }) => key) ?? null
}

/** It is `null` if the texts conflict too, or if their merge says something that neither side did. */
export function mergeAsText({ textOf, read, roles }: Merge, blocks: Versions<readonly Node[]>): Node[] | null {
  const lines = mapVersions(blocks, (nodes) => linesOf(nodes.map((node) => `${textOf(node)}\n`).join("\n")))
  const chunks = chunksOf(lines, (side) => wordDifferences(lines.base, lines[side], MAX_DIFFERENCE))
  const text = joinChunks(chunks, mergeLinesByWords)?.join("")
  if (text === undefined) return null
  // A blank first line keeps a rule from being read as front matter.
  const merged = read(blocks.theirs[0]?.type === roles.nodes.frontMatter ? text : `\n${text}`)
  return keepsWords(blocks, merged) && !unexplainedMarkup(blocks, merged).some(Boolean) ? merged : null
}
