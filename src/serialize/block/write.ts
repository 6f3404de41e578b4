// Which writer a block gets: the host's own, a custom one or a built-in one.

import type { Node } from "prosemirror-model"
import type { MarkRole, NodeRole } from "../../host/roles.ts"
import { visibleText } from "../../host/structure.ts"
import { definitionsFor } from "../../syntax/containers.ts"
import { foreignWriter } from "../../syntax/foreign.ts"
import { rawsFor } from "../../syntax/raw.ts"
import { loseOtherAttributes } from "../attributes.ts"
import { writeForeign } from "../foreign.ts"
import { writeInline } from "../inline/write.ts"
import { type Position, standIn, unwrapped, type Writer, withoutTabs } from "../writer.ts"
import { writeAlert, writeContainer, writeFootnote, writeQuote } from "./containers.ts"
import { writeRawBlock } from "./custom.ts"
import { writeHead } from "./head.ts"
import { markdownOrHtml } from "./html.ts"
import { writeList } from "./list.ts"
import { joinBlocks } from "./siblings.ts"
import { writeTable } from "./table.ts"
import { looseOpeners, writeHeading, writeParagraph } from "./text.ts"
import { writeCode, writeFrontMatter, writeHtml } from "./verbatim.ts"

const WRITERS: Partial<Record<NodeRole | MarkRole, Writer["writeBlock"]>> = {
  paragraph: (writer, node, position) => writeParagraph(writer, node, position, looseOpeners(writer)).text,
  heading: writeHeading,
  blockquote: writeQuote,
  alert: writeAlert,
  footnoteDefinition: writeFootnote,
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
  return head ? writeContainer(writer, node, head, position) : writeForeignBlock(writer, node)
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
