import fc from "fast-check"
import { Transform } from "prosemirror-transform"
import { describe, expect, test } from "vitest"
import { schema as dialectSchema } from "../src/dialects/index.ts"
import { createMarkdown, MarkdownError } from "../src/index.ts"
import { schema } from "../src/schema/index.ts"
import { customSchema } from "./custom.ts"
import { lessSpelling, PRESETS, samplesOf } from "./dialects.ts"
import { custom, markdown, normalize, meaning as plainMeaning } from "./documents.ts"
import { createEditor } from "./editor.ts"
import { applyEdits, edits } from "./edits.ts"
import { documents, nestedBlocks, runs, sourceWith, spelledSource, text } from "./generators.ts"
import { comparable, referenceDocument } from "./reference-document.ts"
import { referenceFault } from "./reference-faults.ts"
import { RESTRUCTURINGS, restructure, rewrittenWords } from "./restructure.ts"
import { cut, streamed } from "./streams.ts"

const holds = (quick, ...args) => fc.assert(fc.property(...args), runs(quick))
/** Counterexamples are shown as Markdown rather than as objects. */
const shown = (arbitrary) => arbitrary.map((doc) => ({ doc, [fc.toStringMethod]: () => doc.toString() }))

test("law 2: an independent parser reads the same document", () => {
  holds(300, shown(documents(schema)), ({ doc }) => {
    const written = markdown.serialize(doc)
    // Inside a footnote, micromark adds the note's own indentation to a line of code that is only white space.
    fc.pre(!/\n {4}[ \t]+\n/.test(written.slice(written.search(/^\[\^1\]:/m))))
    expect(plainMeaning(referenceDocument(written)), JSON.stringify(written)).toBe(plainMeaning(doc))
  })
})

test("nested blocks are read as the independent parser reads them, wherever that follows the specification", () => {
  holds(2000, nestedBlocks, (text) => {
    const [ours, theirs] = [markdown.parse(text, { crossParagraphs: false }), referenceDocument(text)].map(comparable)
    fc.pre(ours === theirs || !referenceFault(text))
    expect(ours).toBe(theirs)
  })
})

test("with bare autolinks, a document comes back with no change but links on its URLs", () => {
  const isAutolink = (text, { attrs }) => /^(mailto:|http:\/\/)?$/.test(attrs.href?.replace(text, ""))
  const withLinksOf = (doc, model) => {
    const tr = new Transform(doc)
    doc.descendants(({ text, marks }, pos) => {
      const link = text && marks.find((mark) => isAutolink(text, mark))
      if (link && !model.rangeHasMark(pos, pos + text.length, link.type)) tr.removeMark(pos, pos + text.length, link)
    })
    return tr.doc
  }
  holds(200, shown(documents(schema)), fc.constantFrom("split", "cross"), ({ doc }, spans) => {
    const expected = markdown.parse(markdown.serialize(doc))
    const written = markdown.serialize(doc, { autolinks: "bare", spans })
    expect(plainMeaning(withLinksOf(markdown.parse(written), expected)), JSON.stringify(written)).toBe(
      plainMeaning(expected),
    )
  })
})

describe.each([
  ["built-in syntax", markdown, schema, undefined],
  ["custom syntax", custom, customSchema, undefined],
  ...Object.entries(PRESETS).flatMap(([name, preset]) => {
    // Bare URLs have their own law, since text that looks like one becomes a link.
    const under = (target) => createMarkdown(target, { ...preset, autolinks: "angle", onLoss() {} })
    const samples = samplesOf(name)
    return [
      [name, under(dialectSchema), dialectSchema, samples],
      [`${name} without its types`, under(schema), schema, { pieces: samples.pieces, whole: samples.whole }],
    ]
  }),
])("%s", (_name, instance, target, samples) => {
  const { parse, serialize, update, sourceMap, escape: escapeText, unescape: unescapeText } = instance
  const holds = (quick, ...args) => fc.assert(fc.property(...args), runs(samples ? Math.ceil(quick / 8) : quick))
  const meaning = (doc) => plainMeaning(samples ? lessSpelling(normalize(doc)) : doc)
  const source = samples ? sourceWith(samples.whole) : sourceWith()
  const sources = fc.oneof(
    source,
    fc.array(source, { minLength: 8, maxLength: 10 }).map((parts) => parts.join("\n\n")),
    documents(target, samples).map((doc) => serialize(doc, { spans: "cross", bullet: "+", emphasis: "_", fence: "~" })),
  )

  test.each(["split", "cross"])("law 1: a document survives a round trip, with %s spans", (spans) => {
    holds(
      400,
      shown(documents(target, samples)),
      fc.constantFrom("*", "_"),
      fc.constantFrom(undefined, 4, "\t"),
      ({ doc }, char, indent) => {
        const written = serialize(doc, { spans, emphasis: char, strong: char, indent })
        expect(meaning(parse(written)), JSON.stringify(written)).toBe(meaning(doc))
      },
    )
  })

  test("law 3: an unedited document comes back byte for byte", () => {
    holds(500, sources, (text) => {
      const doc = target.nodeFromJSON(parse(text).toJSON())
      parse("")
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
      const doc = await streamed(instance, createEditor({ schema: target, plugins: [] }), cut(text, size))
      expect(doc.toJSON()).toEqual(parse(text).toJSON())
    })
    await fc.assert(streaming, runs(samples ? 20 : 150))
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

  test("a save depends on its arguments alone", () => {
    holds(150, sources, edits, (text, list) => {
      let doc = parse(text)
      for (const edit of list) {
        doc = applyEdits(doc, [edit])
        serialize(doc, { source: text })
      }
      const saved = serialize(doc, { source: text })
      parse("")
      expect(serialize(target.nodeFromJSON(doc.toJSON()), { source: text })).toBe(saved)
    })
  })

  test("any text gives a valid document or a MarkdownError", () => {
    holds(1000, fc.oneof(source, fc.string({ unit: "binary" })), fc.boolean(), (text, strict) => {
      try {
        parse(text, { strict, limits: { depth: 3 } }).check()
      } catch (error) {
        expect(error).toBeInstanceOf(MarkdownError)
      }
    })
  })

  test("escaped text is literal, and unescapes", () => {
    holds(
      1000,
      fc.oneof(
        text,
        source.map((chars) => chars.replaceAll("\0", "")),
      ),
      (chars) => {
        const escaped = escapeText(chars)
        expect(parse(escaped).toJSON().content, JSON.stringify(escaped)).toEqual([
          target.node("paragraph", null, chars ? target.text(chars) : null).toJSON(),
        ])
        expect(unescapeText(escaped)).toBe(chars)
      },
    )
  })
})
