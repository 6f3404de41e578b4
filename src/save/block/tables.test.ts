import { Fragment } from "prosemirror-model"
import { describe, expect, test } from "vitest"
import { markdown } from "../../../test/documents.ts"
import { replaceText } from "../../../test/edits.ts"
import { adding, inEachRow, like, moving, removing, withChildren } from "../../../test/structure.ts"

const lines = (...all) => `${all.join("\n")}\n`
const TREES = lines("| Name   | Size |", "| ------ | ---: |", "| oak    |   12 |", "| willow |    7 |")
const OPEN = lines("Name   | Size | Note", "-------|------|-----", "oak    | 12   | old", "willow | 7    | wet")

const edited = (source, old, text) => markdown.serialize(replaceText(markdown.parse(source), old, text), { source })
const changed = (source, change) =>
  markdown.serialize(withChildren(markdown.parse(source), "table", change), { source })

const addingRow =
  (...texts) =>
  (rows) => {
    const last = rows.at(-1)
    return [...rows, last.copy(Fragment.from(last.children.map((cell, index) => like(cell, texts[index]))))]
  }
const aligning = (index, align) =>
  inEachRow((cells) =>
    cells.with(index, cells[index].type.create({ ...cells[index].attrs, align }, cells[index].content)),
  )

describe("an edited cell", () => {
  const column = (...cells) => lines(...cells.map((cell) => `|${cell}| z |`)).replace(/(-:? ?\|) z/, "$1 -")

  test.each([
    ["is padded when it shrinks", TREES, "willow", "fir", "| fir    |    7 |"],
    ["gives up padding when it grows", TREES, "oak", "birch", "| birch  |   12 |"],
    ["pushes its pipe when it does not fit", TREES, "oak", "sycamore", "| sycamore |   12 |"],
    ["stays at the right of its column", TREES, "12", "345", "| oak    |  345 |"],
    ["is padded in the header", TREES, "Name", "N", "| N      | Size |"],
    ["counts the backslash of a pipe", TREES, "oak", "a|b", "| a\\|b   |   12 |"],
    ["counts a wide character twice", TREES, "oak", "松", "| 松     |   12 |"],
    ["counts a joined emoji as one wide character", TREES, "oak", "👩‍🌾", "| 👩‍🌾     |   12 |"],
    ["counts an accent as nothing", TREES, "oak", "e\u0301", "| e\u0301      |   12 |"],
    [
      "counts characters where the source does",
      column(" 名前    ", " ----- ", " 松     "),
      "松",
      "白樺",
      "| 白樺    | z |",
    ],
    ["is centred where the source centres", column("  Name  ", " :----: ", "  oak   "), "oak", "ab", "|   ab   | z |"],
    [
      "stays left where the source ignores alignment",
      column(" Name   ", " -----: ", " oak    "),
      "oak",
      "a",
      "| a      | z |",
    ],
    [
      "touches its pipe where the source's do",
      lines("|Name  |b|", "|------|-|", "|oak   |c|"),
      "oak",
      "a",
      "|a     |c|",
    ],
    ["is padded under a short delimiter", column(" Species ", " --- ", " oak     "), "oak", "a", "| a       | z |"],
    ["is padded beside an overlong row", `${TREES}| sycamore | 1 |\n`, "oak", "a", "| a      |   12 |"],
    ["is padded again once it fits", `${TREES}| sycamore |    1 |\n`, "sycamore", "a", "| a      |    1 |"],
    ["takes the rest of its row into line", `${TREES}| elm |    1 |\n`, "elm", "a", "| a      |    1 |"],
    ["leaves the rest of an overlong row", `${TREES}| sycamore | 1 |\n`, "sycamore", "hornbeam", "| hornbeam | 1 |"],
    ["is padded without outer pipes", OPEN, "oak", "a", "a      | 12   | old"],
    ["leaves no spaces at the end of a line", OPEN, "old", "a", "oak    | 12   | a"],
    ["is padded in a quote", TREES.replace(/^\|/gm, "> |"), "oak", "a", "> | a      |   12 |"],
    ["is padded in an item", `- b\n\n${TREES.replace(/^\|/gm, "  |")}`, "oak", "a", "  | a      |   12 |"],
    ["is padded between CRLFs", TREES.replaceAll("\n", "\r\n"), "oak", "a", "| a      |   12 |"],
    ["is padded in a long table", TREES + "| elm    |    1 |\n".repeat(200), "oak", "a", "| a      |   12 |"],
    ["is not padded if the pipes do not line up", column(" Name ", " --- ", " oak "), "oak", "a", "| a | z |"],
    ["is not padded if they line up by chance", column(" elm ", " --- ", " oak "), "oak", "a", "| a | z |"],
    ["is not padded if only the header lines up", column(" Species ", " ------- ", " oak "), "oak", "a", "| a | z |"],
  ])("%s", (_name, source, old, text, line) => {
    expect(edited(source, old, text)).toBe(source.replace(new RegExp(`.*${old}.*`), line))
  })

  test("is padded after each key, also once it has been too long", () => {
    const file = markdown.open(TREES)
    for (const length of [1, 2, 5, 6, 7, 8, 7, 6, 5, 1]) {
      const text = "sycamore".slice(0, length)
      expect(file.save(replaceText(file.doc, "oak", text))).toBe(TREES.replace("oak   ", text.padEnd(6)))
    }
  })
})

