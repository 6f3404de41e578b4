import fc from "fast-check"
import { expect, test } from "vitest"
import { markdown } from "../../test/documents.ts"
import { positionOf } from "../../test/edits.ts"
import { runs } from "../../test/generators.ts"
import { outlines, reshaped, reshapings } from "../../test/reshapings.ts"
import { createBudget } from "./budget.ts"
import { compare } from "./compare.ts"
import { tokenDifferences } from "./diff.ts"
import { EXACT } from "./equivalence.ts"
import { follow } from "./mapping.ts"
import { sharedEnds, tokensOf } from "./tokens.ts"

const compared = (old, next) => compare(EXACT, markdown.parse(old), markdown.parse(next))
const blocksIn = ({ children }) => children.flatMap((block) => [block, ...blocksIn(block)])

/** What has happened to the old blocks, and the new ones that have no partner. An edited container is left out. */
function fatesOf({ old, next, fateOf, matchOf }) {
  return [...blocksIn(old), ...blocksIn(next).filter((block) => !matchOf(block))].flatMap((block) => {
    const { node } = block
    const fate = fateOf(block) + (matchOf(block)?.isMoved ? " and moved" : "")
    if (fate === "kept" || (!node.isTextblock && matchOf(block))) return []
    return `${node.isTextblock ? node.textContent : node.type.name}: ${fate}`
  })
}

test.each([
  ["an edit in a nested item", "- a\n  - b c\n- d", "- a\n  - b x\n- d", ["b c: edited"]],
  ["a move", "a\n\nb\n\nc", "b\n\nc\n\na", ["a: kept and moved"]],
  [
    "an edited item in another list",
    "- a\n- b c d\n\ne\n\n- f",
    "- a\n\ne\n\n- f\n- b c x",
    ["b c d: edited and moved"],
  ],
  ["a split", "a b c d", "a b\n\nc d", ["a b c d: split"]],
  ["a split with an edit", "a b c d e f", "a b x\n\nd e f", ["a b c d e f: split"]],
  ["a split item", "- a b c d", "- a b\n- c d", ["a b c d: split", "list_item: wrapped"]],
  ["a join", "a b\n\nc d", "a b c d", ["a b: joined", "c d: joined"]],
  ["a wrap", "a\n\nb", "> a\n>\n> b", ["blockquote: wrapped"]],
  ["an unwrapped list", "- a", "a", ["bullet_list: unwrapped", "list_item: unwrapped"]],
  ["a removal and an addition", "a\n\nb\n\nc", "b\n\nc\n\nd", ["a: removed", "d: added"]],
  ["an edited cell", "|a|b|\n|-|-|\n|c|d e|", "|a|b|\n|-|-|\n|c|d x|", ["d e: edited"]],
])("%s is found", (_name, old, next, fates) => {
  expect(fatesOf(compared(old, next))).toEqual(fates)
})

test("each of many edited blocks is found, also past some new ones", () => {
  const lines = (end) => Array.from({ length: 1000 }, (_, index) => `Tree ${index} of row${index} is ${end}`)
  const added = Array.from({ length: 100 }, (_, index) => `new${index}`)
  const { old, matchOf } = compared(
    lines("old").join("\n\n"),
    lines("tall")
      .toSpliced(300, 0, ...added)
      .join("\n\n"),
  )
  expect(old.children.map((block) => matchOf(block)?.news[0].node.textContent)).toEqual(lines("tall"))
})

test("a position stays with its word through a move, a wrap and a split", () => {
  const comparison = compared("oak elm ash fir\n\na\n\nb", "a\n\nb\n\n> old oak elm\n>\n> ash fir")
  const [old, next] = [comparison.old.node, comparison.next.node]
  for (const word of ["oak", "elm", "ash", "fir"])
    expect(follow(comparison, positionOf(old, word) + 1)).toBe(positionOf(next, word) + 1)
})

test("a position in a block that has gone has no place", () => {
  expect(follow(compared("oak\n\nelm", "elm"), 2)).toBeUndefined()
})

test("after any reshaping, a block has at most one match, which names it", () => {
  const property = fc.property(outlines, reshapings, (text, edits) => {
    const doc = markdown.parse(text)
    const { old, next, matchOf } = compare(EXACT, doc, reshaped(doc, edits, "m"))
    for (const block of [...blocksIn(old), ...blocksIn(next)]) {
      const { olds = [block], news = [] } = matchOf(block) ?? {}
      expect([...olds, ...news].filter((other) => other === block)).toHaveLength(1)
      for (const other of [...olds, ...news]) expect(matchOf(other)).toBe(matchOf(block))
    }
  })
  fc.assert(property, runs(200))
})

const PIECES = [
  "a",
  "1",
  " ",
  ".",
  "*",
  "\r\n",
  "🇩",
  "🇪",
  "👩",
  "\u200d",
  "🏽",
  "\ufe0f",
  "\u20e3",
  "\u0301",
  "ก",
  "ิ",
  "ำ",
  "木",
  "ᄒ",
  "ᅡ",
  "क",
  "्",
]
const texts = fc.array(fc.constantFrom(...PIECES), { maxLength: 12 }).map((pieces) => pieces.join(""))
const edgesOf = (text) => [...new Intl.Segmenter().segment(text)].map(({ index }) => index).concat(text.length)

test("tokens are the whole text, and end only where graphemes do", () => {
  const property = fc.property(texts, (text) => {
    const tokens = tokensOf(text)
    expect(tokens.join("")).toBe(text)
    expect(edgesOf(text)).toEqual(
      expect.arrayContaining(tokens.map((_, index) => tokens.slice(0, index).join("").length)),
    )
  })
  fc.assert(property, runs(1000))
})

test("the ends that two texts share are whole graphemes", () => {
  const property = fc.property(texts, texts, texts, (before, added, after) => {
    const [old, next] = [before + after, before + added + after]
    const [head, tail] = sharedEnds(old, next)
    for (const text of [old, next]) expect(edgesOf(text)).toEqual(expect.arrayContaining([head, text.length - tail]))
  })
  fc.assert(property, runs(1000))
})

test("what the budget cannot afford is one difference, and a small edit is still found after it", () => {
  const budget = createBudget(0)
  const words = (name) => Array.from({ length: 3000 }, (_, index) => (index % 2 ? "and" : name + index))
  expect(tokenDifferences(budget, words("a"), words("b"))).toEqual([{ from: 0, to: 2999, start: 0, end: 2999 }])
  expect(tokenDifferences(budget, ["a", "b", "c"], ["x", "b", "y"])).toHaveLength(2)
})
