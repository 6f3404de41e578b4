import type { Node, NodeType } from "prosemirror-model"
import { EMPTY_PARAGRAPH, FILLER } from "../../grammar/html.ts"
import type { MarkRole, NodeRole } from "../../host/roles.ts"
import { isTight, visibleText } from "../../host/structure.ts"
import { definitionsFor, isFence, partsOf } from "../../syntax/containers.ts"
import { foreignWriter } from "../../syntax/foreign.ts"
import { rawsFor } from "../../syntax/raw.ts"
import { alertMarker, footnoteMarker, headingLevel, listStart, loseOtherAttributes, MAX_NUMBER } from "../attributes.ts"
import { writeForeign } from "../foreign.ts"
import type { LooseOpeners } from "../inline/escape-runs.ts"
import { type Inline, writeInline } from "../inline/write.ts"
import { checkKnown, dropped, indentOf, standIn, unwrapped, type Writer } from "../writer.ts"
import { crossSpans } from "./crossing.ts"
import { asCustomSource, containerMarkers, separateCustomBlocks, writeRawBlock } from "./custom.ts"
import { writeHead } from "./head.ts"
import { markdownOrHtml } from "./html.ts"
import { canTouch, indent, listMarkerOf, type Written } from "./spacing.ts"
import { writeTable } from "./table.ts"
import { writeCode, writeFrontMatter, writeHtml } from "./verbatim.ts"

/** Where a block stands, as far as that changes how it is written. */
export interface Position {
  parent: "item" | "task" | "quote" | "other"
  /** The Markdown of the sibling before it, or `""`. */
  previous: string
  /** It is the document's first block. */
  atStart?: boolean
  /** It is its parent's last block. */
  atEnd?: boolean
}

/** Whether a list of siblings starts the document, and whether it ends its parent. */
export type Edges = Pick<Position, "atStart" | "atEnd">

type BlockWriter = (writer: Writer, node: Node, position: Position) => string

const WRITERS: Partial<Record<NodeRole | MarkRole, BlockWriter>> = {
  paragraph: (writer, node, position) => writeParagraph(writer, node, position, looseOpeners(writer)).text,
  heading(writer, node) {
    const level = headingLevel(writer, node)
    // Only an underlined heading has room for line ends.
    const holdsLineEnd = ({ type, content }: Node): boolean =>
      type === writer.roles.nodes.softBreak || Boolean(content.firstChild?.text?.includes("\n"))
    const isWrapped = level <= 2 && node.children.some(holdsLineEnd)
    const lines = isWrapped ? writeInline(writer, node.children, "paragraph", new Set()).text : ""
    if (lines.includes("\n")) return `${lines}\n${level === 1 ? "===" : "---"}`
    const { text } = writeInline(writer, node.children, "heading", new Set())
    return "#".repeat(level) + (text && ` ${text}`)
  },
  blockquote: (writer, node) => quote(joinBlocks(withoutTabs(writer), node.children, "quote")),
  alert(writer, node) {
    const text = joinBlocks(withoutTabs(writer), node.children, "other")
    // To a parser without alerts the marker is a paragraph, which only a paragraph may continue.
    const gap =
      writer.roles.roleOf(node.child(0).type) === "paragraph" && node.child(0).textContent.trim() ? "\n" : "\n\n"
    return quote(alertMarker(writer, node) + (text && gap + text))
  },
  footnoteDefinition(writer, node) {
    const text = indent(joinBlocks(writer, node.children, "other"), "    ")
    return `${footnoteMarker(writer, node)}:${text && ` ${text}`}`
  },
  bulletList: writeList,
  orderedList: writeList,
  taskList: writeList,
  // Dashes would underline a paragraph above them, and either dashes or stars would join a bullet.
  horizontalRule: (_writer, _node, { parent }) => (parent === "item" || parent === "task" ? "___" : "---"),
  codeBlock: (writer, node) => writeCode(writer, node, writer.roles.read(node, "language")),
  frontMatter: (writer, node, { atStart = false }) => writeFrontMatter(writer, node, atStart),
  htmlBlock: (writer, node, { atEnd = false }) => writeHtml(writer, node, atEnd),
  image: (writer, node) => writeInline(writer, [node], "paragraph", "unknown").text,
  table: writeTable,
}

const looseOpeners = ({ cautious }: Writer): LooseOpeners => (cautious ? "unknown" : new Set())

