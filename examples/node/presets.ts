import { equal } from "node:assert/strict"
import { createMarkdown } from "prosemirror-live-markdown"
import { latexMath, obsidian, schema } from "prosemirror-live-markdown/dialects"
import { autolinks, entities, raw, reserved, titled, verbatim } from "prosemirror-live-markdown/syntax"

// snip: start preset
const markdown = createMarkdown(schema, obsidian)
const note = "> [!tip]- Watering\n> See [[_beds]] for $a_1 * b_1$.\n"
equal(markdown.serialize(markdown.parse(note)), note)
// snip: end preset

// snip: start spread
const mixed = createMarkdown(schema, { ...obsidian, syntax: [...obsidian.syntax, latexMath], bullet: "*" })
// snip: end spread
equal(mixed.parse("a \\(b\\)").firstChild?.lastChild?.type.name, "math_inline")

// snip: start shapes
const own = createMarkdown(schema, {
  syntax: [
    raw("((", "))", { node: "wikilink" }),
    verbatim("<%", "%>"),
    titled(/\/\/\/ (?<kind>\w+)(?: \| (?<title>.+))?/, {
      node: "admonition",
      closer: "///",
      write: ({ kind, title }) => `/// ${kind}${title ? ` | ${title}` : ""}`,
    }),
  ],
})
// snip: end shapes
const text = "/// tip | A\n((_b_)) <% *c* %>\n///\n"
equal(own.serialize(own.parse(text)), text)
equal(own.parse(text).textContent, "A_b_ <% *c* %>")

// snip: start reader
const site = createMarkdown(schema, {
  syntax: [reserved(/^@include/, ["paragraph"]), entities("<"), autolinks({ angle: () => false })],
})
const page = site.parse("@include List\\<T> from <https://a.example>")
equal(site.serialize(page), "\\@include List&lt;T> from [https://a.example](https://a.example)\n")
// snip: end reader
