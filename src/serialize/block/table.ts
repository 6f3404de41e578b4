import type { Node } from "prosemirror-model"
import { gridOf, hasMergedCells, widthOf } from "../../host/grid.ts"
import { paragraphIn } from "../../host/structure.ts"
import { rawsFor, rawText, withoutKeptPipes } from "../../syntax/raw.ts"
import { cellAlignment } from "../attributes.ts"
import { writeInline } from "../inline/write.ts"
import { checkKnown, standIn, type Writer, writtenAsText } from "../writer.ts"

export const DELIMITERS: Record<string, string> = { left: ":--", center: ":-:", right: "--:" }

const joinCells = (cells: readonly string[]): string => `| ${cells.join(" | ")} |`

/** A cell's blocks as one line, with breaks between them. */
export function cellContent(writer: Writer, cell: Node): readonly Node[] {
  const { roles, table } = writer
  const { hardBreak, image } = roles.nodes
  if (cell.inlineContent) return cell.children
  const paragraph = paragraphIn(roles, cell.type)
  if (cell.childCount === 1 && cell.child(0).type === paragraph) return cell.child(0).children
  const lines: (readonly Node[])[] = []
  cell.descendants((node) => {
    if (node.type === image) lines.push([node])
    else if (node.isTextblock && node.childCount > 0) lines.push(node.children)
    else if (node.isLeaf) {
      const [raw] = rawsFor(table.rawBlocks, node)
      const text = raw ? rawText(raw, node) : standIn(writer, node)
      if (text) lines.push([roles.schema.text(text)])
    }
    return !node.isTextblock
  })
  // Images that are blocks part a line again when it is read.
  const standsAlone = ({ type, firstChild, lastChild }: Node, index: number): boolean =>
    type === image ||
    (type === paragraph &&
      cell.maybeChild(index + 1)?.type !== paragraph &&
      [firstChild, lastChild].every((edge) => edge && edge.type !== hardBreak))
  const isOneLine = cell.children.every(standsAlone)
  const isPlain =
    isOneLine || (lines.length < 2 && cell.children.every(({ type }) => type === paragraph || type === image))
  if (!isPlain) writer.lose(cell, "table-blocks", writtenAsText("cell's blocks"))
  const separator = hardBreak && !isOneLine ? hardBreak.create() : cell.type.schema.text(" ")
  return lines.flatMap((line) => [separator, ...line]).slice(1)
}

export function writeCell(writer: Writer, cell: Node | undefined): string {
  if (!cell) return ""
  checkKnown(writer, cell)
  cellAlignment(writer, cell)
  return escapePipes(writer, writeInline(writer, cellContent(writer, cell), "cell", new Set()).text)
}

export function escapePipes({ table }: Writer, text: string): string {
  if (!text.includes("|")) return text
  const masked = withoutKeptPipes(table, text)
  return text.replaceAll("|", (pipe, at: number) => (masked[at] === pipe ? "\\|" : pipe))
}

/** A row's line. The header's comes with the line under it. */
export function writeRow(writer: Writer, cells: readonly (Node | undefined)[], isHeader: boolean): string {
  const line = joinCells(cells.map((cell) => writeCell(writer, cell)))
  if (!isHeader) return line
  const delimiters = cells.map((cell) => (cell && DELIMITERS[cellAlignment(writer, cell)]) ?? "---")
  return `${line}\n${joinCells(delimiters)}`
}

export function writeTable(writer: Writer, table: Node): string {
  const { roles } = writer
  for (const row of table.children) checkKnown(writer, row)
  const grid = gridOf(table)
  const { tableHeader } = roles.nodes
  const hasOddHeader =
    tableHeader && grid.some((cells, top) => cells.some((cell) => cell && (cell.type === tableHeader) !== (top === 0)))
  if (hasMergedCells(grid)) writer.lose(table, "table-spans", "Markdown has no merged cells, so these are split")
  if (hasOddHeader)
    writer.lose(
      table,
      "table-header",
      "In Markdown the first row is the header, and any other header cell is dropped for a plain one",
    )
  const width = widthOf(grid)
  const padded = grid.map((cells) => Array.from({ length: width }, (_, column) => cells[column] ?? undefined))
  return padded.map((cells, index) => writeRow(writer, cells, index === 0)).join("\n")
}
