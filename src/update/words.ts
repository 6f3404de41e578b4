// The words of a text block, and which of them another one has too.

import type { Node } from "prosemirror-model"
import { commonWords } from "../align/common.ts"
import type { Equivalence } from "./equivalence.ts"

/** A word, another character, or an inline node. */
interface Token {
  key: string
  /** Offsets in the content. The tokens of a node that stands for text all have that node's. */
  from: number
  to: number
  isText: boolean
}

export const TOKEN = /[\p{sc=Han}\p{scx=Hira}\p{scx=Kana}\p{sc=Thai}]|[\p{L}\p{N}\p{M}]+|./gsu

/** Texts that differ in more tokens than this are replaced as one. */
const MAX_DIFFERENCE = 2000

export function tokensOf(equivalence: Equivalence, { children }: Node): Token[] {
  const tokens: Token[] = []
  let [run, offset] = ["", 0]
  function endRun(): void {
    for (const { 0: key, index } of run.matchAll(TOKEN)) {
      const from = offset - run.length + index
      tokens.push({ key, from, to: from + key.length, isText: true })
    }
    run = ""
  }
  for (const node of children) {
    if (node.text) run += node.text
    else {
      endRun()
      const text = equivalence.standIn(node)
      // No step changes the marks of a node that is not an atom, so with others it is another node.
      const marks = node.isAtom ? "" : node.marks.map((mark) => equivalence.markKey(mark) ?? "").join("")
      const keys = text === null ? [`\0${equivalence.keyOf(node)}${marks}`] : (text.match(TOKEN) ?? [])
      for (const key of keys) tokens.push({ key, from: offset, to: offset + node.nodeSize, isText: false })
    }
    offset += node.nodeSize
  }
  endRun()
  return tokens
}

/** The tokens that stay, each with the one that it becomes. A node stays only if all of its text does. */
export function survivors(olds: readonly Token[], news: readonly Token[]): [Token, Token][] {
  const common = commonWords(
    olds.map(({ key }) => key),
    news.map(({ key }) => key),
    MAX_DIFFERENCE,
  )
  const partners = new Map(common.map(([old, next]) => [olds[old] as Token, next]))
  const broken = new Set<number>()
  for (const [index, token] of olds.entries()) {
    const before = olds[index - 1]
    const follows = before?.from !== token.from || partners.get(before) === (partners.get(token) ?? -1) - 1
    if (!partners.has(token) || !follows) broken.add(token.from)
  }
  return [...partners].flatMap(([token, index]) =>
    broken.has(token.from) ? [] : [[token, news[index] as Token] as [Token, Token]],
  )
}
