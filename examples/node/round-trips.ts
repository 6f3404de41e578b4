import { deepEqual, equal } from "node:assert/strict"
import { createMarkdown, type Loss } from "prosemirror-live-markdown"
import { schema } from "prosemirror-live-markdown/schema"
import { defaultMarkdownParser } from "prosemirror-markdown"
import { EditorState } from "prosemirror-state"

const markdown = createMarkdown(schema)

// snip: start spans
const spanned = markdown.parse("a **one\n\ntwo** b")
equal(markdown.serialize(spanned), "a **one**\n\n**two** b\n")
equal(markdown.serialize(spanned, { spans: "cross" }), "a **one\n\ntwo** b\n")
// snip: end spans

// snip: start save
const source = "Plan\n====\n\n+ buy __salt__\n"
const edited = EditorState.create({ doc: markdown.parse(source) }).tr.insertText("s", 5).doc
equal(markdown.serialize(edited, { source }), "Plans\n====\n\n+ buy __salt__\n")
equal(markdown.serialize(edited), "# Plans\n\n- buy **salt**\n")
// snip: end save

// snip: start padding
const table = "| Name   | Size |\n| ------ | ---: |\n| willow |    7 |\n"
const { doc } = markdown.update(EditorState.create({ doc: markdown.parse(table) }).tr, table.replace("willow", "fir"))
equal(markdown.serialize(doc, { source: table }).split("\n")[2], "| fir    |    7 |")
// snip: end padding

// snip: start loss
const losses: Loss[] = []
markdown.parse("[run](javascript:run())", { onLoss: (loss) => losses.push(loss) })
deepEqual(
  losses.map(({ kind, line, column }) => [kind, line, column]),
  [["unsafe-url", 1, 1]],
)
// snip: end loss

// snip: start migrate
const stored = defaultMarkdownParser.parse("# Notes").toJSON()
equal(markdown.serialize(schema.nodeFromJSON(stored)), "# Notes\n")
// snip: end migrate
