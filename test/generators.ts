// Generated text and documents. Set RUNS for a longer run, and SEED for another one.

import fc from "fast-check"
import { Fragment } from "prosemirror-model"

export const runs = (quick) => ({
  numRuns: Number(process.env.RUNS ?? quick),
  seed: Number(process.env.SEED ?? 1),
  includeErrorInReport: true,
})

const WORDS = ["a", "oak", "x", "X", "1", "é", "дуб", "下雨", "비", "ฝน", "हिंदी", "שלום", "🌲", "。", "：", "—"]
const MARKERS = [
  ..."*_~`[]()<>!#&\\|-+=:.,;\"'^@$%{}/",
  "**",
  "__",
  "~~",
  "***",
  "```",
  "---",
  "](",
  "![",
  "]:",
  "1.",
  "1)",
]
const SPACES = [" ", " ", " ", "  ", "\t", "\u00a0", "\u3000"]
const PHRASES = [
  "http://a.b",
  "https://",
  "www.a.b",
  "a@b.co",
  "&amp;",
  "&#35;",
  "<b>",
  "</b>",
  "<em>",
  "<br>",
  "<div>",
  "<!--",
  "-->",
]
const LABELS = ["[x]", "[ ]", "[^1]", "[^n]", "[!NOTE]", "[ref]"]
const CUSTOM = ["==", "%%", "{++", "++}", "->", "@bob", ":::", ":::note", "<abbr>", "</abbr>"]

export const pieces = (...lists) => fc.oneof(...lists.map((list) => fc.constantFrom(...list)))
export const joined = (piece, maxLength, minLength = 1) =>
  fc.array(piece, { minLength, maxLength, size: "max" }).map((all) => all.join(""))

const piece = pieces(WORDS, WORDS, MARKERS, MARKERS, SPACES, [...PHRASES, ...LABELS, ...CUSTOM, "\n"])

/** Text that is heavy with markers, in several scripts. */
export const text = joined(piece, 5)

const LINE_STARTS = [
  "> ",
  "- ",
  "* ",
  "1. ",
  "  ",
  "    ",
  "# ",
  "```",
  "- [ ] ",
  "| a | b |\n|-|-|",
  "[ref]: /u",
  "[^1]: ",
  "===",
  "---",
]

/** Arbitrary Markdown, with these pieces and starts of lines among the usual. */
export const sourceWith = (...more) =>
  joined(
    fc.oneof(
      ...more.map((own) => ({
        arbitrary: pieces(
          own,
          own.map((start) => `\n${start}`),
          own.map((line) => `\n${line}\n`),
        ),
        weight: 3,
      })),
      { arbitrary: piece, weight: 5 },
      { arbitrary: pieces(["\n", "\n", "\n\n", "\n\n", "\r\n", "\r", "\0", "\ufeff"]), weight: 1 },
      { arbitrary: fc.tuple(pieces(["\n", "\n\n"]), pieces(LINE_STARTS)).map((parts) => parts.join("")), weight: 2 },
    ),
    40,
    0,
  )

export const source = sourceWith()

const list = (item, maxLength, minLength = 1) => fc.array(item, { minLength, maxLength })
const optional = (value) => fc.option(value, { freq: 2 })
const url = fc.oneof(fc.constantFrom("/m", "http://a.b", "mailto:a@b.co", ""), text)

