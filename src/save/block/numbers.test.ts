import { Transform } from "prosemirror-transform"
import { describe, expect, test } from "vitest"
import { markdown } from "../../../test/documents.ts"
import { positionOf, replaceText } from "../../../test/edits.ts"
import { restructure } from "../../../test/restructure.ts"
import { adding, moving, removing, withChildren } from "../../../test/structure.ts"
import { createMarkdown } from "../../index.ts"
import { merge } from "../../parts.ts"

const renumber = true
const withItems = (doc, change) => withChildren(doc, "ordered_list", change)
const saved = (source, edit) => markdown.serialize(edit(markdown.parse(source)), { source, renumber })
const counted = (texts) => texts.map((text, index) => `${index + 1}. ${text}\n`).join("")

describe("with renumber", () => {
  test.each([
    ["a new item moves the numbers below it", "1. a\n2. b\n", adding(1, "n"), "1. a\n2. n\n3. b\n"],
    ["a removed item leaves no gap", "4) a\n5) b\n6) c\n", removing(0), "4) b\n5) c\n"],
    ["a moved item gets the number of its place", "0. a\n1. b\n2. c\n", moving(2, 0), "0. c\n1. a\n2. b\n"],
    ["ones stay ones", "1. a\n1. b\n", adding(1, "n"), "1. a\n1. n\n1. b\n"],
    ["other numbers stay", "1. a\n2. b\n7. c\n", adding(1, "n"), "1. a\n2. n\n2. b\n7. c\n"],
    ["leading zeros stay", "08. a\n09. b\n", adding(0, "n"), "08. n\n09. a\n10. b\n"],
    ["a wider number indents its children", "9. a\n   b\n   * c\n", adding(0, "n"), "9. n\n10. a\n    b\n    * c\n"],
    ["a narrower number outdents them", "9. a\n10. b\n\n    c\n", removing(0), "9. b\n\n   c\n"],
    ["text stays in line under a wider number", "9.  a\n    b\n", adding(0, "n"), "9.  n\n10. a\n    b\n"],
    ["text stays in line under a narrower number", "9.  a\n10. b\n", removing(0), "9.  b\n"],
    ["a nested list keeps its numbers", "1. a\n   1. b\n   5. c\n", adding(0, "n"), "1. n\n2. a\n   1. b\n   5. c\n"],
  ])("%s", (_name, source, change, expected) => {
    expect(saved(source, (doc) => withItems(doc, change))).toBe(expected)
  })

  test.each([
    ["an indent", "indent", "1. a\n   1. b\n2. X\n3. c\n", "1. a\n   1. b\n   2. X\n2. c\n"],
    ["an outdent", "outdent", "1. a\n   1. X\n   2. b\n2. c\n", "1. a\n2. X\n   1. b\n3. c\n"],
    ["a split", "lift", "1. a\n2. X\n3. b\n4. c\n", "1. a\n\nX\n\n1. b\n2. c\n"],
  ])("both lists count after %s", (_name, edit, source, expected) => {
    expect(saved(source, (doc) => restructure(doc, edit, positionOf(doc, "X")))).toBe(expected)
  })

  test("joined lists count as one", () => {
    const join = (doc) => new Transform(doc).join(doc.child(0).nodeSize).doc
    expect(saved("1. a\n2. b\n1) c\n2) d\n3) e\n", join)).toMatch(/^1. a\n2. b\n3. c\n4. d\n5. e\n$/)
  })

  const words = Array.from({ length: 120 }, (_, index) => `w${index}`)
  test.each([
    ["an item is added", adding(100, "n"), words.toSpliced(100, 0, "n")],
    ["the first item is removed", removing(0), words.slice(1)],
    ["an item moves far", moving(90, 110), moving(90, 110)(words)],
    ["two far items are removed", (items) => removing(90)(removing(110)(items)), removing(90)(removing(110)(words))],
  ])("a long list counts after %s", (_name, change, expected) => {
    expect(saved(counted(words), (doc) => withItems(doc, change))).toBe(counted(expected))
  })

  test("a long item gets its new number", () => {
    const long = `b\n${words.map((word) => `   - ${word}`).join("\n")}`
    const edit = (doc) => withItems(replaceText(doc, "w50", "x"), adding(1, "n"))
    expect(saved(counted(["a", long]), edit)).toBe(counted(["a", "n", long.replace("w50", "x")]))
  })
})

test("a save does not reuse one that had another renumber", () => {
  const file = markdown.open("1. a\n2. b\n")
  const doc = withItems(file.doc, adding(1, "n"))
  expect(file.save(doc)).toBe("1. a\n2. n\n2. b\n")
  expect(file.save(doc, { renumber })).toBe("1. a\n2. n\n3. b\n")
})

test("renumber can be a default", () => {
  const { parse, serialize } = createMarkdown(markdown.parse("").type.schema, { renumber })
  const source = "1. a\n2. b\n3. c\n"
  expect(serialize(withItems(parse(source), removing(1)), { source })).toBe("1. a\n2. c\n")
})

describe("a merge with renumber", () => {
  test.each([
    [
      "counts when both add a last item",
      "1. a\n2. b\n",
      "1. a\n2. b\n3. m\n",
      "1. a\n2. b\n3. t\n",
      /^1. a\n2. b\n3. .\n4. .\n$/,
    ],
    [
      "indents under a number that it widens",
      "8. a\n",
      "8. a\n9. m\n   m\n",
      "8. a\n9. t\n   t\n",
      /\n10. .\n {4}\w\n$/,
    ],
    ["keeps ones", "1. a\n1. b\n", "1. m\n1. a\n1. b\n", "1. a\n1. b\n1. t\n", /^1. m\n1. a\n1. b\n1. t\n$/],
    ["keeps other numbers", "1. a\n5. b\n", "1. m\n5. b\n", "1. a\n5. b\n9. t\n", /^1. m\n5. b\n9. t\n$/],
  ])("%s", (_name, base, mine, theirs, expected) => {
    expect(merge(markdown, { base, mine, theirs }, { renumber })).toMatch(expected)
  })

  test("leaves a file's list counting, through later edits too", () => {
    const file = markdown.open(counted(["a", "b"]), { renumber })
    const mine = withItems(file.doc, adding(2, "mine"))
    const { doc } = file.receive(new Transform(mine), counted(["a", "b", "theirs"]))
    const texts = doc.child(0).children.map(({ textContent }) => textContent)
    expect(texts).toHaveLength(4)
    expect(file.save(doc)).toBe(counted(texts))
    expect(file.save(withItems(doc, removing(1)))).toBe(counted(removing(1)(texts)))
  })
})
