import { EditorState } from "prosemirror-state"
import { expect, test } from "vitest"
import { markdown } from "../../test/documents.ts"
import { createEditor } from "../../test/editor.ts"
import { positionOf, replaceText } from "../../test/edits.ts"
import { restructure } from "../../test/restructure.ts"
import { schema } from "../schema/index.ts"

/** Saves after an edit, which gets a transaction and the resolved position of the text `X`. */
function saved(source, edit) {
  const { tr } = EditorState.create({ doc: markdown.parse(source) })
  edit(tr, tr.doc.resolve(positionOf(tr.doc, "X")))
  return markdown.serialize(tr.doc, { source })
}

const typeAfter = (keys) => (tr, $x) =>
  tr.replaceWith(
    0,
    tr.doc.content.size,
    createEditor({ doc: tr.doc })
      .select($x.pos + 1)
      .type(keys).state.doc.content,
  )
const remove = (depth) => (tr, $x) => tr.delete($x.before(depth), $x.after(depth))
const tick = (tr, $x) => tr.setNodeAttribute($x.before(-1), "checked", !$x.node(-1).attrs.checked)
const bold = (tr, $x) => tr.addMark($x.pos, $x.pos + 1, schema.mark("strong"))
const lengthen = (tr, $x) => tr.addMark($x.pos - 1, $x.pos + 1, tr.doc.nodeAt($x.pos - 2).marks[0])
const moveToTop = (depth) => (tr, $x) => remove(depth)(tr, $x).insert($x.start(depth - 1), $x.node(depth))

test.each([
  ["a new line in an item", "- X\n- b", typeAfter("{Shift+Enter}c"), "- X\\\n  c\n- b"],
  ["ticking a task", "*   [ ]  X\n*   [X] b", tick, "*   [x]  X\n*   [X] b"],
  ["a new item", "*   X\n*   b\n", typeAfter("{Enter}c"), "*   X\n*   c\n*   b\n"],
  ["a new nested item in a quote", "> + a\n>     + X\n", typeAfter("{Enter}c"), "> + a\n>     + X\n>     + c\n"],
  ["a new item among mixed line ends", "a\r\n\r\n- X\n", typeAfter("{Enter}c"), "a\r\n\r\n- X\n- c\n"],
  ["a new item in a loose list", "- X\n\n- b\n", typeAfter("{Enter}c"), "- X\n\n- c\n\n- b\n"],
  ["a new numbered item", "1) X\n2) b\n", typeAfter("{Enter}c"), "1) X\n2) c\n2) b\n"],
  ["a new item among padded numbers", "001. a\n002. X\n", typeAfter("{Enter}c"), "001. a\n002. X\n003. c\n"],
  ["a new item where all are 1", "1. a\n1. X\n", typeAfter("{Enter}c"), "1. a\n1. X\n1. c\n"],
  ["removing the first number", "1. X\n2. _b_\n", remove(2), "1. _b_\n"],
  ["a new table row", "a | b\n--|--\nX | d\n", typeAfter("{Enter}e"), "a | b\n--|--\nX | d\n| e |  |\n"],
  ["removing a table row", "a|b\n-|-\nX|d\ne|f\n", remove(2), "a|b\n-|-\ne|f\n"],
  ["a mark in a wrapped line", "__a__ b\nX c\n", bold, "__a__ b\n__X__ c\n"],
  [
    "new content in the source's habits",
    "* _a_\r\n\r\n~~~\r\n~~~\r\n\r\nX",
    typeAfter("{Enter}- *b*{Enter}{Enter}```{Enter}c"),
    "* _a_\r\n\r\n~~~\r\n~~~\r\n\r\nX\r\n\r\n* _b_\r\n\r\n~~~\r\nc\r\n~~~",
  ],
  ["a new line of code in a list", "- ```\n  X\n  ```\n", typeAfter("{Enter}b"), "- ```\n  X\n  b\n  ```\n"],
  ["a new line of code with tabs", "\tX\n\tb\n", typeAfter("{Enter}c"), "\tX\n\tc\n\tb\n"],
  ["a mark on a shortcut link", "a [X]\n\n[x]: /u\n", bold, "a **[X]**\n\n[x]: /u\n"],
  [
    "brackets before a link whose text is a label",
    "X[r](/v)\n\n[r]: /u\n",
    (tr, $x) => tr.insertText("[a]", $x.pos + 1),
    "X\\[a][r](/v)\n\n[r]: /u\n",
  ],
  [
    "a short block that is edited and moved",
    "a\n\nQ&amp;A X time\n===\n",
    (tr, $x) => moveToTop(1)(tr.insertText("new ", $x.pos), tr.doc.resolve($x.pos)),
    "Q&amp;A new X time\n===\n\na\n",
  ],
  [
    "a moved column",
    "| X  | b |\n|:---|--:|\n",
    (tr, $x) => tr.insert($x.end(-2), $x.node(-1)).delete($x.before(-1), $x.after(-1)),
    "| b | X  |\n|--:|:---|\n",
  ],
  ["a definition on two lines", "> [r]:\n--\n>\n> X\n\n[r]\n", remove(1), "[r]:\n    --\n\n[r]\n"],
  ["a moved block", "a\n\nX\n===\n", moveToTop(1), "X\n===\n\na\n"],
  ["a moved item", "+ a\n+ _X_\n  b\n", moveToTop(2), "+ _X_\n  b\n+ a\n"],
  ["an empty paragraph", "_X_\n\n\nb", typeAfter("{Enter}"), "_X_\n\n\nb"],
  [
    "the text of a shortcut link",
    "a\n[X] _b_\n\n[x]: /u\n",
    (tr, $x) => tr.insertText("Y", $x.pos, $x.pos + 1).addMark($x.pos, $x.pos + 1, $x.nodeAfter.marks[0]),
    "a\n[Y][X] _b_\n\n[x]: /u\n",
  ],
  ["a shortcut link that is lengthened", "_a_\n[b] X\n\n[b]: /u\n", lengthen, "_a_\n[b X][b]\n\n[b]: /u\n"],
  ["a code span that is lengthened", "_a_\n`b` X\n", lengthen, "_a_\n`b X`\n"],
  ["a definition outlives its block", "> [r]: /u\n> X\n\n[a][r]\n", remove(1), "[r]: /u\n\n[a][r]\n"],
  ["lists that would merge", "+ _a_\n\nX\n\n+ b\n", remove(1), "+ _a_\n\n- b\n"],
  ["the end of a crossing span", "__a\n\nb\n\nX__ c\n", typeAfter("d"), "__a\n\nb\n\nXd__ c\n"],
  ["the middle of a crossing span", "__a\n\nX\n\nb__\n", remove(1), "__a\n\nb__\n"],
  [
    "a marker that would close a far one",
    `*a\n\n${"b\n\n".repeat(9)}X\n`,
    (tr, $x) => tr.insertText("*", $x.pos + 1),
    `*a\n\n${"b\n\n".repeat(9)}X\\*\n`,
  ],
])("%s", (_name, source, edit, expected) => {
  expect(saved(source, edit)).toBe(expected)
})

