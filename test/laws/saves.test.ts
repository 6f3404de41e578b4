import fc from "fast-check"
import { describe, expect, test } from "vitest"
import { applyEdits, edits } from "../edits.ts"
import { spelledSource } from "../generators.ts"
import { RESTRUCTURINGS, restructure, rewrittenWords } from "../restructure.ts"
import { SUBJECTS } from "./subjects.ts"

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
      expect(meaning(parse(saved)), JSON.stringify(saved)).toBe(meaning(parse(serialize(doc))))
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
