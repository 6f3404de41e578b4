import fc from "fast-check"
import { Transform } from "prosemirror-transform"
import { describe, expect, test } from "vitest"
import { MarkdownError } from "../../src/index.ts"
import { schema } from "../../src/schema/index.ts"
import { markdown, meaning as plainMeaning } from "../documents.ts"
import { documents, nestedBlocks, runs, text } from "../generators.ts"
import { comparable, referenceDocument } from "../reference-document.ts"
import { referenceFault } from "../reference-faults.ts"
import { SUBJECTS, shown } from "./subjects.ts"

const holds = (quick, ...args) => fc.assert(fc.property(...args), runs(quick))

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

describe.each(SUBJECTS)("$name", (subject) => {
  const {
    holds,
    meaning,
    source,
    samples,
    target,
    parse,
    serialize,
    escape: escapeText,
    unescape: unescapeText,
  } = subject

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
