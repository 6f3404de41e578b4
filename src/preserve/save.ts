import { Fragment, type Node } from "prosemirror-model"
import type { ParseOptions } from "../parse/options.ts"
import type { Block } from "../parse/outline.ts"
import type { Parse, Parsed } from "../parse/parser.ts"
import { writeBlock } from "../serialize/blocks.ts"
import { writeDocument } from "../serialize/serializer.ts"
import { indent } from "../serialize/spacing.ts"
import { footnoteLabels, type Writer } from "../serialize/writer.ts"
import { align, isSame } from "./align.ts"
import { habitsOf } from "./habits.ts"
import type { Entry, Window } from "./layout.ts"
import { merge } from "./merge.ts"
import { createKeys, Effort, type Save } from "./session.ts"
import { settle } from "./settle.ts"
import { topNodes, verify } from "./verify.ts"

/** The source, changed only where `doc` differs from it. `writer` hears of the losses in what changed. */
export function saveAgainst(
  parsed: Parsed,
  doc: Node,
  writer: Writer,
  parse: Parse,
  parseOptions: ParseOptions,
): string {
  const { lineEnd } = habitsOf(parsed)
  const quiet: Writer = { ...writer, options: { ...writer.options, spans: "split" }, lose() {} }
  const save: Save = { parsed, parse, parseOptions, writer: quiet, keyOf: createKeys(quiet), lineEnd }
  const body = parsed.joined || doc.inlineContent ? saveJoined(save, doc, writer) : saveBlocks(save, doc, writer)
  // Correctness wins over a small diff.
  return parsed.source.bom + (body ?? indent(writeDocument(writer, doc), "", lineEnd))
}

const holdsAsWhole = (save: Save, doc: Node, text: string): boolean =>
  verify(save, { text, nodes: topNodes(doc), atStart: true, atEnd: true }) !== null

/** In a schema of one text block, the whole source is that block's. */
function saveJoined(save: Save, doc: Node, writer: Writer): string | null {
  const { source, doc: old } = save.parsed
  if (doc.eq(old)) return source.slice(0)
  const [before, after] = [writeDocument(save.writer, old), writeDocument(writer, doc)]
  const text = merge(source.slice(0), indent(before, "", save.lineEnd), indent(after, "", save.lineEnd), 0)
  return holdsAsWhole(save, doc, text) ? text : null
}

/** How many unchanged blocks on each side of a change may be written afresh, before the whole document is. */
const MARGIN = 4

/** Moves outwards from an unchanged block, past each paragraph of its run that could share a span with a change. */
function windowEdge(blocks: readonly Block[], from: number, step: 1 | -1): number {
  let edge = from + step * MARGIN
  for (let index = edge; blocks[index]?.kind === "paragraph"; index += step) {
    if (blocks[index]?.loose) edge = index + step * MARGIN
  }
  return Math.max(0, Math.min(blocks.length - 1, edge))
}

function saveBlocks(save: Save, doc: Node, writer: Writer): string | null {
  const { blocks, source, labels, definitions } = save.parsed
  const nodes = doc.children
  const shorter = Math.min(blocks.length, nodes.length)
  let [head, tail] = [0, 0]
  while (head < shorter && isSame(blocks[head], nodes[head])) head++
  while (head + tail < shorter && isSame(blocks[blocks.length - 1 - tail], nodes[nodes.length - 1 - tail])) tail++
  if (head === blocks.length && head === nodes.length) return source.slice(0)
  if (doc.childCount > blocks.length && doc.eq(save.parsed.doc)) return source.slice(0)

  const first = windowEdge(blocks, head - 1, -1)
  const end = Math.min(blocks.length, windowEdge(blocks, blocks.length - tail, 1) + 1)
  const [atStart, atEnd] = [first === 0, end === blocks.length]
  const from = atStart ? 0 : (blocks[first]?.from ?? 0)
  const to = atEnd ? source.clean.length : (blocks[end - 1]?.to ?? 0)
  const window: Window = { blocks: blocks.slice(first, end), from, to, atStart, atEnd }
  const inWindow = nodes.slice(first, nodes.length - (blocks.length - end))
  const pairings = align(window.blocks, inWindow, save.keyOf)
  const entries = pairings.map((pairing): Entry => ({ ...pairing, effort: Effort.merge }))
  reportLosses(writer, window, inWindow, entries)

  const inPlace = entries.length === window.blocks.length && entries.every(({ origin }, index) => origin === index)
  if (inPlace && entries.every(({ same }) => same)) return source.slice(0)
  const footnotesOf = (some: readonly (Node | null)[]): string =>
    [...new Set(footnoteLabels(writer.roles, Fragment.from(some.filter((node) => node !== null))))].sort().join()
  const sameFootnotes =
    footnotesOf(window.blocks.map(({ node }) => node)) === footnotesOf(entries.map(({ node }) => node))
  const middle = settle(save, window, entries, sameFootnotes ? labels : writer.labels)
  if (middle === null) return null
  const text = source.slice(0, from) + middle + source.slice(to)

  // Three things reach beyond any region: the order of two definitions of one label, footnotes that come or go, and a
  // first line of dashes, which a later one would turn into front matter.
  const linksIn = (part: string): string =>
    JSON.stringify(Object.entries(save.parse(`\n${part}`, save.parseOptions).labels.links).sort())
  const hasRivals = save.parsed.hasRivalDefinitions && definitions.some((one) => from <= one.from && one.to <= to)
  const reachesFar =
    (hasRivals && linksIn(middle) !== linksIn(source.slice(from, to))) ||
    !sameFootnotes ||
    (/^---[ \t]*\r?\n?[ \t]*\S/.test(atStart ? middle : source.clean) &&
      nodes[0]?.type !== writer.roles.nodes.frontMatter)
  return !reachesFar || holdsAsWhole(save, doc, text) ? text : null
}

/** Writes each node that is not the source's own, for its losses. One that has none and is equal can stand in for it. */
function reportLosses(writer: Writer, window: Window, nodes: readonly Node[], entries: readonly Entry[]): void {
  const equalBlocks = new Map(entries.map(({ node, origin, same }) => [node, same ? window.blocks[origin] : undefined]))
  for (const node of nodes) {
    const block = equalBlocks.get(node)
    if (block?.node === node) continue
    let isLossless = true
    const lose: Writer["lose"] = (...loss) => {
      isLossless = false
      writer.lose(...loss)
    }
    const edges = {
      atStart: window.atStart && node === entries[0]?.node,
      atEnd: window.atEnd && node === entries.at(-1)?.node,
    }
    writeBlock({ ...writer, lose }, node, { parent: "other", previous: "", ...edges })
    if (block && isLossless) block.node = node
  }
}
