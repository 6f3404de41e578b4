import type { Node, NodeType } from "prosemirror-model"
import { EMPTY_PARAGRAPH, FILLER } from "../grammar/html.ts"
import type { AttrValues } from "../host/roles.ts"
import { fit, heldAttrs, literal } from "./block/fit.ts"
import { addParagraph, applySpans, type Crossing, createCrossing } from "./inline/crossing.ts"
import { inlineContent } from "./inline/nodes.ts"
import { scanInline } from "./inline/read.ts"
import type { Scan } from "./inline/scan.ts"
import { decodeEscapes } from "./leaves.ts"
import { type Block, isSpread } from "./outline.ts"
import { keptAsText, lose, type Reader } from "./reader.ts"
import { buildTable } from "./tables.ts"

/** Gives the node for a block, or `null` if the schema has none. */
type Builder = (reader: Reader, block: Block) => Node | null | undefined

const BUILDERS: Record<string, Builder> = {
  heading(reader, block) {
    const type = reader.roles.nodes.heading
    const level = block.markup[0] === "#" ? block.markup.length : block.markup === "=" ? 1 : 2
    return type?.createAndFill(
      heldAttrs(reader, block, type, { level }),
      inlineContent(scanInline(reader, block, type)),
    )
  },
  blockquote(reader, block) {
    const { alert, blockquote } = reader.roles.nodes
    const [first] = block.children
    if (!alert || first?.kind !== "alert_marker") return container(reader, block, blockquote, {})
    block.children.shift()
    return container(reader, block, alert, { kind: first.info })
  },
  bullet_list: (reader, block) => list(reader, block, reader.roles.nodes.bulletList, {}),
  ordered_list: (reader, block) =>
    list(reader, block, reader.roles.nodes.orderedList, { start: Number(block.children[0]?.info) }),
  footnote: (reader, block) => container(reader, block, reader.roles.nodes.footnoteDefinition, { label: block.info }),
  container: (reader, block) => container(reader, block, reader.table.containers.get(block.info), {}),
  table: buildTable,
  hr: ({ roles }) => roles.nodes.horizontalRule?.create(),
  code_block: (reader, block) => verbatim(reader, block, reader.roles.nodes.codeBlock),
  fence(reader, block) {
    const language = decodeEscapes(block.info.trim()) || undefined
    const custom = reader.table.fences.get(block.info.trim())
    return verbatim(reader, block, custom ?? reader.roles.nodes.codeBlock, custom ? {} : { language })
  },
  front_matter: ({ roles }, { content }) =>
    roles.nodes.frontMatter?.create(null, content ? roles.schema.text(content) : null),
  html_block(reader, block) {
    const { hardBreak, htmlBlock } = reader.roles.nodes
    block.content = block.content.replace(/^[ \t]+/, "").trimEnd()
    const isBreak = hardBreak && block.content === "<br>"
    return isBreak ? reader.paragraph.createAndFill(null, hardBreak.create()) : verbatim(reader, block, htmlBlock)
  },
}

/** Sets the node of each of these siblings. */
export function buildBlocks(reader: Reader, blocks: readonly Block[]): void {
  let crossing: Crossing | undefined
  for (const block of blocks) {
    if (block.kind === "paragraph") {
      if (reader.options.emptyParagraphs === "keep" && block.content === EMPTY_PARAGRAPH) block.content = ""
      const scan = scanInline(reader, block, reader.paragraph)
      if (reader.options.crossParagraphs !== false && scan.runs.some(({ left }) => left > 0))
        crossing ??= createCrossing()
      if (crossing) addParagraph(crossing, scan)
      finishParagraph(scan)
    } else {
      if (crossing) finishCrossing(reader, crossing)
      crossing = undefined
      block.node = BUILDERS[block.kind]?.(reader, block) ?? literal(reader, block)
    }
  }
  if (crossing) finishCrossing(reader, crossing)
}

function finishParagraph(scan: Scan): void {
  const content = inlineContent(scan)
  scan.block.node = content[0]?.isBlock ? content[0] : scan.parent.create(null, content)
}

function finishCrossing(reader: Reader, crossing: Crossing): void {
  // The first reading has reported each paragraph's own losses.
  const quiet: Reader = { ...reader, options: { ...reader.options, onLoss: undefined } }
  applySpans(
    crossing,
    (block) => Object.assign(scanInline(quiet, block, reader.paragraph), { reader }),
    (scan) => finishParagraph(Object.assign(scan, { reader: quiet })),
  )
}

function container(reader: Reader, block: Block, type: NodeType | undefined, values: AttrValues): Node | null {
  if (!type) return null
  buildBlocks(reader, block.children)
  return fit(reader, type, heldAttrs(reader, block, type, values), block.children)
}

function verbatim(reader: Reader, block: Block, type: NodeType | undefined, values: AttrValues = {}): Node | undefined {
  const text = block.content.endsWith("\n") ? block.content.slice(0, -1) : block.content
  return type?.create(heldAttrs(reader, block, type, values), text ? reader.roles.schema.text(text) : null)
}

const TASK_BOX = /^\[([ xX])\](?:[ \t\n]+|$)/

function taskBox({ children: [first] }: Block): RegExpExecArray | null {
  return first?.kind === "paragraph" ? TASK_BOX.exec(first.content) : null
}

function list(reader: Reader, block: Block, ownType: NodeType | undefined, values: AttrValues): Node | null {
  const { nodes } = reader.roles
  const items = block.children
  const isTaskList = nodes.taskList && nodes.taskItem && block.kind === "bullet_list" && items.every(taskBox)
  const [type, itemType] = isTaskList ? [nodes.taskList, nodes.taskItem] : [ownType, nodes.listItem]
  if (!type || !itemType) return null
  for (const item of items) item.node = listItem(reader, item, itemType)
  if (items.some(({ node }) => !node)) return null
  const spread = isSpread(block)
  return fit(reader, type, heldAttrs(reader, block, type, { ...values, tight: !spread, spread }), items)
}

function listItem(reader: Reader, item: Block, type: NodeType): Node | null {
  const box = taskBox(item)
  const [first] = item.children
  if (!box || !first) return container(reader, item, type, {})
  if (!reader.roles.attrName(type, "checked")) {
    lose(reader, "task", keptAsText("task box"), () => first.from)
    return container(reader, item, type, {})
  }
  // The box belongs to the item, so its paragraph starts after it.
  const column = reader.source.clean.indexOf("[", first.from)
  const breaksLine = box[0].includes("\n")
  first.from = breaksLine ? column + 3 : column + box[0].length
  first.line += Number(breaksLine)
  first.content = first.content.slice(box[0].length)
  if (first.content === FILLER) first.content = ""
  if (!first.content && item.children.length > 1) item.children.shift()
  return container(reader, item, type, { checked: box[1] !== " " })
}