/** Documents with every node and mark of the bundled schema, and of the custom one if that is given. `more` has a dialect's. */
export function documents(schema, more = {}) {
  const text = more.pieces ? joined(fc.oneof(piece, pieces(more.pieces)), 5) : joined(piece, 5)
  const { nodes, marks } = schema
  const when = (type, ...arbitraries) => (type ? arbitraries : [])
  const create = (type, attrs, content) =>
    fc.tuple(fc.record(attrs), content ?? fc.constant(null)).map(([values, children]) => type.create(values, children))
  const plain = (value) => value.map((chars) => (chars ? schema.text(chars) : null))

  const mark = fc.oneof(
    ...[
      "em",
      "em",
      "strong",
      "strong",
      "strike",
      "code",
      ...when(marks.math, "highlight", "comment", "insertion", "math"),
    ].map((name) => fc.constant(marks[name].create())),
    ...(more.marks ?? []).map((name) => fc.constant(marks[name].create())),
    fc.constant(marks.link.create({ href: "http://a.b" })),
    create(marks.link, { href: more.pieces ? fc.oneof(url, text) : url, title: optional(text) }),
    ...when(marks.abbr, create(marks.abbr, { title: optional(text) })),
  )
  const leaf = fc.oneof(
    { arbitrary: plain(text), weight: 12 },
    fc.constant(nodes.hard_break.create()),
    ...(more.inline ?? []),
    create(nodes.image, { src: url, alt: optional(text), title: optional(text) }),
    fc.constant(nodes.footnote_reference.create({ label: "1" })),
    create(nodes.html_inline, { html: fc.constantFrom("<var>", "</var>", '<span title="*a*">') }),
    ...when(nodes.mention, create(nodes.mention, { id: fc.constantFrom("bob", "a_1") })),
  )
  const marked = fc
    .tuple(leaf, list(mark, 3, 0))
    .map(([node, set]) => node.mark(set.reduce((all, one) => one.addToSet(all), [])))
  // A paragraph that starts with a tag may need a filler, which other parsers read as a space.
  const inline = list(marked, 5, 0).filter((content) => content[0]?.type !== nodes.html_inline)
  const paragraph = create(nodes.paragraph, {}, inline)
  const code = plain(joined(fc.oneof(piece, fc.constant("\n")), 6, 0))

  const table = list(optional(fc.constantFrom("left", "center", "right")), 3).chain((aligns) => {
    const row = (type) =>
      create(
        nodes.table_row,
        {},
        fc.tuple(...aligns.map((align) => create(type, { align: fc.constant(align) }, paragraph))),
      )
    return create(
      nodes.table,
      {},
      fc.tuple(row(nodes.table_header), list(row(nodes.table_cell), 2, 0)).map((rows) => rows.flat()),
    )
  })

  const block = fc.memo((depth) => {
    const leaves = [
      { arbitrary: paragraph, weight: 8 },
      create(nodes.heading, { level: fc.integer({ min: 1, max: 6 }) }, inline),
      create(nodes.code_block, { params: fc.constantFrom("", "ts", "a`b c", "~\\*&amp;", "mermaid") }, code),
      fc.constant(nodes.horizontal_rule.create()),
      create(nodes.html_block, {}, plain(fc.constantFrom("<div>\n*a*\n</div>", "<!-- a\n\n```\nb -->", "<span>"))),
      table,
      ...(more.blocks ?? []),
      ...when(nodes.diagram, create(nodes.diagram, {}, code)),
    ]
    if (depth <= 1) return fc.oneof(...leaves)
    const children = list(block(), 3)
    const items = list(create(nodes.list_item, { checked: fc.constantFrom(null, null, true, false) }, children), 3)
    return fc.oneof(
      ...leaves,
      create(nodes.blockquote, {}, children),
      create(nodes.alert, { kind: fc.constantFrom("note", "tip") }, children),
      create(nodes.bullet_list, { tight: fc.boolean() }, items),
      create(nodes.ordered_list, { tight: fc.boolean(), order: fc.constantFrom(1, 1, 0, 9, 42) }, items),
      ...when(nodes.diagram, create(nodes.callout, {}, children)),
      ...(more.containers ?? []).map((model) =>
        children.map((blocks) =>
          model.copy(model.content.cut(0, model.child(0).nodeSize).append(Fragment.from(blocks))),
        ),
      ),
    )
  })

  const matter = list(create(nodes.front_matter, {}, plain(fc.constantFrom("", "title: *a*\n\nb: 1"))), 1, 0)
  const note = create(nodes.footnote_definition, { label: fc.constant("1") }, list(block(2), 2))
  return create(
    nodes.doc,
    {},
    fc.tuple(matter, list(block(3), 4), note).map((parts) => parts.flat()),
  )
}

