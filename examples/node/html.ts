import { equal } from "node:assert/strict"
import { parseHTML } from "linkedom"
import { createMarkdown } from "prosemirror-live-markdown"
import { schema } from "prosemirror-live-markdown/schema"

// #region html
const { document } = parseHTML("<html></html>") // In a browser, `html: true` is enough.
const markdown = createMarkdown(schema, { html: { document } })

const doc = markdown.parse('<table><tr><th colspan="2">North</th></tr><tr><td>a</td><td>b</td></tr></table>')
equal(doc.firstChild?.type.name, "table")
equal(markdown.parse(markdown.serialize(doc)).eq(doc), true)
// #endregion
