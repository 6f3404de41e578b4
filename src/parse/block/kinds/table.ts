import type { Node, NodeType } from "prosemirror-model"
import { blanksEnd, blanksStart } from "../../../grammar/characters.ts"
import { alignmentOf } from "../../../grammar/tables.ts"
import { paragraphIn } from "../../../host/structure.ts"
import { withoutKeptPipes } from "../../../syntax/raw.ts"
import type { SyntaxTable } from "../../../syntax/table.ts"
import { type Block, createBlock } from "../../block.ts"
import { spendNodes, spendWork } from "../../budget.ts"
import { inlineNodes } from "../../inline/nodes.ts"
import { scanInline } from "../../inline/read.ts"
import { lineFrom, lineTo } from "../../lines.ts"
import { lose, type Reader } from "../../reader.ts"
import { CODE_INDENT, isBlank } from "../cursor.ts"
import { emptyNode, fill, fit } from "../fit.ts"
import { asBlocks } from "../images.ts"
import { type BlockKind, blockKind, closeInnermost, finishLine, innermost, openBlock } from "../pass.ts"

/** The cells of the row that stands between two offsets, up to `most`. Each is its content without white space. */
function cellsOf(syntax: SyntaxTable, source: string, from: number, to: number, most: number): Block[] {
  const cells: Block[] = []
  const row = withoutKeptPipes(syntax, source.slice(from, to))
  const end = blanksStart(row, row.length)
  let at = blanksEnd(row, 0)
  if (row[at] === "|") at++
  for (; at < end && cells.length < most; at++) {
    const start = blanksEnd(row, at)
    at = start
    while (at < end && (row[at] !== "|" || row.charAt(at - 1) === "\\")) at++
    cells.push(createBlock("tableCell", from + start, from + blanksStart(row, at, start)))
  }
  return cells
}

const DELIMITER_ROW = /(?=-*[ \t]*[|:])[-|: \t]+(?=\n|$)/y
const DELIMITER = /^:?-+:?$/

/** Its header is a paragraph's last line until the row of delimiters under it. */
export const table: BlockKind = blockKind({
  name: "table",
  holds: "text",
  firsts: "|:-",
  start(pass) {
    const { text, start, end, outline, budget } = pass
    const { block: above, indent, lead, takesLazyLines } = innermost(pass)
    DELIMITER_ROW.lastIndex = start
    if (!pass.interrupts || !takesLazyLines || (indent >= CODE_INDENT && indent > lead) || !DELIMITER_ROW.test(text))
      return false
    const delimiters = cellsOf(pass.table, text, start, end, budget.nodes + 1).map(({ from, to }) =>
      text.slice(from, to),
    )
    if (delimiters.length === 0 || !delimiters.every((delimiter) => DELIMITER.test(delimiter))) return false
    const last = above.endLine - 1
    const from = last === above.firstLine ? above.from : lineFrom(outline.lines, last)
    if (cellsOf(pass.table, text, from, above.to, delimiters.length + 1).length !== delimiters.length) return false

    above.endLine = last
    if (last > above.firstLine) above.to = lineTo(outline.lines, last - 1)
    const parent = pass.stack[pass.stack.length - 2]
    closeInnermost(pass)
    // The line under the header goes with it, and is no blank line before the table.
    if (parent) parent.filledTo = -1
    const aligns = delimiters.map(alignmentOf)
    const { block, children } = openBlock(pass, table, aligns.join())
    block.from = from
    children.push(createBlock("tableRow", from, end))
    return finishLine(pass)
  },
  continues: (pass) => !isBlank(pass),
  take({ at, end, budget }, { block, children }) {
    spendNodes(budget, 1, at)
    children.push(createBlock("tableRow", at, end))
    block.to = end
  },
  build(reader, block) {
    const { table, tableRow, tableHeaderRow = tableRow, tableCell, tableHeader = tableCell } = reader.roles.nodes
    if (!table || !tableRow || !tableHeaderRow || !tableCell || !tableHeader) return null
    const aligns = block.info.split(",")
    for (const row of block.children) {
      const isHeader = row === block.children[0]
      row.node = buildRow(reader, row, isHeader ? tableHeaderRow : tableRow, isHeader ? tableHeader : tableCell, aligns)
      if (!row.node) return null
    }
    return fit(reader, emptyNode(reader, block, table), block.children)
  },
})

/** A row's cells. Those that it lacks are empty, and stand at its end. `onSurplus` hears of the text that is left out. */
export function cellsOfRow(
  reader: Reader,
  row: Block,
  count: number,
  onSurplus?: (surplus: string, from: number) => void,
): Block[] {
  const { text } = reader.lines
  // The header's block takes in the line under it.
  const lineEnd = text.indexOf("\n", row.from)
  const end = lineEnd < 0 ? row.to : lineEnd
  const cells = cellsOf(reader.table, text, row.from, end, count + 1)
  while (cells.length <= count) cells.push(createBlock("tableCell", end, end))
  const { from } = cells.pop() as Block
  const surplus = text.slice(from, end).trim()
  if (!/[^\s|]/.test(surplus)) return cells
  const last = cells.at(-1) as Block
  if (reader.options.keepsSurplusCells) last.to = from + surplus.replace(/\|$/, "").trimEnd().length
  else onSurplus?.(surplus, from)
  return cells
}

function buildRow(
  reader: Reader,
  row: Block,
  type: NodeType,
  cellType: NodeType,
  aligns: readonly string[],
): Node | null {
  const { budget } = reader
  const cells = cellsOfRow(reader, row, aligns.length, (surplus, from) =>
    lose(reader, "table-cells", `The row has more cells than the header: "${surplus}"`, () => from),
  )
  // A short row is filled up, with no characters to show for it.
  spendWork(budget, 4 * Math.max(0, aligns.length - (row.to - row.from)), row.from)

  const inner = cellType.inlineContent ? cellType : (paragraphIn(reader.roles, cellType) ?? reader.paragraph)
  spendNodes(budget, cells.length * (inner === cellType ? 1 : 2), row.from)
  // Milkdown's cells are aligned left by default.
  const unaligned = cellType.spec.attrs?.[reader.roles.attrName(cellType, "align") ?? ""]?.default
    ? { align: null }
    : undefined
  const nodes = cells.map((cell, column) => {
    const scan = scanInline(reader, cell, inner)
    const content = inlineNodes(scan)
    const values = aligns[column] ? { align: aligns[column] } : unaligned
    return fill(emptyNode(reader, cell, cellType, values), inner === cellType ? content : asBlocks(scan, content))
  })
  return nodes.every((node) => node !== null) ? fill(emptyNode(reader, row, type), nodes) : null
}