/** A tab is as wide as what stands before it lets it be, so after anything but tabs, spaces stand in. */
export const withoutTabs = (writer: Writer): Writer =>
  writer.options.indent === "\t" ? { ...writer, options: { ...writer.options, indent: 4 } } : writer

const quote = (text: string): string => (text ? `> ${indent(text, "> ")}` : ">")

function writeParagraph(writer: Writer, node: Node, position: Position, loose: LooseOpeners): Inline {
  const { parent, previous } = position
  const followsBox = parent === "task" && !previous
  const source = writer.table.hasCustom && !followsBox && asCustomSource(writer, node, position)
  if (source) return { text: source, parts: [] }
  const setting = !previous && (parent === "item" || parent === "quote") ? parent : "paragraph"
  const inline = writeInline(writer, node.children, setting, loose)
  return inline.text || writer.options.emptyParagraphs !== "keep" ? inline : { text: EMPTY_PARAGRAPH, parts: [] }
}

/** A block's Markdown, with no final line end. It is empty where Markdown cannot say anything. */
export function writeBlock(writer: Writer, node: Node, position: Position): string {
  const { html } = writer.table
  if (!html || writer.options.write?.[node.type.name]) return writeMarkdown(writer, node, position)
  return markdownOrHtml(writer, html, node, {
    markdown: (using) => writeMarkdown(using, node, position),
    children: () => joinBlocks({ ...writer, cautious: true }, node.children, "other", {}),
  })
}

function writeMarkdown(writer: Writer, node: Node, position: Position): string {
  const { roles, table, options } = writer
  const { name } = node.type
  const children = (using: Writer = writer): string =>
    node.inlineContent
      ? writeParagraph(using, node, position, "unknown").text
      : joinBlocks(using, node.children, "other")
  for (const mark of node.marks) writer.lose(node, mark.type.name, `Markdown cannot hold a block's ${mark.type.name}`)

  const write = options.write?.[name]
  if (write) return write(node, node.type.spec.code ? node.textContent : children()).trimEnd()
  const role = roles.roleOf(node.type)
  const known = role && WRITERS[role]
  if (known && !table.hasCustom) return known(writer, node, position)
  const custom = table.hasCustom ? writeCustom(writer, node, position) : null
  if (custom !== null) return custom
  if (known) return known(writer, node, position)

  if (node.isLeaf) return writeAsText(writer, standIn(writer, node))
  if (roles.nodes.paragraph || !node.inlineContent) writer.lose(node, name, unwrapped(name))
  // Without it, its paragraphs stand among others.
  return node.type.spec.code ? writeCode(writer, node, "") : children({ ...writer, cautious: true })
}

const writeAsText = (writer: Writer, text: string): string =>
  text && writeInline(writer, [writer.roles.schema.text(text)], "anywhere", "unknown").text

function writeCustom(writer: Writer, node: Node, position: Position): string | null {
  const { table } = writer
  const [fence] = definitionsFor(table.fences.values(), node)
  if (fence) {
    loseOtherAttributes(writer, node, fence.attrs)
    return writeCode(writer, node, fence.fixed)
  }
  const raws = rawsFor([...table.rawBlocks, ...table.touching], node)
  if (raws.length > 0) return writeRawBlock(writer, node, raws, position)
  const head = writeHead(writer, node)
  if (!head) return writeForeignBlock(writer, node)
  const { margin } = head.syntax
  const blocks = partsOf(head.syntax, node).body.children
  // A last block that is left open would take in a closer. At its parent's end, a container can do without one.
  const endsOpen = !margin && endsInOpenBlock(writer, node)
  const staysOpen = endsOpen && position.atEnd && isFence(head.syntax.closer)
  const edges = { atEnd: !endsOpen || staysOpen }
  const body = joinBlocks(margin ? withoutTabs(writer) : writer, blocks, "other", edges)
  const [before, after] = containerMarkers(writer, node, head, body)
  return before + indent(body, margin) + (staysOpen ? "" : after)
}

/** Whether the last block in a custom container is raw text that only the end of the text closes. */
function endsInOpenBlock(writer: Writer, { lastChild: last }: Node): boolean {
  if (!last) return false
  const quiet = { ...writer, lose() {} }
  const raws = rawsFor(writer.table.rawBlocks, last)
  if (raws.length === 0) return isFence(writeHead(quiet, last)?.syntax.closer ?? "") && endsInOpenBlock(writer, last)
  return writeRawBlock(quiet, last, raws, { atEnd: true }) !== writeRawBlock(quiet, last, raws, {})
}

