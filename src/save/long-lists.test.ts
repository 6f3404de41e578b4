import fc from "fast-check"
import { expect, test } from "vitest"
import { markdown, meaning } from "../../test/documents.ts"
import { applyEdits, edits, replaceText } from "../../test/edits.ts"
import { runs } from "../../test/generators.ts"

const { parse, serialize } = markdown
const listOf = (marker, gap = "\n") =>
  Array.from({ length: 60 }, (_, index) => `${marker(index)} __item${index}x__ a`).join(gap)
const LISTS = [
  listOf(() => "*  "),
  listOf(() => "+ [X]", "\r\n\r\n"),
  listOf((index) => `${index + 7})`),
  listOf(() => "1."),
  listOf((index) => (index % 9 ? " -" : "\n -")),
]

test.each(LISTS)("edits in a long list and beside it change only their words %#", (list) => {
  const source = `Title\n=====\n${list}\n\n[a]: /b\n\nend\n`
  const words = ["Title", "item0x", "item30x", "item32x", "item59x", "end"]
  const doc = words.reduce((edited, word) => replaceText(edited, word, `${word}s`), parse(source))
  expect(serialize(doc, { source })).toBe(words.reduce((text, word) => text.replace(word, `${word}s`), source))
})

test("a save of a long list means the same as writing it afresh", () => {
  const around = fc.constantFrom("", "a *b\n\n", "* a\n\nb\n\n", "[^1]: n\n\n", `${LISTS[2]}\n\n`)
  const property = fc.property(around, fc.constantFrom(...LISTS), around, edits, (before, list, after, changes) => {
    const source = `${before}${list}\n\n${after}`
    const doc = applyEdits(parse(source), changes)
    expect(meaning(parse(serialize(doc, { source })))).toBe(meaning(parse(serialize(doc))))
  })
  fc.assert(property, runs(60))
})
