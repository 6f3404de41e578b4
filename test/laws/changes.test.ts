import fc from "fast-check"
import { Transform } from "prosemirror-transform"
import { describe, expect, test } from "vitest"
import { createEditor } from "../editor.ts"
import { applyEdits, edits } from "../edits.ts"
import { cut, streamed } from "../streams.ts"
import { SUBJECTS } from "./subjects.ts"

describe.each(SUBJECTS)("$name", (subject) => {
  const { holds, runsOf, meaning, sources, target, parse, serialize, update, sourceMap } = subject

  test("law 8: an update leaves the document that its text parses to, and equal text gives no step", () => {
    holds(400, sources, edits, fc.option(sources, { freq: 2 }), (text, list, other) => {
      const edited = applyEdits(parse(text), list)
      const saved = other ?? serialize(edited, { source: text })
      for (const [doc, next] of [
        [parse(text), saved],
        [edited, text],
      ]) {
        const updated = update(new Transform(doc), next).doc
        updated.check()
        const same = [updated, parse(next)].map((one) => meaning(parse(serialize(one))))
        expect(same[0], JSON.stringify(next)).toBe(same[1])
        expect(update(new Transform(updated), next).steps).toEqual([])
      }
    })
  })

  test("law 9: a stream ends with the document that its whole text parses to", async () => {
    const long = fc.array(sources, { minLength: 1, maxLength: 3 }).map((parts) => parts.join("\n"))
    const streaming = fc.asyncProperty(long, fc.integer({ min: 1, max: 60 }), async (text, size) => {
      const doc = await streamed(subject, createEditor({ schema: target, plugins: [] }), cut(text, size))
      expect(doc.toJSON()).toEqual(parse(text).toJSON())
    })
    await fc.assert(streaming, runsOf(100))
  })

  test("a source map keeps the order of the text, and leads back to each character", () => {
    holds(300, sources, (text) => {
      const doc = parse(text)
      const { offsetOf, posOf } = sourceMap(doc, text)
      doc.descendants((node, start) => {
        for (const { 0: letter, index } of node.text?.matchAll(/[a-z下]/g) ?? []) {
          const offset = offsetOf(start + index)
          expect([text[offset].replace("&", letter), posOf(offset)]).toEqual([letter, start + index])
        }
      })
      const offsets = Array.from({ length: doc.content.size + 1 }, (_, pos) => offsetOf(pos))
      expect(offsets).toEqual([...offsets].sort((a, b) => a - b))
    })
  })
})
