import type { Node } from "prosemirror-model"
import { fit, heldAttrs } from "./block/fit.ts"
import { inlineContent } from "./inline/nodes.ts"
import { scanInline } from "./inline/read.ts"
import type { Block } from "./outline.ts"
import { lose, type Reader } from "./reader.ts"

export function buildTable(reader: Reader, block: Block): Node | null {
  const { table, tableRow, tableHeaderRow = tableRow, tableCell, tableHeader = tableCell } = reader.roles.nodes
  if (!table || !tableRow || !tableCell) return null
  for (const [index, row] of block.children.entries()) {
    const [rowType, cellType = tableCell] = index === 0 ? [tableHeaderRow, tableHeader] : [tableRow]
    placeCells(reader, row)
    for (const cell of row.children) {
      const inner = cellType.inlineContent ? cellType : reader.paragraph
      const content = inlineContent(scanInline(reader, cell, inner))
      const cellAttrs = heldAttrs(reader, cell, cellType, { align: cell.info || undefined })
      cell.node = cellType.createAndFill(cellAttrs, inner === cellType ? content : inner.create(null, content))
    }
    row.node = row.children.every(({ node }) => node) ? fit(reader, rowType, null, row.children) : null
    if (!row.node) return null
    row.children = []
    // The line under the header goes with it.
    if (index === 0) row.to = `${reader.source.clean.slice(row.to + 1, block.to)}\n`.indexOf("\n") + row.to + 1
  }
  return fit(reader, table, null, block.children)
}

/** Finds where each cell of a row stands, and reports those beyond the header's. */
function placeCells(reader: Reader, row: Block): void {
  const line = reader.source.clean.slice(row.from, row.to)
  let from = /^\s*\|?/.exec(line)?.[0].length ?? 0
  for (const cell of row.children) {
    let to = line.indexOf("|", from)
    while (to > 0 && line[to - 1] === "\\") to = line.indexOf("|", to + 1)
    if (to < 0) to = line.length
    cell.from = row.from + from
    cell.to = row.from + to
    from = Math.min(to + 1, line.length)
  }
  const surplus = line.slice(from)
  const last = row.children.at(-1)
  if (/[^\s|]/.test(surplus) && last && reader.options.keepsSurplusCells) {
    last.content = line
      .slice(last.from - row.from)
      .replace(/\|\s*$/, "")
      .replaceAll("\\|", "|")
      .trim()
  } else if (/[^\s|]/.test(surplus)) {
    lose(reader, "table-cells", `The row has more cells than the header: "${surplus.trim()}"`, () => row.from + from)
  }
}
