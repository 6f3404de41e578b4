// A received change may be rejected or undone. The blocks that are then as they were get their former text back.

import type { Node } from "prosemirror-model"
import { differences } from "../align/differences.ts"
import { obtain } from "../memo.ts"
import type { Block } from "../parse/block.ts"
import type { Parsed } from "../parse/parser.ts"

/** This many of the latest changes can be taken back with their spelling. */
const MAX_RECEIPTS = 5

/** What a received text has done to the document. */
interface Receipt {
  before: Node
  after: Node
  /** The file's text before it. */
  base(): Parsed
  /** The top-level blocks that it has changed or removed, by their size. */
  removed: Map<number, Node[]>
}

export interface Receipts {
  add(before: Node, after: Node, baseText: string): void
  /** What a document is to be saved against, if `latest` is the last text that was received. */
  sourceFor(doc: Node, latest: Parsed): Parsed
}

/** The same top-level blocks, before and after a change: their nodes, and where their text stands. */
interface Side {
  nodes: Node[]
  from: number
  to: number
}

const textOf = ({ source }: Parsed, { from, to }: Block): string => source.clean.slice(from, to)

function sideOf({ blocks, source }: Parsed, first: number, end: number, withGaps: boolean): Side {
  const own = blocks.slice(first, end)
  const [from, to] = withGaps ? [blocks[first - 1]?.to, blocks[end]?.from] : [own[0]?.from, own.at(-1)?.to]
  return {
    nodes: own.flatMap(({ node }) => node ?? []),
    from: source.original(from ?? 0),
    to: source.original(to ?? source.clean.length),
  }
}

function changedBlocks(before: Parsed, after: Parsed): [Side, Side][] {
  const [oldKey, newKey] = [(block: Block) => textOf(before, block), (block: Block) => textOf(after, block)]
  const found = differences(before.blocks, after.blocks, { oldKey, newKey, isSame: (a, b) => oldKey(a) === newKey(b) })
  return found.flatMap(({ from, to, start, end }): [Side, Side][] =>
    to - from === end - start
      ? Array.from({ length: to - from }, (_, at) => [
          sideOf(before, from + at, from + at + 1, false),
          sideOf(after, start + at, start + at + 1, false),
        ])
      : [[sideOf(before, from, to, true), sideOf(after, start, end, true)]],
  )
}

/** The text of `after`, with that of `before` for the blocks that stand in the document as they were before. */
function withFormerText(before: Parsed, after: Parsed, standing: (parsed: Parsed) => Set<Node>): string {
  const [olds, news] = [standing(before), standing(after)]
  let { text } = after
  for (const [old, next] of changedBlocks(before, after).reverse()) {
    const isBack =
      old.nodes.length > 0 && old.nodes.every((node) => olds.has(node)) && !next.nodes.some((node) => news.has(node))
    if (isBack) text = text.slice(0, next.from) + before.text.slice(old.from, old.to) + text.slice(next.to)
  }
  return text
}

/** `standingIn` gives the top-level nodes of a parse that a document has too. */
export function createReceipts(
  parse: (text: string) => Parsed,
  standingIn: (doc: Node, parsed: Parsed) => Set<Node>,
): Receipts {
  /** The latest is first. */
  let receipts: Receipt[] = []
  let last: Parsed | undefined
  return {
    add(before, after, baseText) {
      const [left, removed] = [new Set(after.children), new Map<number, Node[]>()]
      for (const node of before.children) if (!left.has(node)) obtain(removed, node.nodeSize, () => []).push(node)
      let parsed: Parsed | undefined
      const base = (): Parsed => (parsed ??= parse(baseText))
      receipts = before === after ? [] : [{ before, after, base, removed }, ...receipts.slice(0, MAX_RECEIPTS - 1)]
    },
    sourceFor(doc, latest) {
      if (!receipts[0] || receipts[0].after.eq(doc)) return latest
      const undone = receipts.find(({ before }) => before.eq(doc))
      if (undone) return undone.base()
      return receipts.reduce((source, { base, removed }) => {
        if (!doc.children.some((node) => removed.get(node.nodeSize)?.some((old) => old.eq(node)))) return source
        const text = withFormerText(base(), source, (parsed) => standingIn(doc, parsed))
        if (text === source.text) return source
        if (last?.text !== text) last = parse(text)
        return last
      }, latest)
    },
  }
}
