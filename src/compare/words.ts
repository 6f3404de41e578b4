// The words of text blocks, and which of them others have too.

import type { Budget } from "./budget.ts"
import { commonIndexes, type Differ, tokenDifferences } from "./diff.ts"
import { tokensOf } from "./tokens.ts"
import type { Placed } from "./tree.ts"

/** A token of text, an inline node, or the boundary between two text blocks. */
export interface Word {
  key: string
  /** The block that it is in. For a boundary, it is the one that starts there. */
  block: Placed
  /** The words of a node that stands for text all have that node's positions. */
  from: number
  to: number
  isText: boolean
}

/** The key of a boundary. As no token has both a line end and more than white space, it is no text. */
export const BOUNDARY = "\n¶"

export function wordsOf(blocks: readonly Placed[]): Word[] {
  const words: Word[] = []
  for (const [index, block] of blocks.entries()) {
    const { how } = block
    const above = blocks[index - 1]
    let [run, pos] = ["", block.pos + 1]
    if (above) words.push({ key: BOUNDARY, block, from: above.end - 1, to: pos, isText: false })
    function endRun(): void {
      for (const key of tokensOf(run)) {
        words.push({ key, block, from: pos, to: pos + key.length, isText: true })
        pos += key.length
      }
      run = ""
    }
    for (const node of block.node.children) {
      if (node.text) {
        run += node.text
        continue
      }
      endRun()
      const text = how.standIn(node)
      for (const key of text === null ? [`\0${how.keyOf(node)}`] : tokensOf(text))
        words.push({ key, block, from: pos, to: pos + node.nodeSize, isText: false })
      pos += node.nodeSize
    }
    endRun()
  }
  return words
}

export const keysOf = (words: readonly { key: string }[]): string[] => words.map(({ key }) => key)

/** The words that stay, each with the one that it becomes. A node stays only if all of its text does. */
export function commonWords(
  budget: Budget,
  olds: readonly Word[],
  news: readonly Word[],
  differ: Differ = tokenDifferences,
): [old: Word, next: Word][] {
  const partners = new Map(commonIndexes(differ(budget, keysOf(olds), keysOf(news)), olds.length))
  const broken = new Set<number>()
  for (const [index, { from, isText }] of olds.entries()) {
    if (isText) continue
    const follows = olds[index - 1]?.from !== from || partners.get(index - 1) === (partners.get(index) ?? -1) - 1
    if (!partners.has(index) || !follows) broken.add(from)
  }
  return [...partners]
    .map(([old, next]) => [olds[old], news[next]] as [Word, Word])
    .filter(([{ from }]) => !broken.has(from))
}
