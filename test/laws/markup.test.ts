// Law 10: an edit never turns text into markup, as micromark reads the saved text.

import fc from "fast-check"
import { fromMarkdown } from "mdast-util-from-markdown"
import { gfmFromMarkdown } from "mdast-util-gfm"
import { gfm } from "micromark-extension-gfm"
import { schema as basicSchema } from "prosemirror-markdown"
import { Transform } from "prosemirror-transform"
import { describe, expect, test } from "vitest"
import { schema as dialectSchema } from "../../src/dialects/index.ts"
import { createMarkdown } from "../../src/index.ts"
import { schema } from "../../src/schema/index.ts"
import { PRESETS, samplesOf } from "../dialects.ts"
import { applyEdits, edits } from "../edits.ts"
import { joined, pieces, runs } from "../generators.ts"

/** The links, images, tags and comments of a text. A tag is named with its attributes, and a script with its URL. */
function markupOf(text, { autolinks }) {
  const tree = fromMarkdown(text, {
    extensions: [gfm()],
    mdastExtensions: [{ ...gfmFromMarkdown()[0], transforms: [] }, ...gfmFromMarkdown().slice(1)],
  })
  // The tree has the cells beyond the header's. GFM ignores those, and micromark's HTML leaves them out.
  const childrenOf = ({ type, align, children = [] }) =>
    type === "table" ? children.flatMap((row) => row.children.slice(0, align.length)) : children
  const all = (node) => [node, ...childrenOf(node).flatMap(all)]
  const nodes = all(tree)
  const urlOf = ({ url, identifier }) =>
    url ?? nodes.find((one) => one.type === "definition" && one.identifier === identifier).url
  return nodes.flatMap((node) => {
    const [kind] = /^(link|image|footnoteReference)/.exec(node.type) ?? []
    if (kind === "footnoteReference") return kind
    // That option lets text which looks like a URL become a link.
    if (kind === "link" && autolinks === "bare" && !/[[<]/.test(text[node.position.start.offset])) return []
    if (kind) return /^javascript:/.test(urlOf(node)) ? `${kind} to a script` : kind
    const tags = node.type === "html" ? (node.value.match(/<!--|<\/?[a-z][^<>]*/gi) ?? []) : []
    return tags.map((tag) => /^<!--|^<\/?[a-z]+/i.exec(tag)[0] + (/\sonerror=/.test(tag) ? " onerror" : ""))
  })
}

function less(all, taken) {
  const left = [...taken]
  return all.filter((one) => !left.includes(one) || !left.splice(left.indexOf(one), 1))
}

/** Markup with one `§` too many, and some that is whole. */
const NEARLY = [
  ...["[x]§(javascript:run(1))", "![x]§(javascript:run)", "[x]§(/u)", "<§javascript:run>", "[x](java§script:run)"],
  ...["<§img src=x onerror=run>", "List<§String>", "<§/b>", "<§!-- a -->", "<b§ onerror=run>", "<b on§error=run>"],
  ...["[§bad]", "[b§ad]", "[^§n]", "[§ok]", "\n\n[y]§: javascript:run\n\n[y]", "\\§<b>", "http:§//a.org"],
  ...["[a](/u)", "<i>", "[x](javascript:run)", "`<b>`", "[bad]"],
]
const FRAMES = ["#", "#", "- #", "> #", "## #", "| a |\n|-|\n| # |", "<div>\n#\n</div>", "**#**", "[^m]: #"]
const DEFINITIONS = "\n\n[bad]: javascript:run\n\n[ok]: /u\n\n[^n]: note\n"

function sources(more) {
  const line = joined(pieces(NEARLY, NEARLY, ["a", " b ", " "], ["a", ...more]), 4)
  const block = fc
    .tuple(fc.constantFrom(...FRAMES), line)
    .map(([frame, text]) => frame.replace(/#(?!#| #)/, () => text))
  return fc
    .tuple(fc.array(block, { minLength: 1, maxLength: 3 }), fc.constantFrom("\n", DEFINITIONS))
    .map(([blocks, end]) => blocks.join("\n\n") + end)
}

/** Deletes each `§` that the bits of a number choose. */
function withoutSome(doc, bits) {
  const places = []
  doc.descendants(({ text = "" }, pos) => {
    for (const { index } of text.matchAll(/§/g)) places.unshift(pos + index)
  })
  const tr = new Transform(doc)
  for (const [index, pos] of places.entries()) if ((bits >> index) & 1) tr.delete(pos, pos + 1)
  return tr.doc
}

describe.each([
  ["the bundled schema", schema, {}, [], 300],
  ["prosemirror-markdown's schema", basicSchema, {}, [], 300],
  ...Object.entries(PRESETS).flatMap(([name, preset]) => [
    [name, dialectSchema, preset, samplesOf(name).whole, 20],
    [`${name} in prosemirror-markdown's schema`, basicSchema, preset, samplesOf(name).whole, 20],
  ]),
])("law 10 in %s", (_name, target, options, more, quick) => {
  const { parse, serialize } = createMarkdown(target, { ...options, onLoss() {} })
  const markupIn = (text) => markupOf(text, options)

  test("a save has no markup that both a plain serialize and the source lack", () => {
    const property = fc.property(sources(more), fc.nat(255), fc.option(edits, { freq: 2 }), (source, bits, list) => {
      const doc = applyEdits(withoutSome(parse(source), ~bits), list ?? [])
      const saved = serialize(doc, { source })
      const ownOfSource = less(markupIn(source), markupIn(serialize(parse(source))))
      // Only a save has the source's definitions. To micromark they also make links in a preset's formulas and directives.
      const plain = serialize(doc) + (more.length > 0 ? "\n[ok]: /u\n" : "")
      expect(less(markupIn(saved), [...markupIn(plain), ...ownOfSource]), JSON.stringify(saved)).toEqual([])
    })
    fc.assert(property, runs(quick))
  })
})
