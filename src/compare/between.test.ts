import { expect, test } from "vitest"
import { markdown } from "../../test/documents.ts"
import { positionOf } from "../../test/edits.ts"
import { mapBetween, mapBetweenTexts } from "./between.ts"

test("positions after a join of an item with its first child keep their words", () => {
  const [old, next] = ["- a\n  - b\n  - c\n\nd", "- ab\n  - c\n\nd"].map((text) => markdown.parse(text))
  const map = mapBetween(old, next)
  for (const word of "abcd") expect(map.map(positionOf(old, word))).toBe(positionOf(next, word))
})

test.each([
  ["a word before one that starts alike", "ash", "a ash", [0, 0, 2]],
  ["letters inside a word", "an oak", "an oxak", [4, 0, 1]],
  ["two words", "a b c", "x b yy", [0, 1, 1, 4, 1, 2]],
  ["a flag", "🇩🇪", "🇩🇰", [0, 4, 4]],
])("a map between texts finds %s", (_name, old, next, ranges) => {
  expect(mapBetweenTexts(old, next).ranges).toEqual(ranges)
})
