// The marks of merged words. They merge apart from the words, so one side can make a phrase bold while the other corrects it.

import type { Mark, Node } from "prosemirror-model"
import type { Placed } from "../../compare/tree.ts"
import { BOUNDARY } from "../../compare/words.ts"
import { commonMarks } from "../../host/structure.ts"
import { type Chunk, mapVersions, otherSide, SIDES, type Side, type Versions } from "../chunks.ts"
import { changedOne, mergeAttrs } from "../keys.ts"

export interface InlineWord {
  key: string
  /** For a boundary, it is the block that starts there. */
  node: Node
  block: Placed
}

type Marks = readonly Mark[]

const lacking = (marks: Marks, others: Marks): Mark[] => marks.filter((mark) => !mark.isInSet(others))

const hasAttrs = ({ attrs }: Mark): boolean => Object.keys(attrs).length > 0

/** A node with the change from one set of marks to another. */
export function remarked(node: Node, old: Marks, next: Marks): Node {
  const kept = lacking(node.marks, lacking(old, next))
  return node.mark(lacking(next, old).reduce((marks: Marks, mark) => mark.addToSet(marks), kept))
}

const sharedMarks = (words: readonly (InlineWord | undefined)[]): Marks =>
  commonMarks(words.map((word) => word?.node.marks ?? []))

/** Where both sides have changed one mark, such as a link's address and its title, both get the merged mark. */
export function uniteMarks(chunks: readonly Chunk<InlineWord>[]): void {
  const unions = new Map<string, Mark>()
  for (const chunk of chunks.filter(({ changedBy }) => changedBy === "neither")) {
    for (const [index, { node }] of chunk.base.entries()) {
      for (const base of node.marks) {
        const [mine, theirs] = SIDES.map((side) => base.type.isInSet(chunk[side][index]?.node.marks ?? []))
        if (!mine || !theirs || mine.eq(base) || theirs.eq(base)) continue
        const attrs = mergeAttrs({ base: base.attrs, mine: mine.attrs, theirs: theirs.attrs })
        for (const mark of attrs ? [mine, theirs] : []) unions.set(JSON.stringify(mark), base.type.create(attrs))
      }
    }
  }
  for (const word of unions.size > 0 ? chunks.flatMap(({ mine, theirs }) => [...mine, ...theirs]) : [])
    word.node = word.node.mark(word.node.marks.map((mark) => unions.get(JSON.stringify(mark)) ?? mark))
}

export function mergeUnchanged(chunk: Chunk<InlineWord>): InlineWord[] {
  return chunk.base.map(({ key }, index) => {
    const words = mapVersions(chunk, (own) => own[index] as InlineWord)
    const { base, mine, theirs } = words
    const spelled = changedOne(words, ({ node }) => node.text ?? node.type.name + JSON.stringify(node.attrs)) ?? theirs
    const node = remarked(spelled.node.mark(theirs.node.marks), base.node.marks, mine.node.marks)
    return key === BOUNDARY ? spelled : { ...spelled, node }
  })
}

/** One side's new words, with the marks that the other has given to those that they replace, or to both of their neighbours. */
export function mergeOneSided(chunks: readonly Chunk<InlineWord>[], index: number, side: Side): InlineWord[] {
  const chunk = chunks[index] as Chunk<InlineWord>
  const neighboursIn = (version: keyof Versions<unknown>): (InlineWord | undefined)[] => [
    chunks[index - 1]?.[version].at(-1),
    chunks[index + 1]?.[version][0],
  ]
  const marksIn = (version: keyof Versions<unknown>): Marks =>
    sharedMarks(chunk.base.length > 0 ? chunk[version] : neighboursIn(version))
  const other = otherSide(side)
  const [olds, others] = [marksIn("base"), marksIn(other)]
  // Words that lengthen a link get that link's new address. `nodes` start with the one that touches the neighbour.
  function following(nodes: Node[], neighbour: Chunk<InlineWord> | undefined, edge: number): Node[] {
    if (neighbour?.changedBy !== "neither") return nodes
    let shared = neighbour.base.at(edge)?.node.marks ?? []
    return nodes.map((node) => {
      shared = commonMarks([shared, node.marks])
      const successors = neighbour[other].at(edge)?.node.marks.filter(({ type }) => type.isInSet(shared))
      return remarked(node, shared, successors ?? [])
    })
  }
  // A link is about its words. Others get it only if they had the old one, or if some of its words are left beside them.
  const beside = neighboursIn(other).flatMap((word) => word?.node.marks ?? [])
  const marksFor = ({ marks }: Node): Marks =>
    others.filter((mark) =>
      mark.type.isInSet(olds) ? mark.type.isInSet(marks) : mark.isInSet(beside) || !hasAttrs(mark),
    )
  const own = chunk[side].map(({ node }) => remarked(node, olds, marksFor(node)))
  const nodes = following(following(own, chunks[index - 1], -1).reverse(), chunks[index + 1], 0).reverse()
  return chunk[side].map((word, at) => ({ ...word, node: nodes[at] as Node }))
}

/** Whether each mark that is new on a side is still on a word. Two new addresses for one link are not. */
export function keepsMarks(chunks: readonly Chunk<InlineWord>[], blocks: readonly Node[]): boolean {
  const inline = blocks.flatMap(({ children }) => children)
  const present = new Set(inline.flatMap(({ marks }) => marks.map((mark) => JSON.stringify(mark))))
  const olds = new Set(
    chunks.flatMap(({ base }) => base.flatMap(({ node }) => node.marks.map((mark) => JSON.stringify(mark)))),
  )
  const added = ({ mine, theirs }: Chunk<InlineWord>): Mark[] =>
    [mine, theirs].flatMap((words) =>
      words.flatMap(({ node }) => node.marks.filter((mark) => !olds.has(JSON.stringify(mark)))),
    )
  return chunks.flatMap(added).every((mark) => present.has(JSON.stringify(mark)))
}