function writeForeignBlock(outer: Writer, node: Node): string | null {
  const syntax = foreignWriter(outer.table.foreign, node.type)
  if (!syntax) return null
  const writer = { ...withoutTabs(outer), isEnclosed: true, cautious: true }
  const text = writeForeign(writer, syntax, node, (nodes) => {
    if (node.type.spec.code) return nodes.map(visibleText).join("")
    return nodes[0]?.isInline
      ? writeInline(writer, nodes, "paragraph", "unknown").text
      : joinBlocks(writer, nodes, "other")
  })
  if (text !== null || node.isLeaf || writer.roles.roleOf(node.type)) return text
  // Its parts mean nothing without it.
  const foreign = writer.table.foreign.map((one) =>
    writer.roles.schema.nodes[one.name]?.isLeaf ? one : { ...one, write: undefined },
  )
  return writeMarkdown({ ...outer, table: { ...writer.table, foreign } }, node, { parent: "other", previous: "" })
}

/** Whether a node is a paragraph with nothing to write. */
export function isDropped(writer: Writer, node: Node): boolean {
  if (node.type !== writer.roles.nodes.paragraph || node.children.some(isSolid)) return false
  return !writeParagraph(writer, node, { parent: "other", previous: "" }, "unknown").text
}

const isSolid = ({ text }: Node): boolean => text === undefined || text.trim() !== ""