describe("in a padded table", () => {
  test.each([
    ["a new row is padded", TREES, addingRow("elm", "3"), `${TREES}| elm    |    3 |\n`],
    ["an empty row is padded", TREES, addingRow(), `${TREES}|        |      |\n`],
    [
      "a new row has no outer pipes if the header has none",
      OPEN,
      addingRow("a", "b", "c"),
      `${OPEN}a      | b    | c\n`,
    ],
    ["a moved row is copied", TREES, moving(1, 2), TREES.replace(/(.*oak.*\n)(.*\n)/, "$2$1")],
    ["a new alignment keeps the width", TREES, aligning(0, "center"), TREES.replace("------", ":----:")],
    ["a removed alignment keeps the width", TREES, aligning(1, null), TREES.replace("---:", "----")],
    ["an alignment keeps the width without outer pipes", OPEN, aligning(0, "right"), OPEN.replace("-|", ":|")],
    ["a removed column leaves the others", TREES, inEachRow(removing(0)), TREES.replace(/^.{9}/gm, "")],
    [
      "a moved column takes its width along",
      TREES,
      inEachRow(moving(0, 1)),
      lines("| Size | Name   |", "| ---: | ------ |", "|   12 | oak    |", "|    7 | willow |"),
    ],
    [
      "a column that leaves the edge gets a space at its new pipe",
      OPEN,
      inEachRow(moving(0, 1)),
      lines("Size | Name   | Note", "-----|--------|-----", "12   | oak    | old", "7    | willow | wet"),
    ],
    [
      "a new column is as wide as its longest text",
      TREES,
      inEachRow((cells, row) => adding(1, ["Use", "barrels", ""][row])(cells)),
      lines(
        "| Name   | Use     | Size |",
        "| ------ | ------- | ---: |",
        "| oak    | barrels |   12 |",
        "| willow |         |    7 |",
      ),
    ],
  ])("%s", (_name, source, change, expected) => {
    expect(changed(source, change)).toBe(expected)
  })

  test.each([2, 200])("a moved column takes its width along in %i rows whose cells are alike", (count) => {
    const source = lines("| Linux | OS |", "| ----- | -- |") + "| x     | x  |\n".repeat(count)
    expect(changed(source, inEachRow(moving(0, 1)))).toBe(source.replace(/^(.{8})(.{5})/gm, "$2$1"))
  })
})
