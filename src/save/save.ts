import { Fragment, type Node } from "prosemirror-model"
import { FOOTNOTE_LABEL, normalizeLabel } from "../grammar/labels.ts"
import { obtain } from "../memo.ts"
import type { Block } from "../parse/block.ts"
import type { ParseOptions } from "../parse/options.ts"
import type { Parse, Parsed } from "../parse/parser.ts"
import { indent } from "../serialize/block/spacing.ts"
import { isDropped } from "../serialize/block/write.ts"
import { writeDocument } from "../serialize/serializer.ts"
import { footnoteLabels, type Writer } from "../serialize/writer.ts"
import { writeDefinitions } from "./definitions.ts"
import { differences } from "./differences.ts"
import { habitsOf } from "./habits.ts"
import { keyIn, type Memory, memoryOf, writeKey } from "./memory.ts"
import { merged, patchesFor, type Settle } from "./patches.ts"
import { Effort, type Save } from "./session.ts"
import { indexSource } from "./source.ts"
import { type Patch, type Stretch, settle } from "./stretch.ts"

/** The source, changed only where `doc` differs from it. `loud` hears of the losses in what changed. */
export function saveAgainst(parsed: Parsed, doc: Node, loud: Writer, parse: Parse, reading: ParseOptions): string {
  const { lineEnd, hasBareLinks } = habitsOf(parsed)
  const nodes = doc.inlineContent ? [doc] : doc.children
  const footnotes = footnotesOf(loud, nodes)
  const labels = { links: parsed.labels.links, footnotes }
  const { bullet, emphasis, strong, fence, indent: nesting, autolinks, emptyParagraphs, write } = loud.options
  const settings = [
    bullet,
    emphasis,
    strong,
    fence,
    nesting,
    autolinks,
    emptyParagraphs,
    write,
    [...footnotes].join(" "),
  ]
  const memory = memoryOf(parsed, settings)
  const bareLinks = autolinks === undefined && hasBareLinks ? "links" : loud.bareLinks
  const writer: Writer = { ...loud, labels, bareLinks, options: { ...loud.options, spans: "split" }, lose() {} }

  const stretches = findStretches(parsed, memory, writer, loud, nodes, footnotes)
  // A schema may have filled in nodes that the source has no block for.
  if (stretches.length === 0 || (nodes.length > memory.blocks.length && doc.eq(parsed.doc))) return parsed.text
  memory.source ??= indexSource(parsed, memory.blocks)
  const save: Save = {
    source: memory.source,
    writer,
    read: (text) => parse(text, reading, labels),
    keyOf: (node) => keyIn(memory, writer, node).text,
    lineEnd,
  }

  const patches = patchAll(save, memory, stretches)
  if (!patches || patches.some(({ from, to, effort }) => effort === Effort.all && to - from === save.source.root.to)) {
    loud.options.onLoss?.({
      kind: "rewritten",
      message: "No smaller change reads rightly, so the whole document is written afresh",
    })
  }
  if (patches) return parsed.source.bom + applied(parsed, patches)
  const parts = [indent(writeDocument(writer, doc), "", lineEnd), writeDefinitions(save, parsed.definitions)]
  const [body = "", definitions] = parts
  // They go before the text unless that starts with front matter, since its last block may be left open.
  const isFirst = doc.firstChild?.type !== writer.roles.nodes.frontMatter
  const withDefinitions = isFirst
    ? definitions + lineEnd + (body && lineEnd + body)
    : body + lineEnd + definitions + lineEnd
  return parsed.source.bom + (definitions ? withDefinitions : body)
}

const labelsByNode = new WeakMap<Node, string[]>()

function footnotesOf({ roles }: Writer, nodes: readonly Node[]): Set<string> {
  const labelsIn = (node: Node): string[] => footnoteLabels(roles, Fragment.from(node))
  const labels = new Set<string>()
  for (const node of roles.nodes.footnoteDefinition ? nodes : []) {
    if (!node.isTextblock) for (const label of obtain(labelsByNode, node, labelsIn)) labels.add(label)
  }
  return labels
}

