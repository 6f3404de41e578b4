import type { Node } from "prosemirror-model"
import { replaced } from "../grammar/replace.ts"
import { obtain } from "../memo.ts"
import type { Block } from "../parse/block.ts"
import { indexSource } from "../parse/leaves.ts"
import { refusedLabels } from "../parse/markup.ts"
import type { ParseOptions } from "../parse/options.ts"
import type { Parse, Parsed } from "../parse/parser.ts"
import { indent } from "../serialize/block/spacing.ts"
import { isDropped } from "../serialize/block/write.ts"
import { writeDocument } from "../serialize/serializer.ts"
import type { Writer } from "../serialize/writer.ts"
import { findChangedRanges, footnotesOf } from "./changes.ts"
import { writeDefinitions } from "./definitions.ts"
import { habitsOf } from "./habits.ts"
import { keyIn, type Memory, memoryOf } from "./memory.ts"
import { Effort, type Save } from "./session.ts"
import { withUnclosedEscaped } from "./unclosed.ts"
import { merged, patchesFor, type Settle } from "./widen.ts"
import { type ChangedRange, type Patch, settle } from "./write-range.ts"

const refusedBySource = new WeakMap<Parsed, Set<string>>()

/** The source, changed only where `doc` differs from it. `reportingWriter` hears of the losses in what changed. */
export function saveAgainst(
  parsed: Parsed,
  doc: Node,
  reportingWriter: Writer,
  parse: Parse,
  reading: ParseOptions,
): string {
  const { lineEnd, hasBareLinks } = habitsOf(parsed)
  const nodes = doc.inlineContent ? [doc] : doc.children
  const footnotes = footnotesOf(reportingWriter, nodes)
  const labels = { links: parsed.labels.links, footnotes, refused: obtain(refusedBySource, parsed, refusedLabels) }
  const {
    bullet,
    emphasis,
    strong,
    fence,
    indent: nesting,
    autolinks,
    hardBreak,
    emptyParagraphs,
    write,
  } = reportingWriter.options
  const settings = [
    bullet,
    emphasis,
    strong,
    fence,
    nesting,
    autolinks,
    hardBreak,
    emptyParagraphs,
    write,
    [...footnotes].join(" "),
  ]
  const memory = memoryOf(parsed, settings)
  const bareLinks = autolinks === undefined && hasBareLinks ? "links" : reportingWriter.bareLinks
  const writer: Writer = {
    ...reportingWriter,
    labels,
    bareLinks,
    ignoresBlanks: true,
    options: { ...reportingWriter.options, spans: "split" },
    lose() {},
  }

  const ranges = findChangedRanges(parsed, memory, writer, reportingWriter, nodes, footnotes)
  // A schema may have filled in nodes that the source has no block for.
  if (ranges.length === 0 || (nodes.length > memory.blocks.length && doc.eq(parsed.doc))) return parsed.text
  if (nodes.every((node) => isDropped(writer, node))) return ""
  memory.source ??= indexSource(parsed, memory.blocks)
  const blockAt = (index: number): Block => memory.blocks[index] as Block
  const save: Save = {
    source: memory.source,
    writer,
    read: (text) => parse(text, reading, labels),
    keyOf: (node) => keyIn(memory, writer, node).text,
    lineEnd,
    isChanged: ({ from }) =>
      ranges.some(
        ({ first, end, nodes }) =>
          nodes.length < end - first && blockAt(first).from <= from && from <= blockAt(end - 1).to,
      ),
  }

  const patches = patchAll(save, memory, ranges)
  const changes = patches && withUnclosedEscaped(save, nodes, patches)
  if (!changes || patches.some(({ from, to, effort }) => effort === Effort.all && to - from === save.source.root.to)) {
    reportingWriter.options.onLoss?.({
      kind: "rewritten",
      message: "No smaller change reads rightly, so the whole document is written afresh",
    })
  }
  if (changes) return parsed.source.bom + replaced(parsed.source, changes)
  const body = indent(writeDocument(writer, doc), "", lineEnd)
  const definitions = writeDefinitions(save, parsed.definitions)
  // They go before the text unless that starts with front matter, since its last block may be left open.
  const hasFrontMatter = doc.firstChild?.type === writer.roles.nodes.frontMatter
  const parts = [definitions && definitions + lineEnd, body].filter(Boolean)
  return parsed.source.bom + (hasFrontMatter ? parts.reverse() : parts).join(lineEnd)
}

/** A first line of dashes, which any later one would turn into front matter. */
const OPENS_FRONT_MATTER = /^---[ \t]*(?:\r\n?|\n)[ \t]*\S/

function patchAll(save: Save, memory: Memory, ranges: readonly ChangedRange[]): Patch[] | null {
  const earlier = memory.patches
  memory.patches = new Map()
  const remembering: Settle = (range, mostEffort) => {
    const { first, end, nodes } = range
    const key = `${first} ${end} ${mostEffort}`
    const known = memory.patches.get(key) ?? earlier.get(key)
    const isKnown = known?.nodes.length === nodes.length && known.nodes.every((node, index) => node === nodes[index])
    let dependsOnOthers = false
    const isChanged: Save["isChanged"] = (block) => {
      dependsOnOthers = true
      return save.isChanged(block)
    }
    const patch = isKnown ? known.patch : settle({ ...save, isChanged }, range, mostEffort)
    if (!dependsOnOthers) memory.patches.set(key, { nodes, patch })
    return patch
  }
  const { parsed, root } = save.source
  const patches = patchesFor(save, ranges, remembering)
  const start =
    patches?.[0]?.from === 0
      ? patches[0].text + parsed.source.slice(patches[0].to, patches[0].to + 80)
      : parsed.source.clean
  const hasFrontMatter =
    (ranges[0]?.first === 0 ? ranges[0].nodes[0] : root.children[0]?.node)?.type === parsed.roles.nodes.frontMatter
  if (patches && (hasFrontMatter || !OPENS_FRONT_MATTER.test(start))) return patches
  const whole = remembering(merged(root.children, ranges, 0, root.children.length), Effort.all)
  return whole && [whole]
}