/** A block of another type may still read back as a paragraph. These do not. */
const ENDS_PARAGRAPHS = /^(?:[>|]|```[^`]*\n|~~~|---|(?:#+|[-+*]|\d+[.)]) )/

/** The Markdown of sibling blocks, less those that have none. */
function writeBlocks(
  writer: Writer,
  nodes: readonly Node[],
  parent: Position["parent"],
  edges: Edges = { atEnd: true },
): Written[] {
  const { paragraph } = writer.roles.nodes
  const crosses = writer.options.spans === "cross"
  const isOrdinary =
    paragraph && !writer.options.write?.[paragraph.name] && !foreignWriter(writer.table.foreign, paragraph)
  const isPlain = (node: Node): boolean =>
    node.type === paragraph && !node.marks.length && !writer.table.html?.hasOwnAttrs(node)
  const written: Written[] = []
  let run: Inline[] = []
  let loose = crosses ? "unknown" : looseOpeners(writer)
  let last = nodes.length - 1
  while (last >= 0 && isDropped(writer, nodes[last] as Node)) last--

  function endRun(): void {
    const texts = run.length > 1 ? crossSpans(writer, run) : []
    for (const [index, block] of written.slice(written.length - texts.length).entries())
      block.text = texts[index] as string
    run = []
  }

  let previous = ""
  for (let index = 0; index < nodes.length; index++) {
    const node = nodes[index] as Node
    const position = { parent, previous, atStart: edges.atStart && !previous, atEnd: edges.atEnd && index === last }
    const inline = isOrdinary && isPlain(node) && writeParagraph(writer, node, position, loose)
    const text = inline ? inline.text : writeBlock(writer, node, position)
    if (!text) continue
    if (inline && crosses) run.push(inline)
    else if (crosses) endRun()
    else if (!inline && loose !== "unknown" && loose.size > 0 && ENDS_PARAGRAPHS.test(text)) loose = new Set()
    written.push({ node, text })
    previous = text
  }
  if (crosses) endRun()
  if (writer.table.hasCustom) separateCustomBlocks(writer, written)
  return written
}

export function joinBlocks(writer: Writer, nodes: readonly Node[], parent: Position["parent"], edges?: Edges): string {
  return joined(writeBlocks(writer, nodes, parent, edges), "\n\n")
}

function joined(blocks: readonly Written[], gap: string): string {
  let all = ""
  for (const { text, touches } of blocks) all += all ? (touches ? "\n" : gap) + text : text
  return all
}

const dropsSurplus = ({ roles, table }: Writer, type: NodeType): boolean =>
  (roles.roleOf(type) ?? "htmlBlock") !== "htmlBlock" ||
  table.rawBlocks.some(({ node, whole }) => node === type && !whole) ||
  table.containers.some(({ node, margin }) => node === type && margin)

/** How much further in than its marker's width the `indent` option puts an item's later blocks, if it can. */
function surplusOf({ options }: Writer, marker: string): number | undefined {
  const nesting = indentOf(options)
  const surplus = (nesting === "\t" ? 4 : nesting.length) - marker.length
  return surplus < 0 || surplus > 3 ? undefined : surplus
}

/** What nests the later blocks of an item, if that is not the width of its marker. */
function nestingFor(writer: Writer, item: Node, marker: string): string | undefined {
  if (!writer.options.indent || surplusOf(writer, marker) === undefined) return undefined
  const { rawBlocks } = writer.table
  // The first block stands on the marker's line, and HTML, or a host's own block, may keep the surplus.
  const fits =
    item.firstChild?.isTextblock &&
    !isDropped(writer, item.firstChild) &&
    !rawBlocks.some(({ opener, closer }) => !closer && item.firstChild?.textContent.startsWith(opener)) &&
    item.children.every(({ type }) => dropsSurplus(writer, type))
  return fits ? indentOf(writer.options) : undefined
}

/** Where the later blocks cannot be indented by themselves, spaces after the marker nest them as far: `-   a`. */
function paddedMarker(writer: Writer, item: Node, marker: string): string {
  const needsPadding = writer.options.indent && item.childCount > 1 && !nestingFor(writer, item, marker)
  return needsPadding ? marker + " ".repeat(surplusOf(writer, marker) ?? 0) : marker
}

function itemBlocks(outer: Writer, item: Node, marker: string): Written[] {
  const writer = nestingFor(outer, item, marker) ? outer : withoutTabs(outer)
  checkKnown(writer, item)
  // An item may be a text block itself.
  if (item.inlineContent) return [{ node: item, text: writeInline(writer, item.children, "item", "unknown").text }]
  const checked = writer.roles.read(item, "checked")
  if (checked && checked !== true) writer.lose(item, "checked", dropped(`tick of "${checked}"`))
  if (typeof checked !== "boolean") return writeBlocks(writer, item.children, "item")
  const blocks = writeBlocks(writer, item.children, "task")
  const { paragraph } = writer.roles.nodes
  const first =
    blocks[0] && blocks[0].node.type === paragraph && !writer.table.html?.hasOwnAttrs(blocks[0].node)
      ? blocks.shift()
      : undefined
  const text = `[${checked ? "x" : " "}] ${first?.text ?? FILLER}`
  return [{ node: first?.node ?? paragraph?.create() ?? item, text }, ...blocks]
}

export const canBeTight = (writer: Writer, blocks: readonly Written[]): boolean =>
  blocks.every((block, index) => index === 0 || canTouch(writer, blocks[index - 1] ?? block, block))

function joinItem(blocks: readonly Written[], marker: string, tight: boolean, nesting?: string): string {
  const gap = tight ? "\n" : "\n\n"
  if (nesting && blocks.length > 1) {
    return (
      joinItem(blocks.slice(0, 1), marker, tight) +
      indent((blocks[1]?.touches ? "\n" : gap) + joined(blocks.slice(1), gap), nesting)
    )
  }
  const text = joined(blocks, gap)
  const bullet = marker.trimEnd()
  if (!text) return bullet
  // A line of nothing but bullets is a rule.
  if (text[0] === bullet.at(-1) && /^([-*])(?:[ \t]*\1)+(?:\n|$)/.test(text))
    return `${bullet}${indent(`\n${text}`, `${bullet.replace(/./g, " ")} `)}`
  return marker + indent(text, " ".repeat(marker.length))
}

/** A list item. `marker` includes the spaces around its bullet or number. */
export function writeItem(writer: Writer, item: Node, marker: string, tight: boolean): string {
  const blocks = itemBlocks(writer, item, marker)
  return joinItem(blocks, marker, tight && canBeTight(writer, blocks), nestingFor(writer, item, marker))
}

function writeList(writer: Writer, list: Node, { previous }: Position): string {
  const { roles, options } = writer
  const isOrdered = list.type === roles.nodes.orderedList
  // Two lists in a row stay apart only if their markers differ.
  const taken = listMarkerOf(previous)
  const sign = (isOrdered ? [".", ")"] : [options.bullet ?? "-", "-", "*"]).find((choice) => choice !== taken)
  const start = listStart(writer, list)
  const bullet = `${sign} `
  const markerAt = (index: number): string =>
    paddedMarker(writer, list.child(index), isOrdered ? Math.min(start + index, MAX_NUMBER) + bullet : bullet)
  const items = list.children.map((item, index) => itemBlocks(writer, item, markerAt(index)))
  const tight = isTight(writer.roles, list) && items.every((blocks) => canBeTight(writer, blocks))
  return items
    .map((blocks, index) =>
      joinItem(blocks, markerAt(index), tight, nestingFor(writer, list.child(index), markerAt(index))),
    )
    .join(tight ? "\n" : "\n\n")
}