const PREFIXES = [
  ...["> ", ">", ">\t", "- ", "-", "-\t", "* ", "+   ", "-     ", "1. ", "2) ", "1.\t", "10. ", "[^n]: "],
  ...[" ", " ", "  ", "  ", "   ", "    ", "\t", "\t"],
]
const CONTENTS = [
  ...["", "", "", "", "a", "a", "b c", "a  ", "[r]", "[^n]", "# a", "#", "## a ##", "===", "---", "--", "* * *"],
  ...["```", "```", "~~~ a", "````", "<div>", "<a>", "<!--", "-->", "<pre>", "</pre>"],
  ...["[r]: /u", "[r]: /v 't'", "[r]:", "/w", "'t", "t'", "a|b", "-|-", "|:-|", "|a|"],
]
const nestedLine = fc.tuple(joined(fc.constantFrom(...PREFIXES), 3, 0), fc.constantFrom(...CONTENTS))

/** Texts of nested blocks, tabs, lazy lines and definitions. */
export const nestedBlocks = fc
  .array(nestedLine, { minLength: 2, maxLength: 7 })
  .map((lines) => lines.map((parts) => `${parts.join("")}\n`).join(""))

const SPELLED = [
  ...[
    "__#__",
    "**#**",
    "_# #_",
    "*#\n#*",
    "~#~",
    "<em>#</em>",
    "`` # ``",
    "`#`",
    "\\(#\\)",
    "#&amp;#",
    "&copy;#",
    "#\\_#",
  ],
  ...[
    "[#][r]",
    "[# #]( /u 't' )",
    "![#](</i>)",
    "https://#.org",
    "<https://#.org>",
    "$#_#$",
    "<kbd>#</kbd>",
    "#",
    "#",
    "#",
  ],
]
const line = (gaps) =>
  fc
    .array(fc.tuple(fc.constantFrom(...SPELLED), fc.constantFrom(...gaps)), { minLength: 1, maxLength: 5 })
    .map((pairs) => `# ${pairs.flat().join("")}#`)
const prose = line([" ", " ", " ", "\n", "  \n"])
const oneLine = line([" "]).map((text) => text.replaceAll("\n", " "))
const prefixed = (text, first, later) =>
  first + text.replace(/\n(.*)/g, (_, rest) => `\n${rest ? later + rest : later.trimEnd()}`)

const spelledBlock = fc.memo((depth) => {
  const leaves = [
    { arbitrary: prose, weight: 4 },
    fc
      .tuple(oneLine, fc.constantFrom("# §", "§\n===", "## § ##"))
      .map(([text, form]) => form.replace(/#/g, "♯").replace("§", () => text)),
    fc.constantFrom("~~~~ js\n#\n\n  #\n~~~~", "```\n#\n```"),
    fc.tuple(oneLine, oneLine).map(([a, b]) => `#|#\n:-|-\n${a}|${b}`),
  ]
  if (depth <= 1) return fc.oneof(...leaves)
  const item = fc
    .tuple(prose, fc.option(spelledBlock(), { freq: 2 }))
    .map((parts) => parts.filter(Boolean).join("\n\n"))
  const markers = fc.constantFrom("- ", "*   ", "+ ", "1. ", "7) ")
  return fc.oneof(
    ...leaves,
    list(spelledBlock(), 2).map((blocks) => prefixed(blocks.join("\n\n"), "> ", "> ")),
    {
      weight: 2,
      arbitrary: fc
        .tuple(markers, list(item, 3))
        .map(([marker, items]) => items.map((text) => prefixed(text, marker, " ".repeat(marker.length))).join("\n")),
    },
  )
})

/** Markdown in many spellings that our own output does not have. No two of its words are the same, and each
 * block starts and ends with a plain one, since a span that a join runs into a word may need other markers. */
export const spelledSource = fc
  .tuple(list(spelledBlock(3), 4), fc.constantFrom("\n", "\r\n"))
  .map(([blocks, lineEnd]) => {
    let count = 0
    const text = blocks
      .join("\n\n")
      .replaceAll("#", () => `w${count++}x`)
      .replaceAll("♯", "#")
    return `[r]: /u\n\n${text}\n`.replaceAll("\n", lineEnd)
  })
