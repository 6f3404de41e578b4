// What is pasted in or as a table, as Markdown will have it: one header row, and one line of inline content in each cell.

import { Fragment, type Node, type ResolvedPos, Slice } from "prosemirror-model"
import { gridOf, isMerged, widthOf } from "../host/grid.ts"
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

/** The first row is the header, and gives each column its alignment. A short row is filled at its end. */
function fittedTable(roles: Roles, table: Node): Node {
  const { tableCell, tableHeader } = roles.nodes
  const grid = gridOf(table)
  const columns = [...Array(widthOf(grid)).keys()]
  const rows = table.children.map((row, top) => {
    const cells = columns.flatMap((column) => {
      const own = grid[top]?.[column]
      const cell = own === undefined ? row.type.contentMatch.defaultType?.createAndFill() : own
      if (!cell) return []
      const type = (top > 0 ? tableCell : tableHeader) ?? cell.type
      const heading = grid[0]?.[column]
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
  return table.copy(Fragment.from(rows))
}

function withFittedTables(roles: Roles, content: Fragment): Fragment {
  const fitted = (node: Node): Node => {
    if (node.isLeaf || node.inlineContent) return node
    return node.type === roles.nodes.table ? fittedTable(roles, node) : node.copy(withFittedTables(roles, node.content))
  }
  return Fragment.from(content.content.map(fitted))
}

/** Copied cells and rows come without their table. */
export function withTableAround(roles: Roles, content: Fragment): Fragment {
  const type = content.firstChild?.type
  const { table, tableRow } = roles.nodes
  const outer = type && (isCell(roles, type) ? tableRow : isRow(roles, type) && table)
  return outer ? withTableAround(roles, Fragment.from(outer.create(null, content))) : content
}

export const onlyTableOf = (roles: Roles, { childCount, firstChild }: Fragment): Node | null =>
  childCount === 1 && firstChild?.type === roles.nodes.table ? firstChild : null

/** Whether a slice is only tables that have no merged cells, and no blocks in them. */
export function isPlainTable(roles: Roles, { content }: Slice): boolean {
  const isLine = ({ isInline, type }: Node): boolean => isInline || type === roles.nodes.paragraph
  const isPlain = (cell: Node): boolean => !isMerged(cell) && cell.children.every(isLine)
  return content.content.every(
    ({ type, children }) => type === roles.nodes.table && children.every((row) => row.children.every(isPlain)),
  )
}

/** In a cell, a paste that has a table is all rows. Any other block, such as a caption, is a row of its own. */
export function asRows(roles: Roles, slice: Slice, $from: ResolvedPos): Slice {
  const blocks = slice.content.content
  const table = blocks.find(({ type }) => type === roles.nodes.table)
  const { tableRow: row, tableCell: cell } = roles.nodes
  if (!table || !row || !cell || !isInCell(roles, $from)) return slice
  const rowOf = (block: Node): Node =>
    row.create(null, cell.create(null, cell.inlineContent ? asOneLine(roles, Fragment.from(block)) : block))
  const rows = blocks.flatMap((node) => (node.type === table.type ? node.children : rowOf(node)))
  return new Slice(Fragment.from(table.copy(Fragment.from(rows))), 0, 0)
}

export function fitCells(roles: Roles, slice: Slice, $from: ResolvedPos): Slice {
  const { content, openStart, openEnd } = slice
  if (!isInCell(roles, $from) || onlyTableOf(roles, content))
    return new Slice(withFittedTables(roles, content), openStart, openEnd)
  return canBeOneLine(content) ? new Slice(asOneLine(roles, content), 0, 0) : slice
}
