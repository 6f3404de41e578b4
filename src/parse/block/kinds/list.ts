import type { Node, NodeType } from "prosemirror-model"
import { FILLER } from "../../../grammar/html.ts"
import type { AttrValues } from "../../../host/roles.ts"
import type { Block } from "../../block.ts"
import { lineFrom, lineTo, moveLine } from "../../lines.ts"
import { keptAsText, lose, type Reader } from "../../reader.ts"
import { CODE_INDENT, isBlank, skipIndent, skipMarker } from "../cursor.ts"
import { emptyNode, fit } from "../fit.ts"
import { buildContainer } from "../nodes.ts"
import { type BlockKind, blockKind, innermost, lastMatched, openBlock, type Pass } from "../pass.ts"

const MARKER = /(?:[-+*]|\d{1,9}[.)])(?![^ \t\n])/y
const BLANK = /[ \t]*(?:\n|$)/y

const STARTS_TASK = /[ \t]{1,4}\[[ xX]\](?![^ \t\n])/y

/** What the items of one bullet list have in common. `end` is that of the bullet. */
function listKeyOf({ text, bullets }: Pass, sign: string, end: number): string {
  if (bullets === "joined") return "-"
  STARTS_TASK.lastIndex = end
  return bullets === "parted" && STARTS_TASK.test(text) ? `${sign}[` : sign
}

export const listItem: BlockKind = blockKind({
  name: "listItem",
  holds: "blocks",
  firsts: "-+*0123456789",
  start(pass) {
    const { text, start, column } = pass
    MARKER.lastIndex = start
    if (!MARKER.test(text)) return false
    const end = MARKER.lastIndex
    const number = text.slice(start, end - 1)
    const sign = text.charAt(end - 1)
    BLANK.lastIndex = end
    if (pass.interrupts && ((number && Number(number) !== 1) || BLANK.test(text))) return false

    const around = lastMatched(pass)
    const marker = number ? sign : listKeyOf(pass, sign, end)
    if (around.kind.holds !== "items" || around.marker !== marker)
      openBlock(pass, number ? orderedList : bulletList).marker = marker
    const item = openBlock(pass, listItem, number)
    skipMarker(pass, end - start)
    // After more spaces than that, the content is code and has its own indentation.
    const spaces = isBlank(pass) || pass.indent > CODE_INDENT ? 1 : pass.indent
    item.indent = pass.column + spaces - column
    skipIndent(pass, spaces)
    return true
  },
  continues(pass, item) {
    // An item can start with one blank line at most.
    const isEmpty = item.filledTo < 0 && item === innermost(pass)
    if (isBlank(pass) ? isEmpty : pass.indent < item.indent) return false
    skipIndent(pass, item.indent)
    return true
  },
  close(pass, { isSpread, children }) {
    const { text, table } = pass
    const followsBlank = ({ from }: Block, index: number): boolean =>
      index > 0 && text.lastIndexOf("\n", from - 1) > (children[index - 1] as Block).to
    // The item's blank line may stand above link definitions alone.
    innermost(pass).isSpread ||= isSpread && (!table.isClassic || children.some(followsBlank))
    return true
  },
})

const list: Omit<BlockKind, "name"> = {
  holds: "items",
  continues: () => true,
  close({ table }, { block, isSpread, children }) {
    if (isSpread) block.info = "loose"
    else if (table.hasCustom) {
      for (const inner of children.flatMap((item) => item.children))
        if (inner.name === "raw" || inner.name === "html") inner.info = "tight"
    }
    return true
  },
}

export const bulletList: BlockKind = blockKind({
  ...list,
  name: "bulletList",
  build(reader, block) {
    const { bulletList, listItem, taskList, taskItem } = reader.roles.nodes
    const isTaskList = taskList && taskItem && block.children.every((item) => taskBox(reader, item))
    return isTaskList ? buildList(reader, block, taskList, taskItem) : buildList(reader, block, bulletList, listItem)
  },
})

export const orderedList: BlockKind = blockKind({
  ...list,
  name: "orderedList",
  build(reader, block) {
    const { orderedList, listItem } = reader.roles.nodes
    return buildList(reader, block, orderedList, listItem, { start: Number(block.children[0]?.info) })
  },
})

function buildList(
  reader: Reader,
  block: Block,
  type?: NodeType,
  itemType?: NodeType,
  values: AttrValues = {},
): Node | null {
  if (!type || !itemType) return null
  const { taskItem } = reader.roles.nodes
  const boxed = taskItem && type.contentMatch.matchType(taskItem) ? taskItem : itemType
  for (const item of block.children)
    item.node = buildItem(reader, item, boxed !== itemType && taskBox(reader, item) ? boxed : itemType)
  if (block.children.some(({ node }) => !node)) return null
  const spread = block.info === "loose"
  return fit(reader, emptyNode(reader, block, type, { ...values, tight: !spread, spread }), block.children)
}

const TASK_BOX = /\[([ xX])\](?:[ \t]+|(?=\n|$))/y

function taskBox({ lines }: Reader, { children }: Block): RegExpExecArray | null {
  const first = children[0]
  if (first?.name !== "paragraph") return null
  TASK_BOX.lastIndex = lineFrom(lines, first.firstLine)
  return TASK_BOX.exec(lines.text)
}

function buildItem(reader: Reader, item: Block, type: NodeType): Node | null {
  const box = taskBox(reader, item)
  const first = item.children[0]
  if (!box || !first) return buildContainer(reader, item, type)
  if (!reader.roles.attrName(type, "checked")) {
    lose(reader, "task", keptAsText("task box"), () => first.from)
    return buildContainer(reader, item, type)
  }
  // The box belongs to the item, so its paragraph starts after it.
  const { lines } = reader
  const afterBox = box.index + box[0].length
  const lineEnd = lineTo(lines, first.firstLine)
  const isAlone = afterBox >= lineEnd
  const isEmpty = first.endLine === first.firstLine + 1 && (isAlone || lines.text.slice(afterBox, lineEnd) === FILLER)
  first.from = isAlone && !isEmpty ? box.index + "[ ]".length : afterBox
  if (isAlone || isEmpty) first.firstLine++
  else moveLine(lines, first.firstLine, afterBox, lineEnd)
  if (isEmpty && item.children.length > 1) item.children = item.children.slice(1)
  return buildContainer(reader, item, type, { checked: box[1] !== " " })
}