/** The blocks that read differently now, because they name a footnote that has been added or removed. */
function unsettled({ source, footnotes: old }: Parsed, blocks: readonly Block[], footnotes: Set<string>): Set<Block> {
  const found = new Set<Block>()
  if (old.size === footnotes.size && [...old].every((label) => footnotes.has(label))) return found
  let index = 0
  for (const { 1: name = "", index: at } of source.clean.matchAll(new RegExp(FOOTNOTE_LABEL, "g"))) {
    while (index < blocks.length - 1 && (blocks[index] as Block).to < at) index++
    const label = normalizeLabel(name)
    if (old.has(label) !== footnotes.has(label)) found.add(blocks[index] as Block)
  }
  return found
}

/** Finds where the nodes differ from the source's blocks, and reports the losses in all that are not its own. */
function findStretches(
  parsed: Parsed,
  memory: Memory,
  writer: Writer,
  loud: Writer,
  nodes: readonly Node[],
  footnotes: Set<string>,
): Stretch[] {
  const { blocks, twins } = memory
  const stale = unsettled(parsed, blocks, parsed.roles.nodes.footnoteDefinition ? footnotes : parsed.footnotes)
  const newKey = (node: Node): string => keyIn(memory, writer, node).text
  const oldKey = (block: Block): unknown => (stale.has(block) ? block : newKey(block.node as Node))
  function isSame(block: Block, node: Node): boolean {
    if (stale.size > 0 && stale.has(block)) return false
    if (block.node === node || twins.get(node) === block) return true
    // Keys are quicker to compare than nodes, once they are there.
    if (memory.keys.has(node) && oldKey(block) !== newKey(node)) return false
    if (block.node?.eq(node)) return Boolean(twins.set(node, block))
    if (oldKey(block) !== newKey(node)) return false
    for (const loss of keyIn(memory, writer, node).losses) loud.lose(...loss)
    return true
  }

  const { frontMatter, htmlBlock } = writer.roles.nodes
  let last = nodes.length - 1
  while (last > 0 && isDropped(writer, nodes[last] as Node)) last--
  const first = nodes.find((node) => !isDropped(writer, node))

  return differences(blocks, nodes, { isSame, oldKey, newKey }).flatMap(({ from, to, start, end }) => {
    const own = nodes.slice(start, end)
    for (const node of own) {
      // Front matter and open HTML can be written only at an edge.
      const isPlaced = node.type === frontMatter || node.type === htmlBlock
      const edges = { atStart: node === first, atEnd: node === nodes[last] }
      const key = isPlaced ? writeKey(writer, node, edges) : keyIn(memory, writer, node)
      for (const loss of key.losses) loud.lose(...loss)
    }
    return from === to && own.every((node) => !newKey(node)) ? [] : { first: from, end: to, nodes: own }
  })
}

/** A first line of dashes, which any later one would turn into front matter. */
const OPENS_FRONT_MATTER = /^---[ \t]*(?:\r\n?|\n)[ \t]*\S/

function patchAll(save: Save, memory: Memory, stretches: readonly Stretch[]): Patch[] | null {
  const earlier = memory.patches
  memory.patches = new Map()
  const remembering: Settle = (stretch, mostEffort) => {
    const { first, end, nodes } = stretch
    const key = `${first} ${end} ${mostEffort}`
    const known = memory.patches.get(key) ?? earlier.get(key)
    const isKnown = known?.nodes.length === nodes.length && known.nodes.every((node, index) => node === nodes[index])
    const patch = isKnown ? known.patch : settle(save, stretch, mostEffort)
    memory.patches.set(key, { nodes, patch })
    return patch
  }
  const { parsed, root } = save.source
  const patches = patchesFor(save, stretches, remembering)
  const start =
    patches?.[0]?.from === 0
      ? patches[0].text + parsed.source.slice(patches[0].to, patches[0].to + 80)
      : parsed.source.clean
  const hasFrontMatter =
    (stretches[0]?.first === 0 ? stretches[0].nodes[0] : root.children[0]?.node)?.type ===
    parsed.roles.nodes.frontMatter
  if (patches && (hasFrontMatter || !OPENS_FRONT_MATTER.test(start))) return patches
  const whole = remembering(merged(root.children, stretches, 0, root.children.length), Effort.all)
  return whole && [whole]
}

function applied({ source }: Parsed, patches: readonly Patch[]): string {
  let text = ""
  let copied = 0
  for (const { from, to, text: own } of patches) {
    text += source.slice(copied, from) + own
    copied = to
  }
  return text + source.slice(copied)
}
