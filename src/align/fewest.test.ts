import { diffArrays } from "diff"
import fc from "fast-check"
import { expect, test } from "vitest"
import { runs } from "../../test/generators.ts"
import { fewestDifferences } from "./fewest.ts"

const lists = fc.array(fc.constantFrom(..."abc"), { maxLength: 12 })

test("the differences turn one list into the other, with as few edits as the diff package finds", () => {
  const property = fc.property(lists, lists, (olds, news) => {
    const edits = diffArrays(olds, news).reduce(
      (sum, { added, removed, count }) => sum + (added || removed ? count : 0),
      0,
    )
    const found = fewestDifferences(olds, news, edits)
    const patched = [...olds]
    for (const { from, to, start, end } of [...found].reverse())
      patched.splice(from, to - from, ...news.slice(start, end))
    expect(patched).toEqual(news)
    expect(found.reduce((sum, { from, to, start, end }) => sum + to - from + end - start, 0)).toBe(edits)
    expect(fewestDifferences(olds, news, edits - 1)).toBeNull()
  })
  fc.assert(property, runs(2000))
})
