// What HTML allows in a table, and a schema's rules would misread.

export function mendTables(root: DocumentFragment): void {
  // ProseMirror would end the table at its caption, and start another.
  for (const caption of root.querySelectorAll("table > caption")) {
    const block = root.ownerDocument.createElement("div")
    block.append(...caption.childNodes)
    caption.parentElement?.before(block)
    caption.remove()
  }
  for (const cell of root.querySelectorAll<HTMLTableCellElement>("td, th")) {
    // The properties have the spans as a browser reads them. A cell with a span of 0 or "x" would have no place.
    if (cell.hasAttribute("colspan")) cell.setAttribute("colspan", String(cell.colSpan))
    if (cell.hasAttribute("rowspan")) cell.setAttribute("rowspan", String(rowsOf(cell)))
    // Excel keeps a blank cell open with a no-break space.
    if (cell.childElementCount === 0 && !cell.textContent.trim()) cell.replaceChildren()
  }
}

/** A merged cell ends with its group of rows at the latest, which is what a span of 0 asks for. */
function rowsOf({ rowSpan, parentElement: row }: HTMLTableCellElement): number {
  if (rowSpan === 1) return 1
  const rows = [...(row?.parentElement?.children ?? [row])]
  return Math.min(rowSpan || Infinity, rows.length - rows.indexOf(row))
}
