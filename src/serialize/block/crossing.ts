import type { MarkerSpan } from "../inline/parts.ts"
import type { Inline } from "../inline/write.ts"
import type { Writer } from "../writer.ts"

/** A marker at a paragraph's edge, and its offset in the paragraph's text. */
interface Edge {
  paragraph: number
  at: number
  length: number
  span: MarkerSpan
}

/** One mark that runs through several paragraphs, with the markers that it would do without. */
interface Chain {
  first: number
  last: number
  inner: Edge[]
}

/** How many chains of one group are tried one by one, when they do not read back all together. */
const MAX_RETRIES = 32

/** The paragraphs' texts with one pair of markers for each span that reads back across them. */
export function crossSpans(writer: Writer, paragraphs: readonly Inline[]): string[] {
  const texts = paragraphs.map(({ text }) => text)
  for (const group of overlapping(findChains(paragraphs))) {
    const first = group[0]?.first ?? 0
    const split = texts.slice(first, group.reduce((last, chain) => Math.max(last, chain.last), 0) + 1)
    const expected = writer.read(split.join("\n\n"))
    const without = (chains: readonly Chain[]): string[] => {
      const cut = [...split]
      for (const { paragraph, at, length } of chains.flatMap(({ inner }) => inner).sort((a, b) => b.at - a.at)) {
        const text = cut[paragraph - first] ?? ""
        cut[paragraph - first] = text.slice(0, at) + text.slice(at + length)
      }
      return cut
    }
    const readsBack = (chains: readonly Chain[]): boolean => writer.read(without(chains).join("\n\n")).eq(expected)

    let kept = group
    if (!readsBack(group)) {
      kept = []
      for (const chain of group.slice(0, MAX_RETRIES)) {
        // Bold and italic with the same ends share one run of three.
        const twins = group.filter(({ first, last }) => first === chain.first && last === chain.last)
        const added = kept.includes(chain)
          ? []
          : [twins, [chain]].find((more) => readsBack([...new Set([...kept, ...more])]))
        kept = [...new Set([...kept, ...(added ?? [])])]
      }
    }
    for (const [index, text] of without(kept).entries()) texts[first + index] = text
  }
  return texts
}

function edges({ text, parts }: Inline, paragraph: number, kind: "opener" | "closer"): Edge[] {
  const found: Edge[] = []
  let offset = 0
  for (const { kind: partKind, text: marker, span } of kind === "opener" ? parts : [...parts].reverse()) {
    if (partKind !== kind || !span || !/^(\*+|_+|~~)$/.test(marker)) break
    found.push({
      paragraph,
      span,
      length: marker.length,
      at: kind === "opener" ? offset : text.length - offset - marker.length,
    })
    offset += marker.length
  }
  return found
}

function findChains(paragraphs: readonly Inline[]): Chain[] {
  const chains: Chain[] = []
  const chainOf = new Map<MarkerSpan, Chain>()
  let closers: Edge[] = []
  for (const [index, paragraph] of paragraphs.entries()) {
    for (const opener of edges(paragraph, index, "opener")) {
      const closer = closers.find(({ span }) => span.type === opener.span.type)
      if (!closer) continue
      const chain = chainOf.get(closer.span) ?? { first: index - 1, last: index, inner: [] }
      if (chain.inner.length === 0) chains.push(chain)
      chain.last = index
      chain.inner.push(closer, opener)
      chainOf.set(opener.span, chain)
    }
    closers = edges(paragraph, index, "closer")
  }
  return chains
}

function overlapping(chains: readonly Chain[]): Chain[][] {
  const groups: Chain[][] = []
  let end = -1
  for (const chain of chains) {
    if (chain.first > end) groups.push([])
    groups.at(-1)?.push(chain)
    end = Math.max(end, chain.last)
  }
  return groups
}
