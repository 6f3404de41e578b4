// A schema and syntax with one of each kind of definition.

import { Schema } from "prosemirror-model"
import { marks, nodes } from "../src/schema/index.ts"
import { basic, container, enclosed, fence, pattern, split, sticky, tag } from "../src/syntax/index.ts"

const span = (name, attrs) => ({ attrs, parseDOM: [{ tag: name }], toDOM: (mark) => [name, mark.attrs, 0] })

export const customSchema = new Schema({
  nodes: {
    ...nodes,
    mention: { inline: true, group: "inline", attrs: { id: {} }, toDOM: (node) => ["span", `@${node.attrs.id}`] },
    callout: { content: "block+", group: "block", toDOM: () => ["aside", 0] },
    diagram: { content: "text*", marks: "", code: true, group: "block", toDOM: () => ["pre", 0] },
    embed: { group: "block", attrs: { url: { default: "" } }, toDOM: () => ["div"] },
  },
  marks: {
    ...marks,
    highlight: span("mark"),
    comment: span("small"),
    insertion: span("ins"),
    abbr: span("abbr", { title: { default: null } }),
    math: span("var"),
    underline: span("u"),
  },
})

export const customSyntax = [
  sticky("==", { mark: "highlight" }),
  enclosed("%%", { mark: "comment" }),
  split("{++", "++}", { mark: "insertion" }),
  tag("abbr", { mark: "abbr", attrs: ["title"] }),
  sticky("$", { mark: "math", raw: true }),
  basic("->", { text: "→" }),
  pattern(/@(\w+)/, { node: "mention", attrs: (m) => ({ id: m[1] }), write: (node) => `@${node.attrs.id}` }),
  container("note", { node: "callout" }),
  fence("mermaid", { node: "diagram" }),
]
