import fc from "fast-check"
import { Fragment, Slice } from "prosemirror-model"
import { EditorState, Selection, TextSelection } from "prosemirror-state"
import { CellSelection, cellAround, mergeCells, TableMap } from "prosemirror-tables"
import { expect, test } from "vitest"
import { openEditor } from "../../test/editor.ts"
import { findRoles } from "../host/roles.ts"
import { schema } from "../schema/index.ts"
import { placeInTable } from "./rows.ts"

/** `a,b/c,d` is a table with the header `a`, `b`. */
function markdownOf(short) {
  const [header, ...body] = short.split("/").map((row) => row.split(","))
  return [header, header.map(() => "---"), ...body].map((cells) => `| ${cells.join(" | ")} |`).join("\n")
}

function paste(table, rows, { selectsCells = false }) {
  const view = openEditor(markdownOf(table), { clipboard: markdownOf(rows) })
  const { $anchor, $head } = view.state.selection
  if (selectsCells) view.dispatch(view.state.tr.setSelection(new CellSelection(...[$anchor, $head].map(cellAround))))
  return view.type("{Mod+V}").save()
}

test.each([
  ["go below a row that has text", "a,b/c‸,d/e,f", "x,y", "a,b/c,d/x,y/e,f"],
  ["go above a row from its start", "a,b/‸c,d", "x,y", "a,b/x,y/c,d"],
  ["never go above the header", "‸a,b/c,d", "x,y", "a,b/x,y/c,d"],
  ["fill an empty header", "‸,/c,d", "x,y", "x,y/c,d"],
  ["fill empty cells, and then are inserted", "a,b/c,‸/e,/g,h", "x/y/z", "a,b/c,x/e,y/,z/g,h"],
  ["move left in an empty row", "a,b/,‸", "x,y", "a,b/x,y"],
  ["move left in new rows", "a,b/c,d‸", "x,y", "a,b/c,d/x,y"],
  ["add columns after an empty last one", "a,‸/c,/e,f", "w,x/y,z", "a,w,x/c,y,z/e,f,"],
  ["widen a table that is too narrow", "a/c‸", "x,y", "a,/c,/x,y"],
  ["leave a selection alone that has no room for them", "a,b/‸c‸,d", "x,y", "a,b/x,y/c,d"],
  ["are columns in the header, if they have the table's height", "a‸,b/c,d", "x/y", "a,x,b/c,y,d"],
  ["are columns before the header at whose start they land", "‸a,b/c,d", "x/y", "x,a,b/y,c,d"],
  ["replace only the selected text", "a,b/‸c,d/e‸e,f", "x,y", "a,b/x,y/e,f"],
])("pasted rows %s", (_name, table, rows, expected) => {
  expect(paste(table, rows, {})).toBe(markdownOf(expected))
})

test.each([
  ["replace them", "a,b/‸c,d/e,‸f", "w,x/y,z", "a,b/w,x/y,z"],
  ["are repeated", "a,b/‸c,d/e,‸f", "x,y", "a,b/x,y/x,y"],
  ["are not cut off below", "a,b/‸c,‸d/e,f", "w,x/y,z", "a,b/w,x/y,z/e,f"],
  ["leave them alone if other text is in the way", "a,b/‸c,d/‸e,f", "x,y", "a,b/x,y/c,d/e,f"],
  ["are not cut off at the side", "a,b/c,‸d/e,‸f", "w,x/y,z", "a,b,/c,w,x/e,y,z"],
])("rows that are pasted over selected cells %s", (_name, table, rows, expected) => {
  expect(paste(table, rows, { selectsCells: true })).toBe(markdownOf(expected))
})

const { doc, table, table_row, table_cell, paragraph } = schema.nodes
const WORDS = /[a-z]+\d\d/g
const dice = fc.tuple(fc.nat(), fc.nat())

function cellsAt(node, ends) {
  const { map } = TableMap.get(node.child(0))
  return CellSelection.create(node, ...ends.map((index) => map[index % map.length] + 1))
}

/** A document of one table. Each cell has a word of its own or none, and some are merged. */
const tables = (prefix) =>
  fc
    .record({
      width: fc.integer({ min: 1, max: 4 }),
      rows: fc.array(fc.array(fc.boolean(), { minLength: 4, maxLength: 4 }), { minLength: 1, maxLength: 4 }),
      merges: fc.array(dice, { maxLength: 2 }),
    })
    .map(({ width, rows, merges }) => {
      const cell = (word) => table_cell.create(null, paragraph.create(null, word ? schema.text(word) : null))
      const row = (filled, y) => filled.slice(0, width).map((isFilled, x) => cell(isFilled && `${prefix}${y}${x}`))
      const all = rows.map((filled, y) => table_row.create(null, row(filled, y)))
      let node = doc.create(null, table.create(null, all))
      for (const ends of merges)
        mergeCells(EditorState.create({ doc: node, selection: cellsAt(node, ends) }), (tr) => (node = tr.doc))
      return node
    })

/** A copy may end in any row. */
const copies = fc.tuple(tables("new"), fc.nat()).map(([{ firstChild: whole }, end]) => {
  const rows = whole.children.slice(0, 1 + (end % whole.childCount))
  return doc.create(null, table.create(null, rows))
})

const selections = fc.constantFrom(
  (cells) => cells,
  ({ $headCell }) => Selection.near($headCell),
  ({ $anchorCell, $headCell }) => TextSelection.between($anchorCell, Selection.near($headCell).$head),
)

/** The row and the column of each word. */
function placesOf(node) {
  const map = TableMap.get(node.child(0))
  return new Map(
    map.map.flatMap((pos) => {
      const cell = node.nodeAt(pos + 1)
      return (cell.textContent.match(WORDS) ?? []).map((word) => [word, map.findCell(pos)])
    }),
  )
}

test("among merged cells too, a table keeps its grid and its unselected words, and gets all pasted ones", () => {
  const property = fc.property(tables("old"), copies, dice, selections, (before, pasted, ends, select) => {
    const selection = select(cellsAt(before, ends))
    const { tr } = EditorState.create({ doc: before, selection })
    placeInTable(findRoles(schema), tr, new Slice(Fragment.from(pasted.child(0)), 0, 0))
    tr.doc.check()
    expect(TableMap.get(tr.doc.child(0)).problems).toBeNull()
    const after = placesOf(tr.doc)
    const selected = selection.content().content.toString()
    const kept = [...placesOf(before)].filter(([word]) => !selected.includes(word))
    // New columns move the old ones, each as a whole.
    const columns = new Map(kept.map(([word, { left }]) => [left, after.get(word)?.left ?? -1]))
    for (const [word, { left }] of kept) expect(after.get(word)?.left, word).toBe(columns.get(left))
    expect([...after.keys()]).toEqual(expect.arrayContaining(pasted.textContent.match(WORDS) ?? []))
  })
  fc.assert(property, { seed: 1, numRuns: 1000 })
})
