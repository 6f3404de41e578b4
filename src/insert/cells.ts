// What is pasted in or as a table, as Markdown will have it: one header row, and one line of inline content in each cell.

import { Fragment, type Node, type ResolvedPos, Slice } from "prosemirror-model"
import type { Selection } from "prosemirror-state"
import { Transform } from "prosemirror-transform"
import type { Roles } from "../host/roles.ts"
import { firstNumber, isCell, isInCell, isItem, isRow, isTask, paragraphIn } from "../host/structure.ts"

/** The lines of some blocks. An item keeps its marker as text, and code its mark. */
function linesOf(roles: Roles, content: Fragment, parent?: Node): Node[][] {
  const { schema, nodes, marks } = roles
  if (content.firstChild?.isInline) return [[...content.content]]
  return content.content.flatMap((node, index): Node[][] => {
    if (node.type.spec.code)
      return node.textContent
        .split("\n")
        .map((line) => (line ? [schema.text(line, marks.code && [marks.code.create()])] : []))
    const [first, ...rest] = linesOf(roles, node.content, node)
    if (!first) return []
    const marker = parent && parent.type === nodes.orderedList ? `${firstNumber(roles, parent) + index}. ` : "- "
    const box = isTask(roles, node) ? `[${roles.read(node, "checked") ? "x" : " "}] ` : ""
    return [isItem(roles, node.type) ? [schema.text(marker + box), ...first] : first, ...rest]
  })
}

function asOneLine(roles: Roles, content: Fragment): Fragment {
  const separator = roles.nodes.hardBreak?.create() ?? roles.schema.text(" ")
  return Fragment.fromArray(
    linesOf(roles, content)
      .flatMap((line) => [separator, ...line])
      .slice(1),
  )
}

/** A block that is a leaf, such as an image in Tiptap, has no place in a line. It stays, and a save reports it. */
const canBeOneLine = (content: Fragment): boolean =>
  content.content.every((node) => node.isInline || (!node.isLeaf && canBeOneLine(node.content)))

/** `model` is the table that the rows go into, with their first cell at `top` and `left`. */
function fittedRows(roles: Roles, rows: readonly Node[], model: Node | undefined, top: number, left: number): Node[] {
  const { tableCell, tableHeader } = roles.nodes
  const header = model?.child(0) ?? rows[0]
  return rows.map((row, rowIndex) => {
    const cells = row.children.map((cell, index) => {
      const type = (top + rowIndex > 0 ? tableCell : (model?.child(0).child(0).type ?? tableHeader)) ?? cell.type
      // A column that the paste adds has the alignment of its header, which is a pasted cell only in the first row.
      const heading = header?.maybeChild(left + index) ?? (top === 0 ? rows[0]?.maybeChild(index) : null)
      const align = heading ? roles.read(heading, "align") : null
      const paragraph = paragraphIn(roles, type)
      const isFlattened = !cell.inlineContent && paragraph && canBeOneLine(cell.content)
      const content = isFlattened ? paragraph.create(null, asOneLine(roles, cell.content)) : cell.content
      return row.type.contentMatch.matchType(type)
        ? type.create({ ...cell.attrs, ...roles.attrs(type, { align }) }, content)
        : cell
    })
    return row.copy(Fragment.from(cells))
  })
}

function withFittedTables(roles: Roles, content: Fragment): Fragment {
  const fitted = (node: Node): Node => {
    if (node.isLeaf || node.inlineContent) return node
    const isTable = node.type === roles.nodes.table
    return node.copy(
      isTable
        ? Fragment.from(fittedRows(roles, node.children, undefined, 0, 0))
        : withFittedTables(roles, node.content),
    )
  }
  return Fragment.from(content.content.map(fitted))
}

/** Whether a slice is only some text from inside one cell. */
function isInsideCell(roles: Roles, { content, openStart }: Slice): boolean {
  let [inner, depth] = [content, 0]
  for (; inner.childCount === 1 && !isCell(roles, inner.child(0).type); depth++) inner = inner.child(0).content
  return inner.childCount === 1 && openStart > depth + 1
}

function openedAs({ openStart, openEnd }: Slice, content: Fragment): Slice {
  const most = Slice.maxOpen(content)
  return new Slice(content, Math.min(openStart, most.openStart), Math.min(openEnd, most.openEnd))
}

/** Whether a slice is a table that has no merged cells, and no blocks in them. */
export function isPlainTable(roles: Roles, { content }: Slice): boolean {
  const isPlain = ({ type, attrs, children }: Node): boolean =>
    isCell(roles, type)
      ? !(attrs.colspan > 1 || attrs.rowspan > 1) &&
        children.every((node) => node.isInline || node.type === roles.nodes.paragraph)
      : (type === roles.nodes.table || isRow(roles, type)) && children.every(isPlain)
  return content.content.every(isPlain)
}

/** The rows that some content consists of, with or without their table. */
function rowsOf(roles: Roles, { content, firstChild: first }: Fragment): readonly Node[] | undefined {
  if (content.length === 1 && first?.type === roles.nodes.table) return first?.children
  return first && isRow(roles, first.type) ? content : undefined
}

export function fitCells(roles: Roles, slice: Slice, $from: ResolvedPos, $head: ResolvedPos): Slice {
  const { content } = slice
  const { table } = roles.nodes
  const first = content.firstChild
  if (!first || !table || isInsideCell(roles, slice)) return slice
  const rows = rowsOf(roles, content)
  // prosemirror-tables pastes rows at the selection's head.
  const $at = rows && isInCell(roles, $head) ? $head : $from
  if (!isInCell(roles, $at)) return openedAs(slice, withFittedTables(roles, content))
  if (!rows)
    return canBeOneLine(content) && !isCell(roles, first.type) ? new Slice(asOneLine(roles, content), 0, 0) : slice
  let depth = $at.depth
  while ($at.node(depth).type !== table) depth--
  const fitted = Fragment.from(fittedRows(roles, rows, $at.node(depth), $at.index(depth), $at.index(depth + 1)))
  return openedAs(slice, first.type === table ? Fragment.from(first.copy(fitted)) : fitted)
}

/**
 * Selected cells with what is pasted in them, repeated as often as it fits. prosemirror-tables would put other cells in their
 * place, and lose the header and the alignment.
 */
export function fillSelectedCells(roles: Roles, slice: Slice, selection: Selection): Slice {
  const rows = rowsOf(roles, slice.content)
  if (!("$anchorCell" in selection) || (rows && !isPlainTable(roles, slice))) return slice
  function filled({ type, attrs }: Node, top: number, left: number): Node {
    const row = rows?.[top % rows.length]
    const own = row?.childCount ? new Slice(row.child(left % row.childCount).content, 0, 0) : slice
    const empty = type.createAndFill(attrs) as Node
    return new Transform(empty).replace(0, empty.content.size, own).doc
  }
  const selected = rowsOf(roles, selection.content().content) ?? []
  const all = selected.map((row, top) =>
    row.copy(Fragment.from(row.children.map((cell, left) => filled(cell, top, left)))),
  )
  return new Slice(Fragment.from(all), 1, 1)
}
