import { deepEqual, equal } from "node:assert/strict"
import { createMarkdown, visit } from "prosemirror-live-markdown"
import { marks, nodes } from "prosemirror-live-markdown/schema"
import { extractSnippet } from "prosemirror-live-markdown/snippets"
import { basic, container, enclosed, fence, pattern, split, sticky, tag } from "prosemirror-live-markdown/syntax"
import { Schema } from "prosemirror-model"

const schema = new Schema({
  nodes: {
    ...nodes,
    mention: { inline: true, group: "inline", attrs: { id: {} } },
    callout: { content: "block+", group: "block" },
    diagram: { content: "text*", marks: "", code: true, group: "block" },
    embed: { group: "block", attrs: { url: {} } },
  },
  marks: { ...marks, highlight: {}, comment: {}, insertion: {}, math: {}, abbr: { attrs: { title: {} } } },
})

// snip: start list
const markdown = createMarkdown(schema, {
  syntax: [
    sticky("==", { mark: "highlight" }), // markers touch their content
    enclosed("%%", { mark: "comment" }), // white space may stand inside the markers
    split("{++", "++}", { mark: "insertion" }), // opener and closer differ
    tag("abbr", { mark: "abbr", attrs: ["title"] }), // <abbr title="…">…</abbr>
    sticky("$", { mark: "math", raw: true }), // content is neither parsed nor escaped
    basic("->", { text: "→" }), // one token, replaced by text or by a node
    pattern(/@(\w+)/, { node: "mention", attrs: (m) => ({ id: m[1] }), write: (node) => `@${node.attrs.id}` }),
    container("note", { node: "callout" }), // :::note … ::: around blocks
    fence("mermaid", { node: "diagram" }), // a fenced block with this language
  ],
  write: { embed: (node) => `<iframe src="${encodeURI(node.attrs.url)}"></iframe>` },
})
// snip: end list

const all = ':::note\n==a== %% b %% {++c++} <abbr title="d">e</abbr> $f*g$ @h\n:::\n\n```mermaid\ni\n```\n'
equal(markdown.serialize(markdown.parse(all, { strict: true })), all)
equal(markdown.serialize(schema.node("doc", null, schema.node("embed", { url: "/v" }))), '<iframe src="/v"></iframe>\n')

// snip: start map
const short = createMarkdown(schema, { syntax: { "[==]": "highlight", "%%": "comment", "{++ | ++}": "insertion" } })
equal(short.escape("==not== *marked*"), "\\==not\\== \\*marked\\*")
// snip: end map

// snip: start links
const doc = markdown.parse("# Trees\n\n## The [old **oak**](/oak)")
const links: string[] = []
visit(doc, {
  enter({ type, attrs }) {
    if (type === "link") links.push(attrs.href)
  },
})
deepEqual(links, ["/oak"])
// snip: end links

// snip: start outline
const outline: string[] = []
visit(doc, {
  enter({ type, attrs, from, to }) {
    if (type === "heading") outline.push("  ".repeat(attrs.level - 1) + doc.textBetween(from, to))
    return type === "doc" // only top-level blocks
  },
})
deepEqual(outline, ["Trees", "  The old oak"])
// snip: end outline

// snip: start extract
const script = ["import db", "# snip: start query", "    db.run()", "# snip: end query"].join("\n")
equal(extractSnippet(script, "query"), "db.run()")
// snip: end extract
