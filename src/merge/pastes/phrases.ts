// The comparison follows blocks, and sees words that go from one block to another as deleted and added. But a phrase that each
// version has just once is the same text in all of them, wherever it stands.

import type { Node } from "prosemirror-model"
import { countEach } from "../../align/counts.ts"
import { EXACT } from "../../compare/equivalence.ts"
import { isBlank, wordsIn } from "../../compare/tokens.ts"
import { Placed } from "../../compare/tree.ts"
import { keysOf, type Word, wordsOf } from "../../compare/words.ts"
import type { Roles } from "../../host/roles.ts"
import { isBreak } from "../../host/structure.ts"

/** A word, alone or with the two tokens after it. */
export interface Phrase {
  text: string
  tokens: Word[]
}

/** Their positions are in the node. */
export function textBlocksIn(node: Node): Placed[] {
  const blocks = node.inlineContent ? [new Placed(EXACT, node)] : []
  node.descendants((inner, pos) => {
    if (inner.isTextblock) blocks.push(new Placed(EXACT, inner, pos))
    return inner.isBlock && !inner.isTextblock
  })
  return blocks
}

/** Without white space, so that it does not matter where lines are wrapped. */
export function tokensIn(roles: Roles, block: Placed): Word[] {
  const nodeOf = ({ from }: Word): Node => block.node.nodeAt(from - block.pos - 1) as Node
  return wordsOf([block]).filter((word) => (word.isText ? !isBlank(word.key) : !isBreak(roles, nodeOf(word).type)))
}

export function phrasesIn(roles: Roles, block: Placed): Phrase[] {
  const all = tokensIn(roles, block)
  return all.flatMap((token, index) => {
    if (token.isText && wordsIn(token.key).length === 0) return []
    const phrases = index + 3 > all.length ? [[token]] : [[token], all.slice(index, index + 3)]
    return phrases.map((tokens) => ({ text: keysOf(tokens).join(" "), tokens }))
  })
}

export const countPhrases = (roles: Roles, blocks: readonly Placed[]): Map<string, number> =>
  countEach(blocks.flatMap((block) => phrasesIn(roles, block).map(({ text }) => text)))

export const hasPhrase = (roles: Roles, node: Node, texts: ReadonlySet<string>): boolean =>
  textBlocksIn(node).some((block) => phrasesIn(roles, block).some(({ text }) => texts.has(text)))
