// Building and comparing documents in tests.

import { parseHTML } from "linkedom"
import { DOMParser } from "prosemirror-model"
import { createMarkdown } from "../src/index.ts"
import { schema } from "../src/schema/index.ts"
import { customSchema, customSyntax } from "./custom.ts"
import { show } from "./meaning.ts"

export { meaning, normalize, show } from "./meaning.ts"

export const markdown = createMarkdown(schema, { onLoss() {} })

export function fromHtml(html, target = schema) {
  const { document } = parseHTML(`<html><body>${html}</body></html>`)
  return DOMParser.fromSchema(target).parse(document.body, { preserveWhitespace: "full" })
}

/** A document's blocks, as `show` gives them. */
export const blocks = (doc) => doc.children.map((child) => show(child)).join(", ")

export const custom = createMarkdown(customSchema, { syntax: customSyntax, onLoss() {} })
