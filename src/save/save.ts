import { Fragment, type Node } from "prosemirror-model"
import type { ParseOptions } from "../parse/options.ts"
import type { Parse, Parsed } from "../parse/parser.ts"
import { indent } from "../serialize/block/spacing.ts"
import { writeBlock } from "../serialize/block/write.ts"
import { writeDocument } from "../serialize/serializer.ts"
import { footnoteLabels, type Writer } from "../serialize/writer.ts"
import { align } from "./align.ts"
import { habitsOf } from "./habits.ts"
import type { Entry } from "./layout.ts"
import { merge } from "./merge.ts"
import { createKeys, Effort, type Save } from "./session.ts"
import { settle } from "./settle.ts"
import { topNodes, verify } from "./verify.ts"
import { findWindow, type Window } from "./window.ts"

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

function saveBlocks(save: Save, doc: Node, writer: Writer): string | null {
  const { parsed } = save
  const { source } = parsed
  const window = findWindow(parsed, doc.children)
  // A schema may have filled in nodes that the source has no block for.
  if (!window || (doc.childCount > parsed.blocks.length && doc.eq(parsed.doc))) return source.slice(0)
  const entries = align(window.blocks, window.nodes, save.keyOf).map(
    (pairing): Entry => ({ ...pairing, effort: Effort.merge }),
  )
  reportLosses(writer, window, entries)
  if (entries.length === window.blocks.length && entries.every(isUntouched)) return source.slice(0)

  const footnotesOf = (items: readonly { node: Node | null }[]): string =>
    [...new Set(footnoteLabels(writer.roles, Fragment.from(items.flatMap(({ node }) => node ?? []))))].sort().join()
  const sameFootnotes = footnotesOf(window.blocks) === footnotesOf(entries)
  const middle = settle(save, window, entries, sameFootnotes ? parsed.labels : writer.labels)
  if (middle === null) return null
  const text = source.slice(0, window.from) + middle + source.slice(window.to)

  // Each of these could change how text outside the window is read.
  const reachesFar =
    !sameFootnotes ||
    !(window.atStart || isUntouched(entries[0], 0)) ||
    !(window.atEnd || isUntouched(entries.at(-1), window.blocks.length - 1)) ||
    reordersDefinitions(save, window, middle) ||
    (OPENS_FRONT_MATTER.test(window.atStart ? middle : source.clean) &&
      doc.firstChild?.type !== writer.roles.nodes.frontMatter)
  return !reachesFar || holdsAsWhole(save, doc, text) ? text : null
}

const isUntouched = (entry: Entry | undefined, index: number): boolean =>
  entry?.origin === index && entry.same && entry.effort === Effort.merge

/** A first line of dashes, which any later one would turn into front matter. */
const OPENS_FRONT_MATTER = /^---[ \t]*(?:\r\n?|\n)[ \t]*\S/

/** Of two definitions of one label, the first wins. */
function reordersDefinitions({ parsed, parse, parseOptions }: Save, { from, to }: Window, middle: string): boolean {
  if (!parsed.hasRivalDefinitions || !parsed.definitions.some((one) => from <= one.from && one.to <= to)) return false
  const linksIn = (part: string): string =>
    JSON.stringify(Object.entries(parse(`\n${part}`, parseOptions).labels.links).sort())
  return linksIn(middle) !== linksIn(parsed.source.slice(from, to))
}

/** Writes each node that is not the source's own, for its losses. One that has none and is equal can stand in for it. */
function reportLosses(writer: Writer, window: Window, entries: readonly Entry[]): void {
  const equalBlocks = new Map(entries.map(({ node, origin, same }) => [node, same ? window.blocks[origin] : undefined]))
  for (const node of window.nodes) {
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
