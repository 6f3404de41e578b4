import { Fragment, type Node, type NodeType, Slice } from "prosemirror-model"
import { ReplaceAroundStep } from "prosemirror-transform"
import { alignmentOf } from "../../grammar/tables.ts"
import type { Roles } from "../../host/roles.ts"
import { isCell } from "../../host/structure.ts"
import { withBareLinks } from "../inline/links.ts"
import { isRaw } from "../site.ts"
import { setAttrs, type Target } from "./target.ts"

/** An escaped pipe loses its backslash. An address that touches the closing pipe has had no space to link it. */
function cellText(target: Target, node: Node, touchesPipe: boolean): Node[] {
  if (!node.text || node.marks.some((mark) => isRaw(target, mark))) return [node]
  const text = node.text.replaceAll("\\|", "|")
  return touchesPipe && node.marks.length === 0
    ? withBareLinks(target, text)
    : [target.roles.schema.text(text, node.marks)]
}

/** The content of each cell of a typed row. `row` is its masked text, so a pipe in code parts nothing. */
function cellsOf(target: Target, row: string): Fragment[] {
  return [...row.slice(1).matchAll(/((?:\\.|[^\\|])*)\|/gy)].map(({ 1: cell = "", index }) => {
    const from = 1 + index + cell.length - cell.trimStart().length
    const { content } = cell.trim() ? target.marker.cut(from, from + cell.trim().length) : Fragment.empty
    const hasEndedWord = /\s$/.test(cell)
    return Fragment.from(content.flatMap((node) => cellText(target, node, node === content.at(-1) && !hasEndedWord)))
  })
}

const filled = ({ nodes }: Roles, cell: NodeType, content: Fragment): Node | undefined =>
  cell.inlineContent ? cell.create(null, content) : cell.create(null, nodes.paragraph?.create(null, content))

/** Makes a typed row the header of a table, with the caret in an empty row under it. */
export function startTable(target: Target, row: string): boolean {
  const { tr, pos, roles } = target
  const { table, tableRow, tableHeaderRow = tableRow, tableCell, tableHeader = tableCell } = roles.nodes
  const $pos = tr.doc.resolve(pos)
  const cells = cellsOf(target, row)
  // Alone, `|x|` is an absolute value.
  if (cells.length < (row[1] === " " ? 1 : 2) || $pos.parent.content.size > 0) return false
  if (!table || !tableRow || !tableHeaderRow || !tableCell || !tableHeader) return false
  const header = tableHeaderRow.create(
    null,
    cells.flatMap((content) => filled(roles, tableHeader, content) ?? []),
  )
  const body = tableRow.create(
    null,
    cells.flatMap(() => filled(roles, tableCell, Fragment.empty) ?? []),
  )
  const slice = new Slice(Fragment.from(table.create(null, [header, body])), 0, 0)
  const firstCell = header.nodeSize + (tableCell.inlineContent ? 3 : 4)
  // The table goes around the caret, so that taking it back needs no selection of its own.
  return !tr.maybeStep(new ReplaceAroundStep(pos - 1, pos + 1, pos, pos, slice, firstCell)).failed
}

const DELIMITERS = /^\|(?: *:?-+:? *\|)+$/

/** Someone who goes on typing the table as Markdown does so in an empty row. What they type becomes the row above. */
export function continueTable(target: Target, row: string): boolean {
  const { tr, pos, roles } = target
  const $pos = tr.doc.resolve(pos)
  const depth = $pos.depth - (isCell(roles, $pos.parent.type) ? 1 : 2)
  const empty = $pos.node(depth)
  const cells = cellsOf(target, row)
  if ($pos.index(depth) > 0 || empty.textContent || cells.length > empty.childCount) return false
  // A host may have made dashes of the hyphens.
  const dashes = row.replace(/[–—]/g, "-")
  if ($pos.index(depth - 1) === 1 && DELIMITERS.test(dashes)) {
    const aligns = dashes.match(/[-:]+/g)?.map(alignmentOf) ?? []
    $pos.node(depth - 1).descendants((node, offset, _row, column) => {
      const align = isCell(roles, node.type) && aligns[column]
      if (align) setAttrs(target, $pos.start(depth - 1) + offset, { align })
    })
    return true
  }
  const content = empty.children.map((cell, column) =>
    cell.copy(filled(roles, cell.type, cells[column] ?? Fragment.empty)?.content),
  )
  tr.insert($pos.before(depth), empty.copy(Fragment.from(content)))
  return true
}
