// A save gives the source, changed only where the document was edited:
//
// 1. `changes.ts` finds the ranges of top-level blocks that differ from the source's.
// 2. `write-range.ts` writes each range, copying what it can from the source, and parses the result to verify it.
//    Of a long container it writes only the ranges inside, which `narrow.ts` finds.
// 3. Where no text reads back rightly, `widen.ts` takes neighbours into the range, and step 2 runs again.
// 4. The patches replace their parts of the source. The last resort is to write the whole document afresh.

import type { Node } from "prosemirror-model"
import { type Codec, checkDocument, combine, type Internals, internalsOf, withHostPositions } from "../codec.ts"
import { MarkdownError } from "../errors.ts"
import { replaced } from "../grammar/replace.ts"
import { indexSource } from "../parse/leaves.ts"
import type { ParseOptions } from "../parse/options.ts"
import type { Parsed } from "../parse/parser.ts"
import { meaningOf } from "../parse/recent.ts"
import { indent } from "../serialize/block/spacing.ts"
import { isDropped } from "../serialize/block/text.ts"
import type { Key } from "../serialize/keys.ts"
import { isEmptyDocument, writeDocument } from "../serialize/serializer.ts"
import type { WriteOptions, Writer } from "../serialize/writer.ts"
import { findChangedRanges, footnotesOf, staleBlocks } from "./changes.ts"
import { writeDefinitions } from "./definitions.ts"
import { habitsOf } from "./habits.ts"
import { keyIn, memoryOf, rememberingWriter } from "./memory.ts"
import { narrow } from "./narrow.ts"
import { Effort, type Patch, type Save } from "./session.ts"
import { refusedLabelsOf } from "./strays.ts"
import { withUnclosedEscaped } from "./unclosed.ts"
import { undecidedUrls } from "./undecided-links.ts"
import { patchesFor } from "./widen.ts"
import { hasLeft } from "./write-range.ts"

/** A save parses its source, so it needs the reading options of the `parse` that opened it. */
export interface SaveOptions extends WriteOptions, ParseOptions {}

/** The text that a document was parsed from, changed only where the document was edited. */
export function save(codec: Codec, doc: Node, source: string, options: SaveOptions = {}): string {
  const internals = internalsOf(codec)
  checkDocument(internals, "A save", doc)
  if (typeof source !== "string")
    throw new MarkdownError("argument", "A save needs the text that the document was parsed from, as a string")
  const { defaults, recent } = internals
  const meaning = meaningOf(combine(defaults, options))
  if (!recent.find(source, meaning)) recent.add(source, meaning)
  return saveAgainst(internals, doc, recent.find(source, meaning) as Parsed, options)
}

export function saveAgainst(codec: Internals, hosted: Node, parsed: Parsed, given: SaveOptions): string {
  const doc = codec.shape.plain(hosted)
  const options = withHostPositions(combine<SaveOptions>(codec.defaults, habitsOf(parsed).style, given), doc, hosted)
  const write = (writer: Writer): string => patchedSource(codec, parsed, doc, writer)
  return codec.serializer.withWriter(doc, options, write, parsed.labels.links)
}

/** A writer that knows the source's labels and its habit for URLs, and reports nothing. */
function quietWriter(reportingWriter: Writer, parsed: Parsed, footnotes: Set<string>): Writer {
  const { options, bareLinks } = reportingWriter
  return {
    ...reportingWriter,
    labels: { links: parsed.labels.links, footnotes, refused: refusedLabelsOf(parsed) },
    bareLinks: options.autolinks === undefined && habitsOf(parsed).hasBareLinks ? "links" : bareLinks,
    ignoresBlanks: true,
    options: { ...options, spans: "split" },
    lose() {},
  }
}

function patchedSource({ parse }: Internals, parsed: Parsed, doc: Node, reportingWriter: Writer): string {
  const nodes = doc.inlineContent ? [doc] : doc.children
  const footnotes = footnotesOf(reportingWriter, nodes)
  const writer = quietWriter(reportingWriter, parsed, footnotes)
  const undecided = undecidedUrls(writer, nodes)
  const memory = memoryOf(parsed, writer.options, footnotes, undecided)
  const { blocks } = memory
  const key = (node: Node): Key => keyIn(memory, writer, undecided, node)
  const stale = staleBlocks(parsed, blocks, footnotes)
  const comparing = { parsed, memory, blocks, stale, writer, reportingWriter, key }
  const ranges = findChangedRanges(comparing, nodes)
  // A schema may have filled in nodes that the source has no block for.
  if (ranges.length === 0 || (nodes.length > blocks.length && doc.eq(parsed.doc))) return parsed.text
  if (isEmptyDocument(writer, doc) || nodes.every((node) => isDropped(writer, node))) return ""

  memory.source ??= indexSource(parsed, blocks)
  const save: Save = {
    source: memory.source,
    writer,
    undecided,
    read: (text) => parse(text, meaningOf(parsed.options), writer.labels),
    keyOf: (node) => key(node).text,
    narrow: (range) => narrow(comparing, range),
    lineEnd: habitsOf(parsed).lineEnd,
    hasLeft: (block) => ranges.some((range) => hasLeft(save, range, block)),
  }
  const patches = patchesFor(save, ranges, rememberingWriter(memory))
  const replacements = patches && withUnclosedEscaped(save, nodes, patches)
  const rewritesAll = ({ from, to, effort }: Patch): boolean =>
    effort === Effort.all && to - from === parsed.source.clean.length
  if (!replacements || patches.some(rewritesAll)) {
    const message = "No smaller change reads rightly, so the whole document is written afresh"
    reportingWriter.options.onLoss?.({ kind: "rewritten", message })
  }
  return parsed.source.bom + (replacements ? replaced(parsed.source, replacements) : writeAfresh(save, doc))
}

/** The source's link definitions go before the text, since its last block may be left open. Only front matter has to come first. */
function writeAfresh(save: Save, doc: Node): string {
  const { writer, source, lineEnd } = save
  const definitions = writeDefinitions(save, source.parsed.definitions)
  const parts = [definitions && definitions + lineEnd, indent(writeDocument(writer, doc), "", lineEnd)].filter(Boolean)
  return (doc.firstChild?.type === writer.roles.nodes.frontMatter ? parts.reverse() : parts).join(lineEnd)
}
