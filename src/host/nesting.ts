import type { Mark, Node } from "prosemirror-model"

export interface Nesting {
  /** The mark covers the nodes from index `from` up to `to`. */
  open(mark: Mark, from: number, to: number): void
  close(mark: Mark): void
  node(node: Node, index: number): void
  /** Where two spans overlap, this one is not the one to cut. */
  staysWhole(mark: Mark): boolean
  /** No other span can stand inside this one. */
  isInnermost?(mark: Mark): boolean
}

interface Span {
  mark: Mark
  to: number
}

/** Walks sibling nodes with their marks as properly nested spans. The span that lasts longest goes outside. */
export function walkNested(nodes: readonly Node[], nesting: Nesting): void {
  const open: Span[] = []
  const rank = ({ mark }: Span): number => Number(nesting.isInnermost?.(mark) ?? false)
  const has = (index: number, mark: Mark): boolean => mark.isInSet((nodes[index] as Node).marks)

  /** A span ends with its mark or its parent, or where a span starts that it could not hold. */
  function spanFrom(from: number, mark: Mark): Span {
    const limit = open.at(-1)?.to ?? nodes.length
    const innermost = nesting.isInnermost?.(mark)
    let to = from + 1
    while (to < limit && has(to, mark) && !(innermost && nodes[to]?.marks.some((other) => !has(to - 1, other)))) to++
    const straddler =
      to - from > 1 &&
      to < nodes.length &&
      nodes[to]?.marks.find((other) => nesting.staysWhole(other) && has(to - 1, other))
    if (!straddler || nesting.staysWhole(mark)) return { mark, to }
    let start = to - 1
    while (start > from && has(start - 1, straddler)) start--
    return { mark, to: start > from ? start : to }
  }

  /** Of the node's marks that are not open yet, the one that goes outside. */
  function nextSpan(index: number, marks: readonly Mark[]): Span {
    let best: Span | undefined
    for (const mark of marks) {
      if (open.length > 0 && open.some((span) => span.mark.eq(mark))) continue
      const span = spanFrom(index, mark)
      if (!best || (rank(best) - rank(span) || span.to - best.to) > 0) best = span
    }
    return best as Span
  }

  for (let index = 0; index < nodes.length; index++) {
    const node = nodes[index] as Node
    while (open.length < node.marks.length) {
      const span = nextSpan(index, node.marks)
      open.push(span)
      nesting.open(span.mark, index, span.to)
    }
    nesting.node(node, index)
    for (let span = open.at(-1); span?.to === index + 1; span = open.at(-1)) {
      open.pop()
      nesting.close(span.mark)
    }
  }
}