test("far edits in one paragraph leave the lines between them", () => {
  const source = "one a\n_b_ &amp;\nc two\n"
  const doc = replaceText(replaceText(markdown.parse(source), "one", "1"), "two", "2")
  expect(markdown.serialize(doc, { source })).toBe("1 a\n_b_ &amp;\nc 2\n")
})

test("the first of two definitions of a label keeps winning", () => {
  const source = "> [r]: /first\n> a\n\n> [r]: /second\n> X\n\n[r]\n"
  expect(markdown.parse(saved(source, moveToTop(1))).lastChild.firstChild.marks[0].attrs.href).toBe("/first")
})

test("a rule far below does not turn the top into front matter", () => {
  const source = `---\na\n\n${"b\n\n".repeat(9)}X\n`
  expect(markdown.parse(saved(source, typeAfter("{Enter}---"))).firstChild.type.name).toBe("horizontal_rule")
})

test("an empty source takes new content", () => {
  expect(markdown.serialize(markdown.parse("a"), { source: "" })).toBe("a\n")
})

test("a loss is reported on every save", () => {
  const { doc } = EditorState.create({ doc: markdown.parse("a") }).tr.addMark(
    1,
    2,
    schema.mark("link", { href: "javascript:x" }),
  )
  for (const _ of [1, 2]) expect(() => markdown.serialize(doc, { source: "a", strict: true })).toThrow(/unsafe/)
})

const restructured = (source, edit, options) => {
  const doc = markdown.parse(source)
  return markdown.serialize(restructure(doc, edit, positionOf(doc, "X") + 1), { source, ...options })
}

