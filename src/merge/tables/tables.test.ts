import { TableMap } from "prosemirror-tables"
import { expect, test } from "vitest"
import { appSchema, document } from "../../../test/app.ts"
import { createCodec, merge } from "../../parts.ts"

const codec = createCodec(appSchema, { html: { document } })

/** A cell such as `a^2` spans two rows, and `a>2` two columns. */
function tableOf(rows) {
  const cell = (text) =>
    text.replace(
      /^(\w*)(?:\^(\d))?(?:>(\d))?$/,
      (_, own, down, across) =>
        `<td${across ? ` colspan="${across}"` : ""}${down ? ` rowspan="${down}"` : ""}>${own}</td>`,
    )
  return `<table>\n${rows
    .split(", ")
    .map((row) => `<tr>${row.split(" ").map(cell).join("")}</tr>\n`)
    .join("")}</table>\n`
}

test.each([
  ["a new row ends a new rowspan", "a b, c d, _ e", "a b, c d, m n, _ e", "a b, c^2 d, e", "a b, c d, m n, _ e"],
  ["a new row beside a new rowspan", "a b, c d, _ e", "a b, m n, c d, _ e", "a b, c^2 d, e", "a b, m n, c^2 d, e"],
  ["two new rows in one rowspan", "a^2 b, c", "a^3 b, m, c", "a^3 b, t, c", "a^3 b, m, t, _ c"],
  ["a deleted row in a longer rowspan", "a^2 b, c, d e", "a b, d e", "a^2 b, c, t u, d e", "a b, t u, d e"],
  ["edits beside merged cells", "a>2, b^2 c, d", "a>2, b^2 m, d", "a>2, b^2 c, t", "a>2, b^2 m, t"],
  ["a new column and a row of one cell", "a b, c d", "a b m, c d n", "a b, c d, t>2", "a b m, c d n, t>2 _"],
])("%s keeps each cell in its column", (_name, ...tables) => {
  const [base, mine, theirs, expected] = tables.map((rows) => tableOf(rows).replaceAll("_", ""))
  const conflicts = []
  const doc = codec.parse(merge(codec, { base, mine, theirs }, { onConflict: (one) => void conflicts.push(one) }))
  expect([doc.toJSON(), conflicts]).toEqual([codec.parse(expected).toJSON(), []])
  expect(TableMap.get(doc.firstChild).problems).toBeNull()
})

test("a conflict in a table of HTML is one of the whole table, whose text is a valid answer", () => {
  const [base, mine, theirs] = ["c", "m", "t"].map((text) => tableOf(`a b, ${text}>2`))
  expect(merge(codec, { base, mine, theirs }, { onConflict: (conflict) => conflict.theirs })).toBe(theirs)
})
