import fc from "fast-check"
import { describe, expect, test } from "vitest"
import { less } from "../../src/align/counts.ts"
import { applyEdits, edits } from "../edits.ts"
import { spelledSource } from "../generators.ts"
import { SPELLING } from "../meaning.ts"
import { RESTRUCTURINGS, restructure, rewrittenWords } from "../restructure.ts"
import { SUBJECTS } from "./subjects.ts"

function nodesIn(doc) {
  const nodes = []
  doc.descendants((node) => void nodes.push(node))
  return nodes
}

// In these three cases a save is right to differ from a plain serialize, since law 3 or 6 has it keep the source's text.

/** Raw HTML is read again, so a plain serialize may pair a raw `<details>` with a closer, or make a component of a tag. */
const hasLiveHtml = (doc, parse) =>
  nodesIn(doc).some(
    ({ type, textContent }) =>
      type.name === "html_block" && (/^<\/?details/.test(textContent) || parse(textContent).firstChild.type !== type),
  )

/** A plain serialize cannot escape a bare URL, so it spells out one with a character that the site reserves. */
const hasReservedBareUrl = (doc) =>
  nodesIn(doc).some(({ marks }) => marks.some(({ attrs }) => attrs.bare && /\{[{%]|[|`"']/.test(attrs.href)))

/** A save keeps all link definitions of the source, so raw text may refer to more of them, though to no fewer. */
const definitionsIn = (doc) => nodesIn(doc).flatMap(({ attrs }) => JSON.parse(attrs.definitions ?? "[]"))

describe.each(SUBJECTS)("$name", (subject) => {
  const { holds, meaning, sources, target, parse, serialize } = subject

  test("law 3: an unedited document comes back byte for byte", () => {
    holds(500, sources, (text) => {
      const doc = target.nodeFromJSON(parse(text).toJSON())
      parse(text)
      expect(serialize(doc, { source: text })).toBe(text)
    })
  })

  test("law 4: saving against the source means the same as writing afresh", () => {
    holds(600, sources, edits, (text, list) => {
      const doc = applyEdits(parse(text), list)
      const saved = serialize(doc, { source: text })
      const [actual, plain] = [parse(saved), parse(serialize(doc))]
      const ignored = [...SPELLING, "definitions", ...(hasReservedBareUrl(doc) ? ["bare"] : [])]
      const expected = hasLiveHtml(doc, parse) && meaning(actual) === meaning(doc) ? doc : plain
      expect(meaning(actual, ignored), JSON.stringify(saved)).toBe(meaning(expected, ignored))
      expect(less(definitionsIn(expected), definitionsIn(actual)), JSON.stringify(saved)).toEqual([])
    })
  })

  test("law 6: text that an edit did not touch keeps its spelling and its line ends", () => {
    holds(600, spelledSource, fc.constantFrom(...Object.keys(RESTRUCTURINGS)), fc.nat(), (text, edit, number) => {
      const opened = parse(text)
      const places = []
      opened.descendants((node, pos) => {
        // Enter inside a span has to close it, so the caret stands after a word with no marks.
        if (node.text && node.marks.length === 0)
          for (const { index } of node.text.matchAll(/x /g)) places.push(pos + index + 2)
      })
      const doc = places.length > 0 && restructure(opened, edit, places[number % places.length])
      fc.pre(Boolean(doc))
      const saved = serialize(doc, { source: text })
      expect(rewrittenWords(text, saved, edit), JSON.stringify(saved)).toEqual([])
      expect(meaning(parse(saved)), JSON.stringify(saved)).toBe(meaning(parse(serialize(doc))))
    })
  })

  test("a save depends on its arguments alone", () => {
    holds(150, sources, edits, (text, list) => {
      let doc = parse(text)
      for (const edit of list) {
        doc = applyEdits(doc, [edit])
        serialize(doc, { source: text })
      }
      const saved = serialize(doc, { source: text })
      parse(text)
      expect(serialize(target.nodeFromJSON(doc.toJSON()), { source: text })).toBe(saved)
    })
  })
})
