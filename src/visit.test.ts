import { expect, test } from "vitest"
import { markdown } from "../test/documents.ts"
import { visit } from "./index.ts"

function trace(text, skipped) {
  let result = ""
  visit(markdown.parse(text), {
    enter({ type }) {
      result += `<${type}>`
      return type !== skipped
    },
    text: (chars) => (result += chars),
    leave: () => (result += "</>"),
  })
  return result
}

test("a link around plain and bold text is entered once", () => {
  expect(trace("[a **b**](/u)")).toBe("<doc><paragraph><link>a <strong>b</></></></>")
})

test("a span that overlaps a link is the one that is cut", () => {
  expect(trace("**a**[**b**c](/u)")).toBe("<doc><paragraph><strong>a</><link><strong>b</>c</></></>")
})

test("false skips an element's children and its leave", () => {
  expect(trace("*a **b***c", "em")).toBe("<doc><paragraph><em>c</></>")
  expect(trace("> a\n\nb", "blockquote")).toBe("<doc><blockquote><paragraph>b</></>")
})

test("elements have their attributes and positions", () => {
  const elements = []
  visit(markdown.parse("## a *b*"), { enter: (element) => elements.push(element) })
  expect(elements.slice(1)).toEqual([
    { type: "heading", attrs: { level: 2 }, from: 0, to: 5 },
    { type: "em", attrs: {}, from: 3, to: 4 },
  ])
})