test.each([
  ["enter", "> _aX b_\r\nc\r\n", "> _aX_\r\n>\r\n> _b_\r\nc\r\n"],
  ["enter", "aX\n_b_\n", "aX\n\n_b_\n"],
  ["enter", "aX - _b_\n", "aX\n\n\\- _b_\n"],
  ["enter", "[aX b][r]\n\n[r]: /u\n", "[aX][r]\n\n[ b][r]\n\n[r]: /u\n"],
  ["join", "# X\n\n_a_ b\nc\n", "X*a* b\nc\n===\n"],
  ["indent", "1. a\n2. X\n   _b_\n", "1. a\n   1. X\n      _b_\n"],
  ["indent", "> * a\n> * X\n>   _b_\n", "> * a\n>   * X\n>     _b_\n"],
  ["indent", "-\ta\n-\tX\n", "-\ta\n\t-\tX\n"],
  ["listType", "- X\n\t- b\n", "1. X\n\t- b\n"],
  ["enter", "[a Xb][r]\n\n[r]: /u\n", "[a X][r]\n\n[b][r]\n\n[r]: /u\n"],
  ["indent", "- a\n\n- X &copy;\n\n  ---\n", "- a\n\n  - X &copy;\n    ___\n"],
  ["outdent", "* a\n* X\n  _b_\n* c\n", "* a\n\nX\n_b_\n\n* c\n"],
  ["lift", "> X\n> _b_\n>\n> c\n", "X\n_b_\n\n> c\n"],
  ["list", "a\n\n\nX\n_b_\n\n\n+ c\n", "a\n\n\n- X\n  _b_\n\n\n+ c\n"],
  ["listType", "+ X\n  _b_\n  + c\n", "1. X\n   _b_\n   + c\n"],
  ["paragraph", "_X_ &amp;\n---\nb\n", "_X_ &amp;\n\nb\n"],
  ["heading", "#   _X_ #\n", "##   _X_ ##\n"],
  ["moveItem", "1. X\n   _a_\n2. b\n", "1. b\n2. X\n   _a_\n"],
  ["addColumn", "| X  | b |\n|:---|---|\n| _c_|   |\n", "| X  |     | b |\n|:---|-----|---|\n| _c_|     |   |\n"],
])("%s in %j", (edit, source, expected) => {
  expect(restructured(source, edit)).toBe(expected)
})

test("a sentence that is cut and pasted far away keeps its spelling", () => {
  const source = "Cut __this__ \\(long\\) sentence\nout. Stay.\n\na\n\nb\n\nHere: X\n"
  const cut = (tr, $x) => {
    const end = positionOf(tr.doc, " Stay")
    tr.replace($x.pos, $x.pos + 1, tr.doc.slice(1, end)).delete(1, end + 1)
  }
  expect(saved(source, cut)).toBe("Stay.\n\na\n\nb\n\nHere: Cut __this__ \\(long\\) sentence\nout.\n")
})

test.each([
  ["https://a.org X\n", "https://a.org X https://b.org\n"],
  ["<https://a.org> X\n", "<https://a.org> X <https://b.org>\n"],
  ["https://a.org www.a.org <https://c.org> X\n", "https://a.org www.a.org <https://c.org> X https://b.org\n"],
])("a new URL follows the habit of %j", (source, expected) => {
  expect(saved(source, typeAfter(" https://b.org "))).toBe(expected)
})

test("an indented definition survives the paragraph above it", () => {
  const source = "_far_\n\n- a\n- b\n\nX\n\n  [m]: /m\n\n[c][m]\n"
  expect(saved(source, remove(1))).toBe("_far_\n\n- a\n- b\n\n[m]: /m\n\n[c][m]\n")
})

test("a new footnote makes no reference of text far away", () => {
  const define = (tr) => tr.insert(tr.doc.content.size, schema.node("footnote_definition", null, tr.doc.lastChild))
  expect(saved("_a_[^1]\n\nb\n\nX\n", define)).toBe("_a_\\[^1]\n\nb\n\nX\n\n[^1]: X\n")
})

test("writing the whole document afresh is reported, and strict does not throw for it", () => {
  // With so low a limit no attempt can be read back.
  const losses = []
  const options = {
    source: "[r]: /u\n\n_a_\n",
    limits: { size: 14 },
    strict: true,
    onLoss: ({ kind }) => losses.push(kind),
  }
  expect(markdown.serialize(markdown.parse("_a long way_ more"), options)).toBe("[r]: /u\n\n_a long way_ more\n")
  expect(losses).toEqual(["rewritten"])
})

test("a row with no first pipe gets one if its new text would start a block", () => {
  const source = "A|B\n-|-\noak | b\nc | d\n"
  const doc = replaceText(markdown.parse(source), "oak", "- oak")
  expect(markdown.serialize(doc, { source })).toBe("A|B\n-|-\n|- oak | b\nc | d\n")
})
