// The content of a text block that both sides have changed. Words and marks merge apart from each other, so one side can
// make a phrase bold while the other corrects a word in it.

import { Fragment, type Mark, type Node } from "prosemirror-model"
import { type Chunk, mapVersions, type Side, type Versions } from "../../align/chunks.ts"
import { commonMarks } from "../../host/structure.ts"
import { keepsWords, unexplainedMarkup } from "./checks.ts"
import { changedOne } from "./keys.ts"
import type { Merge } from "./session.ts"
import { mergeTouching, WORD, type Word, wordChunks } from "./words.ts"

interface InlineWord extends Word {
  node: Node
}

type Marks = readonly Mark[]

/** Outside code, all white space has one key, so that a wrapped line is no change. */
function wordsOf({ roles, keyOf }: Merge, { type, children }: Node): InlineWord[] {
  return children.flatMap((node): InlineWord[] => {
    if (!node.text) return [{ key: node.type === roles.nodes.softBreak ? " " : keyOf(node), node }]
    return Array.from(node.text.matchAll(WORD), ({ 0: word, index }) => ({
      key: type.spec.code || word.trim() ? word : " ",
      node: node.cut(index, index + word.length),
    }))
  })
}

const lacking = (marks: Marks, others: Marks): Mark[] => marks.filter((mark) => !mark.isInSet(others))

/** A node with the change from one set of marks to another. */
function remarked(node: Node, old: Marks, next: Marks): Node {
  const kept = lacking(node.marks, lacking(old, next))
  return node.mark(lacking(next, old).reduce((marks: Marks, mark) => mark.addToSet(marks), kept))
}

const sharedMarks = (words: readonly (InlineWord | undefined)[]): Marks =>
  commonMarks(words.map((word) => word?.node.marks ?? []))

function mergeUnchanged(chunk: Chunk<InlineWord>): Node[] {
  return chunk.base.map((_, index) => {
    const nodes = mapVersions(chunk, (words) => (words[index] as InlineWord).node)
    const spelled = changedOne(nodes, ({ text }) => text) ?? nodes.theirs
    return remarked(spelled.mark(nodes.theirs.marks), nodes.base.marks, nodes.mine.marks)
  })
}

/** One side's new words, with the marks that the other has given to those that they replace, or to both of their neighbours. */
function mergeOneSided(chunks: readonly Chunk<InlineWord>[], index: number, side: Side): Node[] {
  const chunk = chunks[index] as Chunk<InlineWord>
  const marksIn = (version: keyof Versions<unknown>): Marks =>
    sharedMarks(
      chunk.base.length > 0 ? chunk[version] : [chunks[index - 1]?.[version].at(-1), chunks[index + 1]?.[version][0]],
    )
  const other = side === "mine" ? "theirs" : "mine"
  const neighbours = [
    [index - 1, -1],
    [index + 1, 0],
  ] as const
  // A word that lengthens a link gets that link's new address.
  const following = (node: Node, [at, edge]: readonly [number, number]): Node => {
    const marksOf = (version: "base" | Side): Marks => chunks[at]?.[version].at(edge)?.node.marks ?? []
    const shared = marksOf("base").filter((mark) => mark.isInSet(node.marks))
    const successors = marksOf(other).filter(({ type }) => type.isInSet(shared))
    return chunks[at]?.changedBy === "neither" ? remarked(node, shared, successors) : node
  }
  return chunk[side].map(({ node }) => neighbours.reduce(following, remarked(node, marksIn("base"), marksIn(other))))
}

function mergeChunk(chunk: Chunk<InlineWord>, index: number, chunks: readonly Chunk<InlineWord>[]): Node[] | null {
  if (chunk.changedBy === "neither") return mergeUnchanged(chunk)
  if (chunk.changedBy !== "both") return mergeOneSided(chunks, index, chunk.changedBy)
  return mergeTouching(chunk)?.map(({ node }) => node) ?? null
}

/** Whether each mark that is new on a side is still on a word. Two new addresses for one link are not. */
function keepsMarks(chunks: readonly Chunk<InlineWord>[], merged: readonly Node[]): boolean {
  const present = new Set(merged.flatMap(({ marks }) => marks.map((mark) => JSON.stringify(mark))))
  const olds = new Set(
    chunks.flatMap(({ base }) => base.flatMap(({ node }) => node.marks.map((mark) => JSON.stringify(mark)))),
  )
  const added = ({ mine, theirs }: Chunk<InlineWord>): Mark[] =>
    [mine, theirs].flatMap((words) =>
      words.flatMap(({ node }) => node.marks.filter((mark) => !olds.has(JSON.stringify(mark)))),
    )
  return chunks.flatMap(added).every((mark) => present.has(JSON.stringify(mark)))
}

/** Whether characters from both sides would pair, as a `*` from each would. */
function makesMarkup({ read }: Merge, blocks: Versions<Node>, merged: Node): boolean {
  const asMarkdown = ({ textContent }: Node): Node[] => read(`\n${textContent}`)
  return unexplainedMarkup(mapVersions(blocks, asMarkdown), asMarkdown(merged)).some((surplus) => surplus > 0)
}

/** It is `null` if the changes conflict. */
export function mergeInline(merge: Merge, blocks: Versions<Node>): Node[] | null {
  const chunks = wordChunks(mapVersions(blocks, (block) => wordsOf(merge, block)))
  const parts = chunks.map(mergeChunk)
  if (parts.includes(null)) return null
  const merged = blocks.theirs.copy(Fragment.fromArray((parts as Node[][]).flat()))
  const isMeant =
    keepsWords(
      mapVersions(blocks, (block) => [block]),
      [merged],
    ) &&
    keepsMarks(chunks, merged.children) &&
    (merged.type.spec.code || !makesMarkup(merge, blocks, merged))
  return isMeant ? [...merged.children] : null
}
