import { equal } from "node:assert/strict"
import { createMarkdown } from "prosemirror-live-markdown"
import { Schema } from "prosemirror-model"

const schema = new Schema({
  nodes: {
    doc: { content: "(paragraph | listing)+" },
    paragraph: { content: "text*" },
    listing: { content: "text*", code: true, attrs: { lang: { default: "" } } },
    text: {},
  },
  marks: { heavy: {} },
})

// snip: start names
const markdown = createMarkdown(schema, {
  names: { bold: "heavy", codeBlock: { type: "listing", attrs: { language: "lang" } } },
})
// snip: end names

equal(markdown.parse("**a**\n```js\nb\n```").toString(), 'doc(paragraph(heavy("a")), listing("b"))')
