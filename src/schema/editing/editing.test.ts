import { addRowAfter, addRowBefore } from "prosemirror-tables"
import { expect, test } from "vitest"
import { PRESETS } from "../../../test/dialects.ts"
import { markdown } from "../../../test/documents.ts"
import { openEditor } from "../../../test/editor.ts"
import { schema } from "../../dialects/index.ts"
import { addTableColumn, addTableRow, removeTableColumn, removeTableRow } from "../index.ts"

const TABLE = "| a | b |\n| --- | --: |\n| c‸ | d |"

test.each([
  [addTableRow, TABLE, "| a | b |\n| --- | --: |\n| c | d |\n| x |  |"],
  [addTableColumn, TABLE, "| a |  | b |\n| --- | --- | --: |\n| c | x | d |"],
  [removeTableRow, TABLE, "| a | bx |\n| --- | --: |"],
  [removeTableRow, "| a‸ |\n| --- |\n| b |", "| xb |\n| --- |"],
  [removeTableColumn, TABLE, "| b |\n| --: |\n| xd |"],
  [removeTableColumn, "| a‸ |\n| --- |", "x"],
])("a table's commands: %#", (command, source, expected) => {
  const view = openEditor(source)
  command(view.state, view.dispatch)
  expect(view.type("x").save()).toBe(expected)
})

const alignments = ({ state }) => state.doc.child(0).children.map((row) => row.children.map(({ attrs }) => attrs.align))

test.each([[addRowAfter], [addRowBefore]])(
  "a row of prosemirror-tables' own is aligned as its columns: %#",
  (command) => {
    const view = openEditor(TABLE)
    command(view.state, view.dispatch)
    expect(alignments(view)).toEqual(Array(3).fill([null, "right"]))
  },
)

test("a new row is left alone where only the header is aligned", () => {
  const view = openEditor(TABLE)
  view.dispatch(view.state.tr.setNodeAttribute(2, "align", "center"))
  addRowAfter(view.state, view.dispatch)
  expect(alignments(view).at(-1)).toEqual([null, null])
})

test.each([
  ["| a‸b |\n| --- |", "|", "| a | b |\n| --- | --- |"],
  ["| a‸ |\n| --- |", " \\| `b|c`", "| a \\| `b\\|c` |\n| --- |"],
  ["- ‸a\n  - b\n- c", "{Backspace}x", "xa\n\n- b\n- c"],
  ["p‸\n\n- a\n  - b\n- c", "{Delete}x", "px\n\na\n\n- b\n- c"],
  ["- p\n  - ‸a\n    - b\n  - c", "{Backspace}{Backspace}", "- pa\n  - b\n  - c"],
  ["a [‸old‸](/m) b", "new name", "a [new name](/m) b"],
  ["a [mpa‸](/m)", "{Backspace}{Backspace}aps here", "a [maps](/m) here"],
  ["a [‸b‸](/m)", "{Backspace}c", "a c"],
  ["[‸a‸](/m)", "b{Right} c", "[b](/m) c"],
  ["```\na\n```\n\nb‸", "{Backspace}{Backspace}c", "```\nac\n```"],
  ["```\na‸\n```\n\n[b](/c)", "{Delete}d", "```\na\n```\n\nd[b](/c)"],
  ["- ```\n  a\n  ```\n\n‸[b](/c)", "{Backspace}d", "- ```\n  ad\n  ```\n\n[b](/c)"],
  ["```\n  a‸\n```", "{Enter}{Enter}b", "```\n  a\n\n  b\n```"],
  ["", "```py{Enter}  a{Enter}```{Enter}b", "```py\n  a\n```\n\nb"],
])("in %j, %j gives %j", (source, keys, expected) => {
  expect(openEditor(source).type(keys).save()).toBe(expected)
})

test.each([
  ["obsidian", "50%% is **a** b", "strong"],
  ["obsidian", "%%see **a** and [b](/c)%%", 'comment_inline("see **a** and [b](/c)")'],
  ["docusaurus", "a { b **c** d", "strong"],
  ["docusaurus", "{a*b*c}", 'mdx_inline("{a*b*c}")'],
  ["github", "[$5](/m) and **$5-$10**", 'link("$5"), " and ", strong("$5-$10")'],
])("under %s, %j gives %j", (preset, keys, expected) => {
  expect(String(openEditor("", { schema, ...PRESETS[preset] }).type(keys).state.doc)).toContain(expected)
})

test.each([
  ["• a\n◦ b\n• c", "- a\n  - b\n- c"],
  ["**a** b\nc d", "**a** b\\\nc d"],
  [`**a** ${"日本語".repeat(9)}\n次`, `**a** ${"日本語".repeat(9)} 次`],
])("pasting %j gives %j", (clipboard, expected) => {
  expect(openEditor("", { clipboard }).type("{Mod+V}").save()).toBe(expected)
})

test.each([
  ["changed", "[docu](/t) a", "[documents](/t) a"],
  ["removed", "docu a", "documents a"],
])("a link whose end is being corrected stays as another writer has %s it", (_name, theirs, expected) => {
  const view = openEditor("[docs‸](/b) a").type("{Backspace}u")
  view.dispatch(markdown.update(view.state.tr, theirs).setMeta("addToHistory", false))
  expect(view.type("ments").save()).toBe(expected)
})
